import type { FileView } from '../files/file-view';
import type { Toolchain } from '../toolchain/toolchain';
import { importPathBelow, mayBeStandard } from './import-path';
import type { PackageLocation } from './resolver';

/** The folder of GOROOT/src with this import path, whether or not it exists. */
export function standardLocation(
  view: FileView,
  toolchain: Toolchain,
  importPath: string,
): PackageLocation | undefined {
  const { goroot, immutable, release } = toolchain;
  if (!goroot) return undefined;
  const directory = view.child(view.child(goroot, 'src'), importPath);
  return { directory, importPath, origin: 'standard', immutable, languageVersion: release };
}

export function locateStandard(
  view: FileView,
  toolchain: Toolchain,
  directory: string,
): PackageLocation | undefined {
  const importPath = toolchain.goroot && view.below(view.child(toolchain.goroot, 'src'), directory);
  const location = importPath === undefined ? undefined : standardLocation(view, toolchain, importPath);
  return location && { ...location, directory };
}

/** GOROOT's own packages find other modules in its two vendor folders. */
export function resolveStandard(
  view: FileView,
  toolchain: Toolchain,
  from: PackageLocation,
  importPath: string,
): PackageLocation | undefined {
  let path = importPath;
  if (!mayBeStandard(importPath)) {
    if (from.origin !== 'standard') return undefined;
    path = `${importPathBelow('cmd', from.importPath) === undefined ? '' : 'cmd/'}vendor/${importPath}`;
  }
  const location = standardLocation(view, toolchain, path);
  return location && view.folder(location.directory, location.immutable).hasGoFiles ? location : undefined;
}
