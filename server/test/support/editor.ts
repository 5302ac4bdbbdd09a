// The shipped language server on a temporary folder, ended with the running test.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import type { ClientCapabilities, PublishDiagnosticsParams } from 'vscode-languageserver';
import { LanguageClient, positionOf, uriOf } from '../../../tools/support/language-client';
import { BUNDLE } from '../../../tools/support/project';
import { goMod, WITHOUT_GO } from './command';
import { temporaryFolder } from './temporary-folder';

type Files = Record<string, string | Buffer>;

export class Editor extends LanguageClient {
  constructor(files: Files, environment: NodeJS.ProcessEnv = WITHOUT_GO) {
    const folder = temporaryFolder([goMod(), ...Object.entries(files)]);
    super({ program: process.execPath, parameters: [BUNDLE, 'lsp', '--stdio'], environment }, folder);
    onTestFinished(async () => {
      this.process.kill();
      await this.exitCode;
    });
  }

  uri(path: string) {
    return uriOf(join(this.folder, path));
  }

  text(path: string) {
    return readFileSync(join(this.folder, path), 'utf8');
  }

  /** The parameters of a request at a place in a file as it is on the disk. */
  at(path: string, needle: string) {
    const position = positionOf(this.text(path), needle);
    return { textDocument: { uri: this.uri(path) }, position, range: { start: position, end: position } };
  }

  hoverAt(path: string, needle: string) {
    return this.hover(this.uri(path), this.at(path, needle).position);
  }

  /** The next diagnostics that are pushed for a file. */
  async pushed(path: string) {
    const isOfFile = ({ uri }: PublishDiagnosticsParams) => uri === this.uri(path);
    return (await this.take('textDocument/publishDiagnostics', isOfFile)).diagnostics;
  }
}

/** An initialized editor with the first file open. */
export async function openEditor(files: Files, capabilities: ClientCapabilities = {}, options?: object) {
  const editor = new Editor(files);
  await editor.initialize(capabilities, options);
  await editor.open(editor.uri(Object.keys(files)[0]));
  return editor;
}
