import {
  accessSync,
  chmodSync,
  chownSync,
  constants,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { encodeSource } from '../base/encoding';

/** Replaces a file atomically, if it still reads `before`. Returns why it was left alone, where it was. */
export function replaceFile(path: string, before: string, after: string): string | undefined {
  let temporary: string | undefined;
  try {
    // Renaming onto a symbolic link would replace the link instead of its target.
    const target = realpathSync(path);
    accessSync(target, constants.W_OK);
    const { mode, uid, gid } = statSync(target);
    temporary = join(dirname(target), `.${basename(target)}.${process.pid}.tmp`);
    writeFileSync(temporary, encodeSource(after), { flag: 'wx', mode, flush: true });
    if (process.getuid?.() === 0) chownSync(temporary, uid, gid);
    chmodSync(temporary, mode);
    if (!readFileSync(target).equals(encodeSource(before))) return 'it changed meanwhile';
    renameSync(temporary, target);
    return undefined;
  } catch (error) {
    return `it cannot be written (${(error as NodeJS.ErrnoException).code})`;
  } finally {
    if (temporary) rmSync(temporary, { force: true });
  }
}
