// The one way in which a command writes to the user's files.

import {
  accessSync,
  chmodSync,
  chownSync,
  constants,
  existsSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { encodeSource } from '../../base/encoding';
import type { SourceChange } from '../../edits/source-change';
import { editedText } from '../../edits/source-change';

export interface WriteFailure {
  readonly path: string;
  readonly reason: string;
}

interface StagedFile {
  readonly path: string;
  /** Renaming onto a symbolic link would replace the link instead of its target. */
  readonly target: string;
  /** Beside the target, so that a rename replaces it atomically. */
  readonly temporary: string;
  readonly before: Buffer;
}

/** Writes every file of a change, or none: not where one cannot be written, or has changed meanwhile. */
export function writeChange(change: SourceChange): WriteFailure | undefined {
  const staged: StagedFile[] = [];
  const replaced: StagedFile[] = [];
  let path = '';
  try {
    for (const edit of change) {
      path = edit.file.path;
      const target = realpathSync(path);
      const temporary = join(dirname(target), `.embedsight-${process.pid}-${staged.length}.tmp`);
      const file = { path, target, temporary, before: encodeSource(edit.file.text) };
      staged.push(file);
      writeTemporary(file, encodeSource(editedText(edit)));
    }
    for (const file of staged) {
      path = file.path;
      if (!readFileSync(file.target).equals(file.before)) return { path, reason: 'it changed meanwhile' };
    }
    for (const file of staged) {
      path = file.path;
      renameSync(file.temporary, file.target);
      replaced.push(file);
    }
    return undefined;
  } catch (error) {
    const stuck = replaced.filter((file) => !restore(file)).map((file) => file.path);
    const rest = stuck.length > 0 ? `, and ${stuck.join(', ')} could not be restored` : '';
    return { path, reason: `it cannot be written (${(error as NodeJS.ErrnoException).code})${rest}` };
  } finally {
    for (const { temporary } of staged) if (existsSync(temporary)) rmSync(temporary);
  }
}

/** With the target's mode and owner. */
function writeTemporary({ target, temporary }: StagedFile, bytes: Buffer): void {
  accessSync(target, constants.W_OK);
  const { mode, uid, gid } = statSync(target);
  writeFileSync(temporary, bytes, { flag: 'wx', mode, flush: true });
  if (process.getuid?.() === 0) chownSync(temporary, uid, gid);
  chmodSync(temporary, mode);
}

function restore(file: StagedFile): boolean {
  try {
    writeTemporary(file, file.before);
    renameSync(file.temporary, file.target);
    return true;
  } catch {
    return false;
  }
}
