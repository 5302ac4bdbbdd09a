import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  CancellationTokenSource,
  type CodeAction,
  type CodeLens,
  type Location,
} from 'vscode-languageserver';
import { type Editor, openEditor } from '../support/editor';

const FILES = {
  'm.go': 'package m\n\nimport "sync"\n\ntype Cache struct {\n\tsync.Mutex\n\tn int\n}\n',
  'use.go':
    'package m\n\ntype locker interface{ Lock() }\n\nfunc use(c *Cache) {\n\tc.Lock()\n\tc.Mutex.Unlock()\n}\n',
};
const TITLE = 'Un-embed Mutex (Cache loses Lock and Unlock)';

async function unembedActions(editor: Editor, path: string, needle: string) {
  const params = { ...editor.at(path, needle), context: { diagnostics: [] } };
  const actions = await editor.request<CodeAction[]>('textDocument/codeAction', params);
  return actions.filter(({ title }) => title.startsWith('Un-embed'));
}

test('the plainest client gets references, the uses in the hover, and the whole edit', async () => {
  const editor = await openEditor(FILES);
  const references = (path: string, needle: string) =>
    editor.request<Location[] | null>('textDocument/references', editor.at(path, needle));
  const range = { start: { line: 5, character: 3 }, end: { line: 5, character: 7 } };
  expect(await references('m.go', 'Mutex')).toEqual([{ uri: editor.uri('use.go'), range }]);
  expect(await references('m.go', 'n int')).toBeNull();
  await expect
    .poll(() => editor.hoverAt('m.go', 'Mutex'), { timeout: 30_000 })
    .toContain('In use through it: Lock (1).');

  // Nothing tells the server of this file.
  writeFileSync(join(editor.folder, 'late.go'), 'package m\n\nvar unlock = new(Cache).Unlock\n');
  const [action] = await unembedActions(editor, 'm.go', 'Mutex');
  expect(action).toMatchObject({ title: TITLE, kind: 'refactor.rewrite' });
  expect(Object.keys(action.edit?.changes ?? {})).toEqual(
    ['late.go', 'm.go', 'use.go'].map((path) => editor.uri(path)),
  );
  expect(await unembedActions(editor, 'm.go', 'n int')).toEqual([]);
});

test('a client that resolves gets the edit only then, with progress, and is told what changes', async () => {
  const editor = await openEditor(FILES, {
    textDocument: { codeAction: { resolveSupport: { properties: ['edit'] } } },
    window: { workDoneProgress: true },
  });
  const [action] = await unembedActions(editor, 'm.go', 'Mutex');
  expect(action.edit).toBeUndefined();

  const source = new CancellationTokenSource();
  const cancelled = editor.request('codeAction/resolve', action, source.token);
  source.cancel();
  await expect(cancelled).rejects.toMatchObject({ code: -32800 });

  const resolved = await editor.request<CodeAction>('codeAction/resolve', action);
  expect(Object.keys(resolved.edit?.changes ?? {})).toHaveLength(2);
  expect(await editor.take('window/showMessage')).toMatchObject({ message: TITLE });
  await editor.take<{ value: { title?: string } }>(
    '$/progress',
    ({ value }) => value.title === 'Embedsight: un-embedding',
  );
});

test('our extension gets a command with a suggestion, and the place of a refusal', async () => {
  const editor = await openEditor(FILES, {}, { extension: true });
  const [action] = await unembedActions(editor, 'm.go', 'Mutex');
  const [params] = action.command?.arguments ?? [];
  expect(params.name).toBe('mu');
  expect(await editor.request('embedsight/unembed', { ...params, name: 'n' })).toMatchObject({
    reason: 'm.go:7: the name n is taken by the field n',
    location: { range: { start: { line: 6, character: 1 } } },
  });
});

test('the lenses show both directions of an override, and what a wrapper leaves alone', async () => {
  const editor = await openEditor({
    'base.go': `package m

type Store interface {
	Get() error
	Put() error
}

type UnimplementedBase struct{}

func (UnimplementedBase) Open() error { return nil }

type Base struct{ UnimplementedBase }

func (Base) Close() error { return nil }
func (Base) Flush(n int)  {}
func (Base) Seek()        { panic("later") }
func (Base) Size() int    { return 0 }
`,
    'wrappers.go': `package m

type File struct{ Base }

func (File) Close() error { return nil }
func (File) Flush() error { return nil }

type Middle struct{ *Base }

type Deep struct{ Middle }

func (Deep) Close() error { return nil }

type Cached struct{ Store }

func (Cached) Get() error { return nil }
`,
  });
  const lenses = async (path: string) =>
    (await editor.request<CodeLens[]>('textDocument/codeLens', editor.at(path, 'package')))
      .map(({ range, command }) =>
        [`${range.start.line + 1}: ${command?.title}`, command?.tooltip].filter(Boolean).join('. '),
      )
      .filter((text) => !text.includes('embedded by'));
  expect(await lenses('base.go')).toEqual(['4: overridden by 1', '14: overridden by 2']);
  const stubs = 'Seek (ends in a stub: Base), Size, Open (ends in a stub: UnimplementedBase)';
  expect(await lenses('wrappers.go')).toEqual([
    `3: overrides 2 of 5. Not overridden: ${stubs}`,
    '5: overrides Base.Close',
    '6: hides Base.Flush, which takes int and returns nothing',
    `10: overrides 1 of 5. Not overridden: Flush, ${stubs}`,
    '12: overrides Middle.Base.Close',
    '14: overrides 1 of 2. Not overridden: Put',
    '16: overrides Store.Get',
  ]);
});
