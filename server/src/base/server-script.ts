// The bundle as a script, for the build that stores its bytecode and for the launcher that loads that.

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

export const SERVER_FILE = 'server.js';
export const BYTECODE_FILE = 'server.bytecode';

/** V8 passes over bytecode that another version of it made. */
export function compileServer(folder: string): Script {
  const [filename, bytecode] = [join(folder, SERVER_FILE), join(folder, BYTECODE_FILE)];
  const source = `(function (require, __filename, __dirname) {${readFileSync(filename, 'utf8')}\n})`;
  return new Script(source, {
    filename,
    cachedData: existsSync(bytecode) ? readFileSync(bytecode) : undefined,
  });
}

export function runServer(script: Script, folder: string): void {
  const main: (load: NodeJS.Require, filename: string, folder: string) => void = script.runInThisContext();
  main(require, join(folder, SERVER_FILE), folder);
}
