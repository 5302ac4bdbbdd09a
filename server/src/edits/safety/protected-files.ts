import { isUnresolved } from '../../workspace/program';
import type { Snapshot } from '../../workspace/snapshot';

/** Why the file at this very path is not the user's to change, where it is not. */
export function ownProtectionOf(snapshot: Snapshot, path: string): string | undefined {
  const loaded = snapshot.load(path);
  if (isUnresolved(loaded)) return undefined;
  const { file, program } = loaded;
  const { origin, importPath } = program.packageOf(file);
  if (file.header.generated) return 'the file is generated';
  if (origin === 'vendor' || /(^|\/)vendor\//.test(importPath)) return 'the file is vendored';
  const isDownloadedGo = /golang\.org[\\/]toolchain@/.test(file.path);
  return origin === 'moduleCache' || isDownloadedGo ? 'the file lies in the module cache' : undefined;
}
