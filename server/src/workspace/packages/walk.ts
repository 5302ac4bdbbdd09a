import type { FolderEntry } from '../../base/file-system';
import type { FileView } from '../files/file-view';
import { goFilesAmong } from '../files/folder';
import { isHidden, pathBelow } from '../files/paths';
import { joinImportPath } from '../modules/import-path';
import { enclosingModule, type ModuleRoot, moduleRootAt } from '../modules/main-modules';

export interface MatchedFolder {
  readonly directory: string;
  readonly names: readonly string[];
  /** A file that the user names counts whatever its constraints say. */
  readonly isNamedFile?: boolean;
}

export interface WalkedFolder {
  readonly directory: string;
  /** The path from the root of the walk, with slashes. */
  readonly relative: string;
  /** Its Go files in order, unsaved ones too. */
  readonly names: readonly string[];
}

export interface WalkRules {
  readonly entersModules: boolean;
  /** Whether to look into a folder, given by its path from the root. */
  enters(relative: string): boolean;
}

/** go.mod's `ignore ./x` means that one folder, and `ignore x` any folder of that name. */
function isIgnored(view: FileView, module: ModuleRoot | undefined, directory: string): boolean {
  if (!module || module.file.ignores.length === 0) return false;
  const path = `/${pathBelow(view.paths, module.directory, directory)}/`;
  return module.file.ignores.some((pattern) => {
    const elements = `/${pattern.replace(/^\.?\/|\/$/g, '')}/`;
    return pattern.startsWith('./') ? path.startsWith(elements) : path.includes(elements);
  });
}

export function goFileNames(
  view: FileView,
  directory: string,
  entries: readonly FolderEntry[] = view.fileSystem.list(directory),
): string[] {
  const saved = goFilesAmong(view.fileSystem, directory, entries).map((entry) => entry.name);
  const open = view.buffers.byPath.size === 0 ? [] : view.buffers.inFolder(view.identity(directory));
  const names = new Set([...saved, ...open.map((buffer) => buffer.name)]);
  return [...names].filter((name) => name.endsWith('.go') && !isHidden(name)).sort();
}

/** The folders below one that so far exist only in the paths of unsaved buffers. */
function unsavedFolders(view: FileView, directory: string): string[] {
  return [...view.buffers.byPath.values()].flatMap((buffer) => {
    const [next] = pathBelow(view.paths, directory, buffer.directory)?.split('/') ?? [];
    return next && !view.status(view.child(directory, next)) ? [next] : [];
  });
}

/** Walks as Go's `...` does. It follows no symbolic link below the root, and fills no cache with source. */
export function* walkFolders(view: FileView, root: string, rules: WalkRules): Generator<WalkedFolder> {
  const pending = [{ relative: '', module: enclosingModule(view, root) }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { relative } = next;
    const directory = view.child(root, relative);
    if (isIgnored(view, next.module, directory)) continue;
    const entries = view.fileSystem.list(directory);
    const startsModule =
      relative !== '' && entries.some(({ name, kind }) => name === 'go.mod' && kind !== 'folder');
    if (startsModule && !rules.entersModules) continue;
    yield { directory, relative, names: goFileNames(view, directory, entries) };

    const module = startsModule ? moduleRootAt(view, directory) : next.module;
    const saved = entries.filter((entry) => entry.kind === 'folder').map((entry) => entry.name);
    for (const name of [...new Set([...saved, ...unsavedFolders(view, directory)])].sort().reverse()) {
      const below = joinImportPath(relative, name);
      if (!isHidden(name) && name !== 'testdata' && rules.enters(below))
        pending.push({ relative: below, module });
    }
  }
}

/** A folder named vendor may hold a package of its own, but `...` matches nothing below it. */
export function isBelowVendor(relative: string): boolean {
  return /(^|\/)vendor\//.test(relative);
}
