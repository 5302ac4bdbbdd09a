import type { PlatformPath } from 'node:path';
import type { FileSystem } from '../../base/file-system';

export function isWindows(paths: PlatformPath): boolean {
  return paths.sep === '\\';
}

/** Go passes over a file or folder with such a name. */
export function isHidden(name: string): boolean {
  return name.startsWith('.') || name.startsWith('_');
}

/** Equal for two spellings that differ only in what the platform ignores. */
function pathKey(paths: PlatformPath, path: string): string {
  return isWindows(paths) ? path.toLowerCase() : path;
}

/** Equal for all spellings of a path, through symbolic links too. The path need not exist. */
export function identityOf(fileSystem: FileSystem, path: string): string {
  const { paths } = fileSystem;
  if (!paths.isAbsolute(path)) return path;
  const realPath = fileSystem.realPath(path);
  const parent = paths.dirname(path);
  if (realPath !== undefined || parent === path) return pathKey(paths, realPath ?? path);
  return pathKey(paths, paths.join(identityOf(fileSystem, parent), paths.basename(path)));
}

/** `path.join` for a clean folder and a clean path with slashes. It runs often, and normalising is slow. */
export function childPath(paths: PlatformPath, folder: string, relative: string): string {
  if (relative === '' || folder === '') return folder + relative;
  const tail = isWindows(paths) ? relative.replaceAll('/', '\\') : relative;
  return folder.endsWith(paths.sep) ? folder + tail : folder + paths.sep + tail;
}

/** The relative path from `root` down to `path`, with slashes, or nothing where `path` lies outside. */
export function pathBelow(paths: PlatformPath, root: string, path: string): string | undefined {
  if (pathKey(paths, path) === pathKey(paths, root)) return '';
  const prefix = root.endsWith(paths.sep) ? root : root + paths.sep;
  if (!pathKey(paths, path).startsWith(pathKey(paths, prefix))) return undefined;
  return path.slice(prefix.length).replaceAll(paths.sep, '/');
}

/** The folder itself, then each one above it. */
export function* ancestors(paths: PlatformPath, folder: string): Generator<string> {
  for (let current = folder; ; current = paths.dirname(current)) {
    yield current;
    if (paths.dirname(current) === current) return;
  }
}

/** An untitled buffer lies in the folder '', under its whole name. */
export function splitPath(paths: PlatformPath, path: string): { directory: string; name: string } {
  if (!paths.isAbsolute(path)) return { directory: '', name: path };
  const clean = paths.resolve(path);
  return { directory: paths.dirname(clean), name: paths.basename(clean) };
}
