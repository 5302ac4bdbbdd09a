import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runBundle } from '../../support/product';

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
  const { status, stdout, stderr } = runBundle(
    ['check', '--json', '--allow-incomplete', ...patterns],
    folder,
  );
  if (status !== 0 && status !== 1) throw new Error(`check failed in ${folder}: ${stderr}`);
  return JSON.parse(stdout);
}

/** The rows of a table beside this file, without its heading. */
export function readTable(name: string): string[][] {
  const lines = readFileSync(join(__dirname, name), 'utf8').trimEnd().split('\n');
  return lines.slice(1).map((line) => line.split('\t'));
}
