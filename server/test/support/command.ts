// The shipped command line, on the miniature standard library, so that no Go is needed.

import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { BUNDLE } from '../../../tools/support/project';
import { TESTDATA } from './fixtures';

export const WITHOUT_GO = { GOROOT: join(TESTDATA, 'goroot'), GOOS: 'linux', GOARCH: 'amd64' };

export function goMod(version = '1.27'): [string, string] {
  return ['go.mod', `module example.com/m\n\ngo ${version}\n`];
}

export function embedsight(folder: string, parameters: string[], env: NodeJS.ProcessEnv = WITHOUT_GO) {
  const options = { cwd: folder, env, encoding: 'utf8' } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, [BUNDLE, ...parameters], options);
  return { status, stdout, stderr };
}
