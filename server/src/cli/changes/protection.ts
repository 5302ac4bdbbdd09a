import { realpathSync } from 'node:fs';
import { ownProtectionOf } from '../../edits/safety/protected-files';
import type { Snapshot } from '../../workspace/snapshot';

/** Why a file, or the file that it links to, is not the user's to change. Every command that writes asks this. */
export function protectionOf(snapshot: Snapshot, path: string): string | undefined {
  const realPath = realPathOf(path);
  return (
    ownProtectionOf(snapshot, path) ?? (realPath === path ? undefined : ownProtectionOf(snapshot, realPath))
  );
}

/** A file that has gone meanwhile is reported when it is written. */
export function realPathOf(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}
