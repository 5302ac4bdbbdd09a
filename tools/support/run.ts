import { type SpawnSyncOptions, spawnSync } from 'node:child_process';

const SHOWN_CHARACTERS = 8000;

/** Runs a program to its end and gives its standard output. Throws, with the last that it printed, where it fails. */
export function run(program: string, parameters: readonly string[], options: SpawnSyncOptions = {}): string {
  const result = spawnSync(program, parameters, { maxBuffer: 2 ** 30, ...options, encoding: 'utf8' });
  if (result.status === 0) return result.stdout ?? '';
  const ending = result.error?.message ?? result.signal ?? `status ${result.status}`;
  const printed = `${result.stdout ?? ''}${result.stderr ?? ''}`.slice(-SHOWN_CHARACTERS).trimEnd();
  throw new Error(`"${[program, ...parameters].join(' ')}" failed (${ending})\n${printed}`.trimEnd());
}
