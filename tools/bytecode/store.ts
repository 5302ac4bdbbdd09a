// Stores the bytecode of what a first hover runs. That of the whole bundle would be slower to load than to make.

import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { PROJECT_ROOT } from '../support/project';
import { SAMPLE, SAMPLE_FOLDER } from '../support/sample';

function conversation(): string {
  const file = join(SAMPLE_FOLDER, 'main.go');
  const [rootUri, uri] = [SAMPLE_FOLDER, file].map((path) => pathToFileURL(path).href);
  const textDocument = { uri, languageId: 'go', version: 1, text: readFileSync(file, 'utf8') };
  const position = { line: SAMPLE.selector.line - 1, character: SAMPLE.selector.column - 1 };
  const params = { processId: null, rootUri, capabilities: {}, initializationOptions: { trusted: false } };
  return [
    { id: 1, method: 'initialize', params },
    { method: 'initialized', params: {} },
    { method: 'textDocument/didOpen', params: { textDocument } },
    { id: 2, method: 'textDocument/hover', params: { textDocument, position } },
  ]
    .map((message) => JSON.stringify({ jsonrpc: '2.0', ...message }))
    .map((body) => `Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`)
    .join('');
}

export function storeBytecode(): void {
  const { stdout, stderr } = spawnSync(
    process.execPath,
    ['--require', 'tsx/cjs', join(__dirname, 'rehearsal.ts'), 'lsp', '--stdio'],
    { cwd: PROJECT_ROOT, input: conversation(), encoding: 'utf8' },
  );
  if (!stdout?.includes('promoted from'))
    throw new Error(`the built server gave no hover\n${stdout}${stderr}`);
}
