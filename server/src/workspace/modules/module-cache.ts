import { type ModuleFile, type ModuleVersion, parseModuleFile, versionKey } from '../files/module-file';
import type { Installation } from '../toolchain/installation';

/** The cache writes a capital as `!` and its small letter, for file systems that ignore case. */
function escapeCase(text: string): string {
  return text.replace(/[A-Z]/g, (letter) => `!${letter.toLowerCase()}`);
}

function unescapeCase(text: string): string {
  return text.replace(/!([a-z])/g, (_, letter: string) => letter.toUpperCase());
}

function downloadPath({ path, version }: ModuleVersion, extension: string): string {
  return `cache/download/${escapeCase(path)}/@v/${escapeCase(version)}.${extension}`;
}

/** Where the module lies once it is downloaded. */
export function cachedDirectory(
  { view, moduleCache }: Installation,
  module: ModuleVersion,
): string | undefined {
  return moduleCache && view.child(moduleCache, escapeCase(versionKey(module)));
}

export function isDownloaded(installation: Installation, module: ModuleVersion): boolean {
  const { view, moduleCache } = installation;
  const directory = cachedDirectory(installation, module);
  if (!moduleCache || !directory) return false;
  if (view.cache.downloaded.get(directory)) return true;
  // Go unpacks a module in place, and marks it as partial until it is done.
  if (!view.isFolder(directory) || view.isFile(view.child(moduleCache, downloadPath(module, 'partial')))) {
    return false;
  }
  view.cache.downloaded.set(directory, true);
  return true;
}

/** Go downloads the go.mod of many modules whose source it does not need. */
export function cachedModuleFile(installation: Installation, module: ModuleVersion): ModuleFile | undefined {
  const { view, moduleCache } = installation;
  if (!moduleCache) return undefined;
  const read = (path: string): ModuleFile | undefined =>
    view.parsed(view.child(moduleCache, path), parseModuleFile, true);
  return read(downloadPath(module, 'mod')) ?? read(`${escapeCase(versionKey(module))}/go.mod`);
}

/** The cached module that holds a folder. */
export function cachedModuleAround(
  { view, moduleCache }: Installation,
  folder: string,
): (ModuleVersion & { readonly directory: string }) | undefined {
  if (!moduleCache || !view.identity(folder).includes('@')) return undefined;
  const [root, path, version] = /^([^@]+)@([^/]+)/.exec(view.below(moduleCache, folder) ?? '') ?? [];
  if (!root || !path || !version) return undefined;
  return {
    path: unescapeCase(path),
    version: unescapeCase(version),
    directory: view.child(moduleCache, root),
  };
}
