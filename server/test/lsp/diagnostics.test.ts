import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { GOPLS_NOTIFICATION } from '../../../shared/messages';
import { Editor, openEditor } from '../support/editor';

const USE = `package m

import "example.com/m/dep"

func f(both dep.Both) int { return both.X }
`;
const CLASHING = `package dep

type A struct{ X int }
type B struct{ X int }
type Both struct{ A; B }
`;
const FINE = CLASHING.replace('B struct{ X', 'B struct{ Y');
const FILES = { 'use.go': USE, 'dep/dep.go': CLASHING };
const AMBIGUOUS = { code: 'ambiguous-selector', source: 'embedsight', severity: 1 };

test('pushed diagnostics follow edits in other files, and go when the file is closed', async () => {
  const editor = await openEditor(FILES);
  const [diagnostic] = await editor.pushed('use.go');
  expect(diagnostic).toMatchObject({ ...AMBIGUOUS, range: { start: { line: 4, character: 40 } } });
  expect(diagnostic.relatedInformation).toBeUndefined();
  await editor.open(editor.uri('dep/dep.go'), FINE);
  expect(await editor.pushed('use.go')).toEqual([]);
  await editor.close(editor.uri('dep/dep.go'));
  expect(await editor.pushed('use.go')).toMatchObject([AMBIGUOUS]);
  await editor.close(editor.uri('use.go'));
  expect(await editor.pushed('use.go')).toEqual([]);
});

test('they follow the disk for a client that does not watch it, also when a folder is made anew', async () => {
  const editor = await openEditor(FILES);
  const folder = join(editor.folder, 'dep');
  expect(await editor.pushed('use.go')).toHaveLength(1);
  rmSync(folder, { recursive: true });
  expect(await editor.pushed('use.go')).toEqual([]);
  mkdirSync(folder);
  writeFileSync(join(folder, 'dep.go'), CLASHING);
  expect(await editor.pushed('use.go')).toHaveLength(1);
  writeFileSync(join(folder, 'dep.go'), FINE);
  expect(await editor.pushed('use.go')).toEqual([]);
});

test('a client that pulls gets related places, is asked to watch, and is told when to pull again', async () => {
  const editor = await openEditor(FILES, {
    textDocument: { diagnostic: {} },
    workspace: {
      diagnostics: { refreshSupport: true },
      didChangeWatchedFiles: { dynamicRegistration: true },
    },
  });
  const { kind, items } = await editor.request('textDocument/diagnostic', editor.at('use.go', 'both'));
  expect([kind, items]).toMatchObject(['full', [AMBIGUOUS]]);
  const uri = editor.uri('dep/dep.go');
  expect(items[0].relatedInformation).toMatchObject([{ location: { uri } }, { location: { uri } }]);
  const { registrations } = await editor.take('client/registerCapability');
  expect(registrations).toMatchObject([{ method: 'workspace/didChangeWatchedFiles' }]);
  await editor.notify('workspace/didChangeWatchedFiles', { changes: [{ uri, type: 2 }] });
  await editor.take('workspace/diagnostic/refresh');
  expect(editor.received.map(({ method }) => method)).not.toContain('textDocument/publishDiagnostics');
});

test('a severity is set at the start, by a pushed setting and by a pulled one', async () => {
  const severity = (level: string) => ({ severity: { 'ambiguous-selector': level } });
  const editor = await openEditor(
    FILES,
    { workspace: { configuration: true } },
    { settings: severity('hint') },
  );
  expect(await editor.pushed('use.go')).toMatchObject([{ severity: 4 }]);
  await editor.notify('workspace/didChangeConfiguration', { settings: { embedsight: severity('off') } });
  expect(await editor.pushed('use.go')).toEqual([]);
  editor.configuration = severity('loud');
  await editor.notify('workspace/didChangeConfiguration', { settings: null });
  expect(await editor.pushed('use.go')).toMatchObject([AMBIGUOUS]);
  expect((await editor.take('window/logMessage')).message).toMatch(/ambiguous-selector must be one of/);
});

test('a severity for an unknown code is logged, at the start and later', async () => {
  const editor = await openEditor(FILES, {}, { settings: { severity: { 'nil-embeded': 'off' } } });
  const logged = async () => (await editor.take('window/logMessage')).message;
  expect(await logged()).toBe('there is no setting embedsight.severity.nil-embeded');
  const settings = { embedsight: { severity: { other: 'hint', 'nil-embedded': 'hint' } } };
  await editor.notify('workspace/didChangeConfiguration', { settings });
  expect(await logged()).toBe('there is no setting embedsight.severity.other');
});

test('in a long file, an edit of one function moves, ends and starts the findings of others', async () => {
  const others = Array.from({ length: 40 }, (_, index) => `func f${index}() {}`).join('\n');
  const textWith = (body: string) => `package m

type Options struct{ Port int }
type Server struct{ *Options }

func use(s *Server) { ${body} }
${others}
func run() { use(&Server{}) }
`;
  const editor = await openEditor({ 'a.go': textWith('s.Port++') });
  const linesAfter = async (body: string) => {
    await editor.change(editor.uri('a.go'), { text: textWith(body) });
    return (await editor.pushed('a.go')).map(({ range }) => range.start.line);
  };
  expect(await editor.pushed('a.go')).toMatchObject([
    { code: 'nil-embedded', range: { start: { line: 46 } } },
  ]);
  expect(await linesAfter('\ns.Port++\n')).toEqual([48]);
  expect(await linesAfter('')).toEqual([]);
  expect(await linesAfter('s.Port--')).toEqual([46]);
});

test('nothing is reported in a generated file or a vendored one', async () => {
  const broken = `${CLASHING}var _ = Both{}.X\n`;
  const editor = await openEditor({
    'own/a.go': broken,
    'generated/a.go': `// Code generated by a tool. DO NOT EDIT.\n\n${broken}`,
    'go.mod': 'module example.com/m\n\ngo 1.27\n\nrequire example.com/dep v1.0.0\n',
    'vendor/modules.txt': '# example.com/dep v1.0.0\n## explicit; go 1.27\nexample.com/dep\n',
    'vendor/example.com/dep/a.go': broken,
  });
  expect(await editor.pushed('own/a.go')).toContainEqual(expect.objectContaining(AMBIGUOUS));
  for (const path of ['generated/a.go', 'vendor/example.com/dep/a.go']) {
    await editor.open(editor.uri(path));
    expect(await editor.pushed(path)).toEqual([]);
  }
});

test.each([
  ['pulls and cannot be asked to refresh', { textDocument: { diagnostic: {} } }],
  [
    'offers to watch files and reports nothing',
    { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } },
  ],
])('they are pushed to a client that %s, and follow the disk', async (_, capabilities) => {
  const editor = new Editor(FILES);
  expect((await editor.initialize(capabilities)).capabilities.diagnosticProvider).toBeUndefined();
  await editor.open(editor.uri('use.go'));
  expect(await editor.pushed('use.go')).toMatchObject([AMBIGUOUS]);
  writeFileSync(join(editor.folder, 'dep/dep.go'), FINE);
  expect(await editor.pushed('use.go')).toEqual([]);
});

test('a client that pulls is told to pull again after an edit of another document', async () => {
  const editor = await openEditor(FILES, {
    textDocument: { diagnostic: {} },
    workspace: { diagnostics: { refreshSupport: true } },
  });
  await editor.open(editor.uri('dep/dep.go'));
  await editor.change(editor.uri('dep/dep.go'), { text: FINE });
  await editor.take('workspace/diagnostic/refresh');
  const { items } = await editor.request('textDocument/diagnostic', editor.at('use.go', 'both'));
  expect(items).toEqual([]);
});

test('beside gopls a compile error is a hint, unless the user has set its severity', async () => {
  const editor = await openEditor(FILES, {}, { extension: true });
  expect(await editor.pushed('use.go')).toMatchObject([AMBIGUOUS]);
  await editor.notify(GOPLS_NOTIFICATION, { isActive: true });
  expect(await editor.pushed('use.go')).toMatchObject([{ severity: 4 }]);
  const settings = { embedsight: { severity: { 'ambiguous-selector': 'error' } } };
  await editor.notify('workspace/didChangeConfiguration', { settings });
  expect(await editor.pushed('use.go')).toMatchObject([AMBIGUOUS]);
});

test("a code links to its rule's explanation, which is beside the bundle", async () => {
  const editor = await openEditor(FILES, {
    textDocument: { publishDiagnostics: { codeDescriptionSupport: true } },
  });
  const [{ codeDescription }] = await editor.pushed('use.go');
  expect(readFileSync(new URL(codeDescription.href), 'utf8')).toMatch(
    /^# ambiguous-selector\n.*\*\*Cure\.\*\*/s,
  );
});
