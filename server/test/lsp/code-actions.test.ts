import { expect, test } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { goMod } from '../support/command';
import { type Editor, openEditor } from '../support/editor';

const SOURCE = `package m

type Point struct{ X, Y int }
type Shape struct{ Point }

var a = Shape{X: 1, Y: 2}
var b = Shape{Y: 3}
var c = Shape{Point: Point{}, Y: 4, Y: 5}
`;
const BEFORE_1_27 = { 'a.go': SOURCE, 'go.mod': goMod('1.26')[1] };
const RICH = {
  textDocument: { codeAction: { disabledSupport: true } },
  workspace: { workspaceEdit: { documentChanges: true } },
};

function actionsAt(editor: Editor, needle: string, only?: string[]) {
  const params = { ...editor.at('a.go', needle), context: { diagnostics: [], only } };
  return editor.request<unknown[]>('textDocument/codeAction', params);
}

function applied(editor: Editor, edits) {
  return TextDocument.applyEdits(TextDocument.create('', 'go', 1, editor.text('a.go')), edits);
}

test('where a promoted key is an error, expanding is the preferred fix, on the key and on the type', async () => {
  const editor = await openEditor(BEFORE_1_27);
  for (const needle of ['X: 1', 'Shape{X']) {
    const [fix] = await actionsAt(editor, needle);
    expect(fix.title).toMatch(/^Expand literal/);
    expect(applied(editor, fix.edit.changes[editor.uri('a.go')])).toContain(
      'Shape{Point: Point{X: 1, Y: 2}}',
    );
  }
  expect(await actionsAt(editor, 'X: 1', ['quickfix'])).toMatchObject([
    { kind: 'quickfix', isPreferred: true, diagnostics: [{ code: 'promoted-key' }] },
  ]);
});

test('where it is legal, expanding is a refactoring, and its edit bears the version', async () => {
  const editor = await openEditor({ 'a.go': SOURCE }, RICH);
  await editor.change(editor.uri('a.go'), { text: SOURCE });
  expect(await actionsAt(editor, 'X: 1', ['quickfix'])).toEqual([]);
  expect(await actionsAt(editor, 'X: 1', ['refactor'])).toMatchObject([
    { kind: 'refactor.rewrite', edit: { documentChanges: [{ textDocument: { version: 2 } }] } },
  ]);
});

test('an unsafe action is disabled with its reason, or left out for a client that cannot show that', async () => {
  const [rich, plain] = await Promise.all([
    openEditor({ 'a.go': SOURCE }, RICH),
    openEditor({ 'a.go': SOURCE }),
  ]);
  const [refused] = await actionsAt(rich, 'Y: 4', ['quickfix', 'refactor']);
  expect(refused).toMatchObject({ disabled: { reason: expect.stringContaining('twice') } });
  expect(refused.edit).toBeUndefined();
  const titles = (await actionsAt(plain, 'Y: 4')).map(({ title }) => title);
  expect(titles).not.toContain(refused.title);
});

test('fix-all mends every literal that it can, in one edit', async () => {
  const editor = await openEditor(BEFORE_1_27);
  const [all, ...others] = await actionsAt(editor, 'package', ['source.fixAll']);
  expect([all.kind, others]).toEqual(['source.fixAll.embedsight', []]);
  expect(applied(editor, all.edit.changes[editor.uri('a.go')])).toBe(
    SOURCE.replace('{X: 1, Y: 2}', '{Point: Point{X: 1, Y: 2}}').replace('{Y: 3}', '{Point: Point{Y: 3}}'),
  );
});
