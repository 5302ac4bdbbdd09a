// A stand-in for the Go extension. Like gopls, it reports the sample's compile error.

import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createVSIX } from '@vscode/vsce';
import { SAMPLE } from '../support/sample';

export const GOPLS_MESSAGE = 'unknown field X in struct literal of type Circle';

const MANIFEST = {
  name: 'go',
  publisher: 'golang',
  version: '0.0.1',
  engines: { vscode: '^1.91.0' },
  main: 'main.js',
  files: ['main.js'],
  activationEvents: ['onLanguage:go'],
  contributes: {
    configuration: { properties: { 'go.useLanguageServer': { type: 'boolean', default: true } } },
  },
};

const { line, column } = SAMPLE.key;
const MAIN = `
const { Diagnostic, languages, Range, Uri, workspace } = require('vscode');
exports.activate = () => {
  const range = new Range(${line - 1}, ${column - 1}, ${line - 1}, ${column});
  const uri = Uri.joinPath(workspace.workspaceFolders[0].uri, 'main.go');
  languages.createDiagnosticCollection('go').set(uri, [new Diagnostic(range, ${JSON.stringify(GOPLS_MESSAGE)})]);
};
`;

/** Packs it within `parent`, and gives the path of the .vsix. */
export async function packGoExtensionStub(parent: string): Promise<string> {
  const folder = join(parent, 'go-extension');
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), JSON.stringify(MANIFEST));
  writeFileSync(join(folder, 'main.js'), MAIN);
  const packagePath = join(parent, 'go-extension.vsix');
  await createVSIX({
    cwd: folder,
    packagePath,
    dependencies: false,
    skipLicense: true,
    allowMissingRepository: true,
  });
  return packagePath;
}
