import { type SpawnSyncReturns, spawnSync } from 'node:child_process';
import { config } from '../../package.json';
import { run } from './run';

/** The variables under which Go, and the product beside it, are run. Any Go since 1.21 fetches that toolchain. */
export const GO_VARIABLES: NodeJS.ProcessEnv = { ...process.env, GOTOOLCHAIN: config.goToolchain };

export function runGo(parameters: readonly string[], directory?: string): string {
  return run('go', parameters, { cwd: directory, env: GO_VARIABLES });
}

export function goSetting(name: string): string {
  return runGo(['env', name]).trim();
}

/** Runs a program under `GO_VARIABLES`, for a caller that reads its status itself. Throws only where it cannot start. */
export function runUnchecked(
  program: string,
  parameters: readonly string[],
  cwd: string,
): SpawnSyncReturns<string> {
  const result = spawnSync(program, parameters, {
    cwd,
    env: GO_VARIABLES,
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  if (result.error) throw result.error;
  return result;
}
