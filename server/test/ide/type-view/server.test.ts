import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { TREE_REQUEST, TYPE_AT_REQUEST } from '../../../../shared/messages';
import { type Editor, openEditor } from '../../support/editor';

const MAIN = `package m

type Point struct{ X int }

func (Point) Draw() {}

type Shape struct{ Point }

func (Shape) Draw() {}

var first = Shape{}.X
var second = Shape{}.X
`;
const FILES = { 'm.go': MAIN, 'other.go': 'package m\ntype Circle struct{ *Shape; error }\n' };
const MARKDOWN = { textDocument: { hover: { contentFormat: ['markdown' as const] } } };

async function lenses(editor: Editor) {
  const found = await editor.request<[]>('textDocument/codeLens', editor.at('m.go', 'package'));
  return found.map(({ range, command }) => `${range.start.line}: ${command.title}${command.command}`);
}

async function relatives(editor: Editor, which: string, path: string, needle: string) {
  const [item] = await editor.request<object[]>('textDocument/prepareTypeHierarchy', editor.at(path, needle));
  return (await editor.request<[]>(`typeHierarchy/${which}`, { item })).map(({ name }) => name);
}

test('the plainest client gets whole lenses without commands', async () => {
  const editor = await openEditor(FILES);
  expect(await lenses(editor)).toEqual([
    '2: embedded by 1',
    '4: overridden by 1',
    '6: embedded by 1',
    '8: overrides Point.Draw',
  ]);
});

test('each kind of lens can be turned off', async () => {
  const editor = await openEditor(FILES, {}, { settings: { codeLens: { embedders: false } } });
  expect(await lenses(editor)).toEqual(['4: overridden by 1', '8: overrides Point.Draw']);
  const settings = { embedsight: { codeLens: { overrides: false } } };
  await editor.notify('workspace/didChangeConfiguration', { settings });
  expect(await lenses(editor)).toEqual(['2: embedded by 1', '6: embedded by 1']);
});

test('the hierarchy goes both ways', async () => {
  const editor = await openEditor(FILES);
  expect(await relatives(editor, 'subtypes', 'm.go', 'Shape struct')).toEqual(['Circle']);
  expect(await relatives(editor, 'supertypes', 'other.go', 'Circle')).toEqual(['Shape', 'error']);
  expect(await relatives(editor, 'subtypes', 'other.go', 'error')).toEqual(['Circle']);
});

test.each([
  ['does not watch files', {}],
  [
    'watches files, and misses these',
    { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } },
  ],
])('the embedders follow edits and the disk, for a client that %s', async (_, capabilities) => {
  const editor = await openEditor(FILES, capabilities);
  const embedders = () => relatives(editor, 'subtypes', 'm.go', 'Point struct');
  expect(await embedders()).toEqual(['Shape']);

  await editor.open(editor.uri('other.go'));
  await editor.change(editor.uri('other.go'), { text: 'package m\ntype Dot struct{ Point }\n' });
  expect(await lenses(editor)).toContain('2: embedded by 2');
  expect(await embedders()).toEqual(['Shape', 'Dot']);
  await editor.close(editor.uri('other.go'));
  expect(await lenses(editor)).toContain('2: embedded by 1');

  mkdirSync(join(editor.folder, 'sub'));
  writeFileSync(
    join(editor.folder, 'sub/sub.go'),
    'package sub\nimport "example.com/m"\ntype Far struct{ m.Point }\n',
  );
  expect(await embedders()).toEqual(['Shape', 'Far']);
  renameSync(join(editor.folder, 'sub'), join(editor.folder, 'a'));
  expect(await embedders()).toEqual(['Far', 'Shape']);
  rmSync(join(editor.folder, 'a'), { recursive: true });
  expect(await embedders()).toEqual(['Shape']);
});

test('a request during the first index gets the whole answer, and progress is shown', async () => {
  const many = Array.from({ length: 400 }, (_, n) => [`f${n}.go`, `package m\ntype E${n} struct{ Point }\n`]);
  const editor = await openEditor(
    { ...FILES, ...Object.fromEntries(many) },
    { window: { workDoneProgress: true } },
  );
  expect(await relatives(editor, 'subtypes', 'm.go', 'Point struct')).toHaveLength(401);
  await editor.take('$/progress', ({ value }) => value.kind === 'begin');
  await editor.take('$/progress', ({ value }) => value.kind === 'end');
});

test('a file that cannot be read makes the answer say so', async () => {
  const editor = await openEditor({ ...FILES, 'sub/wide.go': Buffer.from('\ufeffpackage sub', 'utf16le') });
  expect(await lenses(editor)).toContain('2: embedded by at least 1');
  await relatives(editor, 'subtypes', 'm.go', 'Point struct');
  expect(await editor.take('window/showMessage')).toMatchObject({
    message: expect.stringContaining('UTF-16'),
  });
});

test('hints are off at first, and then cover only the range asked for', async () => {
  const editor = await openEditor(FILES);
  const range = { start: { line: 11, character: 0 }, end: { line: 12, character: 0 } };
  const hints = () => editor.request('textDocument/inlayHint', { ...editor.at('m.go', 'package'), range });
  expect(await hints()).toEqual([]);
  const settings = { embedsight: { inlayHints: { omittedPath: true } } };
  await editor.notify('workspace/didChangeConfiguration', { settings });
  expect(await hints()).toEqual([{ position: { line: 11, character: 21 }, label: 'Point.' }]);
});

test('only our extension gets a link to the view', async () => {
  const other = await (await openEditor(FILES, MARKDOWN)).hoverAt('m.go', 'Shape struct');
  expect(other).toMatch(/^`Shape` embeds\n\n- \[`Point`\]\(file:[^)]*\): `X`\n\n`Shape` hides `Point.Draw`$/);
  expect(other).not.toContain('command:');
  const own = await (await openEditor(FILES, MARKDOWN, { extension: true })).hoverAt('m.go', 'Shape struct');
  expect(own).toMatch(/\n\n\[Show in Embedding view\]\(command:embedsight\.revealType\?[^()\s]+\)$/);
});

test('the view finds its type again after an edit has moved it', async () => {
  const editor = await openEditor(FILES, {}, { extension: true });
  const uri = editor.uri('m.go');
  const { anchor } = await editor.request<{ anchor: object }>(TYPE_AT_REQUEST, {
    uri,
    ...editor.at('m.go', 'Shape{}'),
  });
  const tree = () => editor.request(TREE_REQUEST, { anchor, direction: 'members' });
  await editor.change(uri, { text: MAIN.replace('type Shape', 'type Newer struct{}\ntype Shape') });
  expect(await tree()).toMatchObject({
    root: { label: 'Shape', children: [{ label: 'Point' }, { label: 'Draw' }] },
  });
  await editor.change(uri, { text: 'package m\n' });
  expect(await tree()).toBeNull();
  await expect(editor.request(TREE_REQUEST, {})).rejects.toThrow('"uri" and a "position"');
});

test('the view is told the member at the cursor, and folds what the package there cannot use', async () => {
  const editor = await openEditor(
    {
      'm.go':
        'package m\ntype Point struct{ X, y int }\ntype Shape struct{ Point }\nfunc (Shape) Draw() {}\n',
      'use/use.go': 'package use\nimport "example.com/m"\nvar _ = m.Shape{}.X\n',
    },
    {},
    { extension: true },
  );
  const shownFrom = async (path: string, needle: string) => {
    const uri = editor.uri(path);
    const { anchor, member } = await editor.request(TYPE_AT_REQUEST, { uri, ...editor.at(path, needle) });
    const { root } = await editor.request(TREE_REQUEST, { anchor, direction: 'members', askedFrom: uri });
    return [member, ...root.children[0].children.map(({ label }) => label)];
  };
  expect(await shownFrom('use/use.go', '}.‸X')).toEqual(['Point.X', 'X', '1 unexported member']);
  expect(await shownFrom('m.go', 'Draw')).toEqual(['Draw', 'X', 'y']);
});
