import { closeSync, openSync, readdirSync, readSync, realpathSync, type Stats, statSync } from 'node:fs';
import paths from 'node:path';
import type { FileStatus, FileSystem, FolderEntry } from './file-system';

/** How far a file system's clock may lag: one kernel tick, or two seconds where it keeps no fractions. */
const FINE_TICK_MILLISECONDS = 20;
const COARSE_TICK_MILLISECONDS = 2000;

/** Nearly every Go file fits. */
const USUAL_BYTES = 2 ** 19;
/** No string could hold a longer file. */
const MOST_BYTES = 2 ** 29;

/** Buffers of their own would leave holes that malloc never gives back. This one returns its pages as it shrinks. */
const scratch: ArrayBuffer = new ArrayBuffer(USUAL_BYTES, { maxByteLength: MOST_BYTES });

function readToEnd(descriptor: number): Buffer {
  scratch.resize(USUAL_BYTES);
  for (let length = 0; ; ) {
    if (length === MOST_BYTES) throw new Error('it is too large');
    if (length === scratch.byteLength) scratch.resize(length + USUAL_BYTES);
    const count = readSync(descriptor, new Uint8Array(scratch, length, scratch.byteLength - length));
    if (count === 0) return Buffer.from(scratch, 0, length);
    length += count;
  }
}

function statusOf(kind: FileStatus['kind'], { mtimeMs, ctimeMs, size, ino }: Stats): FileStatus {
  // `join` gives a flat string. A template literal gives a rope of seven parts, which the index would keep for each file.
  const stamp = [mtimeMs, ctimeMs, size, ino].join(' ');
  // A second write within one tick leaves the times alone, so a stamp that young must match no other.
  const tick = ctimeMs % 1000 === 0 ? COARSE_TICK_MILLISECONDS : FINE_TICK_MILLISECONDS;
  const isYoung = Math.abs(Date.now() - ctimeMs) < tick;
  return { kind, size, stamp: isYoung ? `${stamp} ${performance.now()}` : stamp, changedAt: ctimeMs + tick };
}

/** Loops of links, denied permissions and files in place of folders all count as absence. */
export function orNothing<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

export const nodeFileSystem: FileSystem = {
  paths,

  status(path: string): FileStatus | undefined {
    const stats = orNothing(() => statSync(path, { throwIfNoEntry: false }));
    if (stats?.isFile()) return statusOf('file', stats);
    return stats?.isDirectory() ? statusOf('folder', stats) : undefined;
  },

  list(folder: string): FolderEntry[] {
    return (orNothing(() => readdirSync(folder, { withFileTypes: true })) ?? []).map((entry) => ({
      name: entry.name,
      // Whatever else it is, a pipe or a device too, only `status` tells whether it can be read.
      kind: entry.isFile() ? 'file' : entry.isDirectory() ? 'folder' : 'link',
    }));
  },

  read(path: string): Buffer {
    const descriptor = openSync(path, 'r');
    try {
      return readToEnd(descriptor);
    } finally {
      closeSync(descriptor);
    }
  },

  realPath(path: string): string | undefined {
    return orNothing(() => realpathSync.native(path));
  },
};
