import { realpathSync } from 'node:fs';
import { isUnresolved } from '../../workspace/program';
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

function ownProtectionOf(snapshot: Snapshot, path: string): string | undefined {
  const loaded = snapshot.load(path);
  if (isUnresolved(loaded)) return undefined;
  const { file, program } = loaded;
  const { origin, importPath } = program.packageOf(file);
  if (file.header.generated) return 'the file is generated';
  if (origin === 'vendor' || /(^|\/)vendor\//.test(importPath)) return 'the file is vendored';
  const isDownloadedGo = /golang\.org[\\/]toolchain@/.test(file.path);
  return origin === 'moduleCache' || isDownloadedGo ? 'the file lies in the module cache' : undefined;
}
