import { expect, test } from 'vitest';
import { CancellationTokenSource, ErrorCodes, LSPErrorCodes } from 'vscode-languageserver';
import { Editor, openEditor } from '../support/editor';

const FILES = { 'a.go': 'package m\ntype A struct{ X int }\ntype B struct{ A }\nvar _ = B{}.X\n' };

async function expectToServe(editor: Editor) {
  expect(await editor.hoverAt('a.go', '}.‸X')).toContain('promoted from A');
}

test('requests are refused before initialize and after shutdown, and then exit gives 0', async () => {
  const editor = new Editor(FILES);
  await expect(editor.hoverAt('a.go', 'X')).rejects.toMatchObject({ code: ErrorCodes.ServerNotInitialized });
  const { capabilities, serverInfo } = await editor.initialize();
  expect([capabilities.positionEncoding, serverInfo.name]).toEqual(['utf-16', 'embedsight']);
  await expect(editor.initialize()).rejects.toMatchObject({ code: ErrorCodes.InvalidRequest });
  await expectToServe(editor);
  expect(await editor.request('shutdown')).toBeNull();
  await expect(editor.hoverAt('a.go', 'X')).rejects.toMatchObject({ code: ErrorCodes.InvalidRequest });
  await editor.notify('exit');
  expect(await editor.exitCode).toBe(0);
});

test.each([
  ['exit without shutdown', (editor: Editor) => editor.notify('exit')],
  ['the end of its input', (editor: Editor) => editor.process.stdin.end()],
])('%s ends the server with 1', async (_, end) => {
  const editor = await openEditor(FILES);
  await expectToServe(editor);
  await end(editor);
  expect(await editor.exitCode).toBe(1);
});

test('a client without a folder is served', async () => {
  const editor = new Editor(FILES);
  await editor.request('initialize', { processId: null, rootUri: null, capabilities: {} });
  await expectToServe(editor);
});

test('a malformed request gets an error that names the cause, and the server goes on', async () => {
  const editor = await openEditor(FILES);
  const { textDocument } = editor.at('a.go', 'X');
  const invalid = (part: string) => ({
    code: ErrorCodes.InvalidParams,
    message: expect.stringContaining(part),
  });
  await expect(editor.request('textDocument/hover')).rejects.toMatchObject(invalid('textDocument'));
  await expect(editor.request('textDocument/hover', { textDocument })).rejects.toMatchObject(
    invalid('position'),
  );
  await expect(
    editor.request('textDocument/definition', { textDocument, position: { line: -1, character: 'x' } }),
  ).rejects.toMatchObject(invalid('position'));
  await expect(editor.request('textDocument/codeAction', { textDocument })).rejects.toMatchObject(
    invalid('range'),
  );
  await expect(editor.request('no/such', {})).rejects.toMatchObject({ code: ErrorCodes.MethodNotFound });
  expect(await editor.hover(textDocument.uri, { line: 900, character: 900 })).toBe('');
  await expectToServe(editor);
});

test('malformed notifications and frames change nothing', async () => {
  const editor = await openEditor(FILES);
  const { textDocument } = editor.at('a.go', 'X');
  await editor.notify('textDocument/didOpen', { textDocument });
  await editor.notify('textDocument/didChange', { textDocument, contentChanges: [{ text: 7 }] });
  await editor.notify('workspace/didChangeConfiguration');
  for (const body of ['{"jsonrpc":', 'null', '[]', '{"id":{}}']) {
    editor.process.stdin.write(`Content-Length: ${body.length}\r\n\r\n${body}`);
  }
  await expectToServe(editor);
  expect((await editor.take('window/logMessage')).message).toMatch(/didOpen: "textDocument" is missing/);
});

test('a cancelled request stops', async () => {
  const editor = await openEditor(FILES, { textDocument: { diagnostic: {} } });
  const source = new CancellationTokenSource();
  const pull = editor.request('textDocument/diagnostic', editor.at('a.go', 'X'), source.token);
  source.cancel();
  await expect(pull).rejects.toMatchObject({ code: LSPErrorCodes.RequestCancelled });
  await expectToServe(editor);
});
