// What `npm start` shows: the built command line at work on the sample.

import { spawnSync } from 'node:child_process';
import { join, relative } from 'node:path';
import { BUNDLE, PROJECT_ROOT, runTool, VSIX } from '../support/project';
import { SAMPLE, SAMPLE_FOLDER } from '../support/sample';

function show(title: string, parameters: readonly string[]): void {
  console.log(`\n${title}\n\n  $ node ${relative(PROJECT_ROOT, BUNDLE)} ${parameters.join(' ')}`);
  const result = spawnSync(process.execPath, [BUNDLE, ...parameters], {
    cwd: PROJECT_ROOT,
    encoding: 'utf8',
  });
  if (result.status !== 0 || !result.stdout) throw new Error(result.stderr);
  console.log(result.stdout.trimEnd().replace(/^/gm, '  '));
}

function main(): void {
  const file = relative(PROJECT_ROOT, join(SAMPLE_FOLDER, 'main.go'));
  const { line, column } = SAMPLE.selector;
  show('Hover and go to owner: where does the X of circle.X come from?', [
    'explain',
    `${file}:${line}:${column}`,
  ]);
  show('Expand literal: nest the keys that Go refuses before 1.27.', ['expand', file]);
  console.log(
    `\nTo have these in VS Code, install the extension:\n\n  $ code --install-extension "${VSIX}"\n`,
  );
}

runTool(main);
