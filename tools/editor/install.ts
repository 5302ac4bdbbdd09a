// Installs VS Code for the checks in this folder, unless the same lockfile is installed already.

import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { runTool } from '../support/project';
import { run } from '../support/run';
import { CODE_SERVER_FOLDER, EDITOR_FOLDER, NODE_FOLDER } from './code-server';

function main(): void {
  const lockfile = readFileSync(join(EDITOR_FOLDER, 'package-lock.json'));
  const stamp = join(EDITOR_FOLDER, 'node_modules/.installed-lockfile');
  if (existsSync(stamp) && readFileSync(stamp).equals(lockfile)) return;

  console.log('Installing VS Code (about 800 MB)…');
  run('npm', ['ci', '--include=dev', '--ignore-scripts'], { cwd: EDITOR_FOLDER });
  // code-server's own install script would do this too, but also compiles native modules that we do not need.
  const env = { ...process.env, PATH: `${NODE_FOLDER}${delimiter}${process.env.PATH}` };
  for (const folder of ['lib/vscode', 'lib/vscode/extensions']) {
    run('npm', ['install', '--omit=dev', '--ignore-scripts'], { cwd: join(CODE_SERVER_FOLDER, folder), env });
  }
  writeFileSync(stamp, lockfile);
}

runTool(main);
