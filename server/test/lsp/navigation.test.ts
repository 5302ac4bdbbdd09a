import { rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { positionOf } from '../../../tools/support/language-client';
import { Editor, openEditor } from '../support/editor';

const TYPES = `package m

type Point struct{ X int }
type Shape struct{ *Point }
type Circle struct{ Shape }
`;
const USE = 'package m\n\nfunc f(c Circle) int { return c.X }\n';
const FILES = { 'use.go': USE, 'types.go': TYPES };
const HEADLINE = 'field X promoted from Shape.Point at depth 2, owner Point';
const MARKDOWN = { textDocument: { hover: { contentFormat: ['markdown' as const] } } };

function range(line: number, start: number, end: number) {
  return { start: { line, character: start }, end: { line, character: end } };
}

test('the plainest client gets a plain hover, the member and the owner', async () => {
  const editor = await openEditor(FILES);
  const place = editor.at('use.go', 'c.‸X');
  expect(await editor.request('textDocument/hover', place)).toEqual({
    contents: {
      kind: 'plaintext',
      value: `${HEADLINE}\ncan be nil: Shape.Point (pointer)`,
    },
    range: range(2, 32, 33),
  });
  const uri = editor.uri('types.go');
  expect(await editor.request('textDocument/definition', place)).toEqual([{ uri, range: range(2, 19, 20) }]);
  expect(await editor.request('textDocument/declaration', place)).toEqual([{ uri, range: range(2, 5, 10) }]);
  expect(await editor.request('textDocument/hover', editor.at('use.go', 'return'))).toBeNull();
});

test('Markdown links the owner alone, and the text of the source makes no markup', async () => {
  const notice = '// Deprecated: [see](command:x) ![a](b) <b> $(zap) `c` https://example.com';
  const types = TYPES.replace('{ X int }', () => `{\n${notice}\nX int\n}`);
  const editor = await openEditor({ 'a (b)/use.go': USE, 'a (b)/types.go': types }, MARKDOWN);
  const lines = (await editor.hoverAt('a (b)/use.go', 'c.‸X')).split('  \n');
  const address = editor.uri('a (b)/types.go').replace('(b)', '%28b%29');
  expect(lines[0]).toBe(
    `field \`X\` promoted from \`Shape.Point\` at depth 2, owner [\`Point\`](${address}#L3,6)`,
  );
  expect(lines[1]).toBe('can be nil: `Shape.Point` (pointer)');
  expect(lines[2]).toBe(
    'Deprecated: \\[see\\](command:x) !\\[a\\](b) \\<b\\> \\$(zap) \\`c\\` https\\://example.com',
  );
});

test('a buffer wins over the disk until it is closed, by whole and by partial changes', async () => {
  const editor = await openEditor(FILES);
  const types = editor.uri('types.go');
  await editor.open(types);
  await editor.change(types, { text: TYPES.replace('{ Shape }', '{ Point }') });
  expect(await editor.hoverAt('use.go', 'c.‸X')).toContain('from Point at depth 1');
  await editor.change(types, { range: range(4, 20, 25), text: '*Shape' });
  expect(await editor.hoverAt('use.go', 'c.‸X')).toContain(
    'can be nil: Shape (pointer), Shape.Point (pointer)',
  );
  await editor.close(types);
  expect(await editor.hoverAt('use.go', 'c.‸X')).toContain('can be nil: Shape.Point (pointer)');
});

test('changes on the disk show, though the client tells of none', async () => {
  const editor = await openEditor(FILES);
  expect(await editor.hoverAt('use.go', 'c.‸X')).toContain(HEADLINE);
  rmSync(join(editor.folder, 'types.go'));
  expect(await editor.hoverAt('use.go', 'c.‸X')).toBe('');
  writeFileSync(join(editor.folder, 'moved.go'), TYPES.replaceAll('Shape', 'Round'));
  expect(await editor.hoverAt('use.go', 'c.‸X')).toContain('from Round.Point');
});

test('positions are in UTF-16 units, without the byte-order mark that an editor drops', async () => {
  const editor = await openEditor({
    'é #%/use.go': 'package m\r\n\r\nvar _, _ = "😀", Circle{}.X',
    'é #%/types.go': `\ufeff${TYPES.trim().replace(/\n+/g, '; /*😀*/ ')}`,
  });
  expect(await editor.request('textDocument/declaration', editor.at('é #%/use.go', '}.‸X'))).toEqual([
    { uri: editor.uri('é #%/types.go'), range: range(0, 23, 28) },
  ]);
});

test('an untitled buffer, and a file that is opened through a symbolic link, are answered', async () => {
  const editor = await openEditor({ 'real/use.go': USE, 'real/types.go': TYPES });
  const text = 'package p\nimport "sync"\ntype T struct{ sync.Mutex }\nvar _ = new(T).Lock\n';
  await editor.open('untitled:Untitled-1', text);
  expect(await editor.hover('untitled:Untitled-1', positionOf(text, 'Lock'))).toContain('owner sync.Mutex');

  symlinkSync('real', join(editor.folder, 'link'));
  await editor.open(editor.uri('link/types.go'), TYPES.replaceAll('Shape', 'Round'));
  expect(await editor.hoverAt('real/use.go', 'c.‸X')).toContain('from Round.Point');
});

test('a hover says what is missing, and what fixes it', async () => {
  const editor = new Editor(
    {
      'go.mod': 'module example.com/m\n\ngo 1.27\n\nrequire example.com/dep v1.2.0\n',
      'a.go':
        'package m\nimport ("sync"; "example.com/dep")\nvar _, _ = struct{ sync.Mutex }{}.Lock, dep.V.Name\n',
      'wide.go': Buffer.from(`\ufeff${USE}`, 'utf16le'),
    },
    { GOMODCACHE: '/nowhere', GOROOT: '/nowhere' },
  );
  await editor.initialize({}, { settings: { build: { goroot: '/nowhere' } } });
  expect(await editor.hoverAt('a.go', 'Lock')).toMatch(
    /^Lock cannot be traced: .* is not a Go installation; /,
  );
  expect(await editor.hoverAt('a.go', 'Name')).toMatch(
    /example.com\/dep v1.2.0 is not downloaded; run "go mod/,
  );
  expect(await editor.hover(editor.uri('wide.go'), { line: 0, character: 0 })).toMatch(/UTF-16.*as UTF-8/);
});

test.each(['members', 'types', 'embeddedFields'])('the hover on %s can be turned off alone', async (kind) => {
  const editor = await openEditor(FILES, {}, { settings: { hover: { [kind]: false } } });
  const hovers = {
    members: await editor.hoverAt('use.go', 'c.‸X'),
    types: await editor.hoverAt('use.go', 'Circle'),
    embeddedFields: await editor.hoverAt('types.go', '{ ‸Shape }'),
  };
  expect(Object.keys(hovers).filter((each) => hovers[each] === '')).toEqual([kind]);
});
