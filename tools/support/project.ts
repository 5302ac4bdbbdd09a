import { join, resolve } from 'node:path';
import { name, version } from '../../package.json';

export const PROJECT_ROOT: string = resolve(__dirname, '../..');

export function projectPath(...parts: readonly string[]): string {
  return join(PROJECT_ROOT, ...parts);
}

/** The shipped command line and language server. */
export const BUNDLE: string = projectPath('dist/embedsight.js');

export const VSIX: string = projectPath(`${name}-${version}.vsix`);

/** Runs a tool, and turns its failure into one message and exit status 2. */
export function runTool(main: () => void | Promise<void>): void {
  Promise.resolve()
    .then(main)
    .catch((error: unknown) => {
      console.error(error instanceof Error ? error.message : error);
      process.exitCode = 2;
    });
}
