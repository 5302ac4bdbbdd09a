import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { inTemporaryFolder } from '../support/temporary-folder';

/** Runs `use` on a module with these files, and removes it. */
export function withModule<Result>(
  files: Iterable<readonly [path: string, text: string]>,
  use: (folder: string) => Promise<Result>,
): Promise<Result> {
  return inTemporaryFolder((folder) => {
    for (const [path, text] of [['go.mod', 'module example.com/m\n\ngo 1.27\n'] as const, ...files]) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), text);
    }
    return use(folder);
  });
}
