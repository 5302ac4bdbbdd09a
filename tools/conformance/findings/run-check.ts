import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { GO_VARIABLES } from '../../support/go';
import { BUNDLE } from '../../support/project';

export interface PrintedPlace {
  readonly file: string;
  readonly line: number;
}

export interface PrintedFinding extends PrintedPlace {
  readonly code: string;
  readonly severity: string;
  readonly message: string;
  readonly related: readonly PrintedPlace[];
}

/** Old releases can lack a dependency that the proxy no longer serves, so an incomplete run still counts. */
export function findingsOf(folder: string, patterns: readonly string[]): PrintedFinding[] {
  const parameters = [BUNDLE, 'check', '--json', '--allow-incomplete', ...patterns];
  const { status, stdout, stderr } = spawnSync(process.execPath, parameters, {
    cwd: folder,
    env: GO_VARIABLES,
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  if (status !== 0 && status !== 1) throw new Error(`check failed in ${folder}: ${stderr}`);
  return JSON.parse(stdout);
}

/** The rows of a table beside this file, without its heading. */
export function readTable(name: string): string[][] {
  const lines = readFileSync(join(__dirname, name), 'utf8').trimEnd().split('\n');
  return lines.slice(1).map((line) => line.split('\t'));
}
