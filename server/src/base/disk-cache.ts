// A bounded folder of entries that processes share without locks. No failure of it reaches the caller.

import {
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { threadId } from 'node:worker_threads';
import { gunzipSync, gzipSync } from 'node:zlib';
import { orNothing } from './node-file-system';

export interface CacheStorage {
  /** Nothing for an entry that is missing or damaged. */
  read(name: string): string | undefined;
  write(name: string, text: string): void;
}

const MAX_BYTES = 200 * 2 ** 20;
/** Trimming goes this far below the bound, so that it is not needed again at once. */
const TRIMMED_SHARE = 0.8;
/** What a file takes on the disk at least. */
const BLOCK_BYTES = 4096;
/** An entry's time tells when it was last used, to this precision. */
const TOUCH_MILLISECONDS = 3_600_000;
const ENTRY_NAME = /^[\w-]+\.gz(\.[\d-]+\.tmp)?$/;

/** Where the system keeps a user's caches, as Go's `os.UserCacheDir` has it. `XDG_CACHE_HOME` counts on any system. */
export function userCacheFolder(variables: NodeJS.ProcessEnv, platform: NodeJS.Platform): string | undefined {
  const { XDG_CACHE_HOME: chosen, LOCALAPPDATA: local, HOME: home } = variables;
  const usual =
    platform === 'win32' ? local : home && join(home, platform === 'darwin' ? 'Library/Caches' : '.cache');
  const root = [chosen, usual].find((path) => path && isAbsolute(path));
  return root && join(root, 'embedsight');
}

export class DiskCache implements CacheStorage {
  /** Bytes that may still be written before the folder is measured again. */
  private headroom = 0;

  constructor(
    private readonly folder: string,
    private readonly maxBytes: number = MAX_BYTES,
  ) {}

  read(name: string): string | undefined {
    const path = join(this.folder, `${name}.gz`);
    // gzip's checksum and length reject an entry that was cut short or overwritten.
    const text = orNothing(() => gunzipSync(readFileSync(path)).toString());
    if (text !== undefined) orNothing(() => touch(path));
    return text;
  }

  write(name: string, text: string): void {
    const path = join(this.folder, `${name}.gz`);
    const temporary = `${path}.${process.pid}-${threadId}.tmp`;
    orNothing(() => {
      const bytes = gzipSync(text, { level: 1 });
      mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      writeFileSync(temporary, bytes);
      renameSync(temporary, path);
      this.headroom -= Math.max(bytes.length, BLOCK_BYTES);
      if (this.headroom < 0) this.trim();
    });
    orNothing(() => rmSync(temporary, { force: true }));
  }

  /** Removes the entries that were used longest ago. */
  private trim(): void {
    const entries = readdirSync(this.folder)
      .filter((name) => ENTRY_NAME.test(name))
      .flatMap((name) => {
        const path = join(this.folder, name);
        const stats = statSync(path, { throwIfNoEntry: false });
        return stats ? [{ path, bytes: Math.max(stats.size, BLOCK_BYTES), usedAt: stats.mtimeMs }] : [];
      });
    let total = entries.reduce((sum, { bytes }) => sum + bytes, 0);
    const goal = total > this.maxBytes ? this.maxBytes * TRIMMED_SHARE : total;
    for (const { path, bytes } of entries.sort((a, b) => a.usedAt - b.usedAt)) {
      if (total <= goal) break;
      rmSync(path, { force: true });
      total -= bytes;
    }
    this.headroom = this.maxBytes - total;
  }
}

function touch(path: string): void {
  const now = new Date();
  if (now.getTime() - statSync(path).mtimeMs > TOUCH_MILLISECONDS) utimesSync(path, now, now);
}
