// `embedsight check` on the standard library, beside `go vet` with an empty build cache.

import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { standardLibraryFolder } from '../support/corpora';
import { GO_VARIABLES } from '../support/go';
import { BUNDLE } from '../support/project';
import { figure, printTable, repeat, spread, timed } from './figures';
import { withModule } from './scratch';

export async function checkStandardLibrary(runs: number): Promise<void> {
  const folder = standardLibraryFolder();
  const seconds = await repeat(runs, () => timeCheck(folder, 'std'));
  printTable([
    ['check', 'Time'],
    ['embedsight check std', spread(seconds, 's')],
  ]);
}

export async function coldVet(): Promise<void> {
  const seconds = await withModule([], (folder) =>
    timeChecker('go', ['vet', 'std'], folder, { ...GO_VARIABLES, GOCACHE: join(folder, 'cache') }),
  );
  printTable([
    ['vet', 'Time'],
    ['go vet std, once, with an empty build cache', `${figure(seconds)} s`],
  ]);
}

export function timeCheck(folder: string, pattern: string): Promise<number> {
  return timeChecker(process.execPath, [BUNDLE, 'check', pattern], folder, GO_VARIABLES);
}

/** In seconds. Status 1 means findings, and so a finished run. */
async function timeChecker(
  program: string,
  parameters: readonly string[],
  cwd: string,
  env: NodeJS.ProcessEnv,
): Promise<number> {
  const milliseconds = await timed(() => {
    const { status, stderr } = spawnSync(program, parameters, { cwd, env, maxBuffer: 2 ** 30 });
    if (status !== 0 && status !== 1) throw new Error(`${parameters.join(' ')} failed: ${stderr}`);
  });
  return milliseconds / 1000;
}
