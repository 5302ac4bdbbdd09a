import type { FileView } from '../files/file-view';
import { type ModuleFile, parseModuleFile } from '../files/module-file';
import { ancestors } from '../files/paths';
import type { UnresolvedReason } from '../program';
import { releaseOf } from '../toolchain/go-version';
import type { Installation } from '../toolchain/installation';
import { parseVendorList, type VendorList } from './vendor-list';

export interface ModuleRoot {
  readonly directory: string;
  readonly file: ModuleFile;
}

/** The modules that the go command would work in, when run in some folder. */
export interface MainModules {
  /** The go.work, or else the one go.mod. */
  readonly top: ModuleRoot;
  readonly modules: readonly ModuleRoot[];
  readonly isWorkspace: boolean;
  /** Set for a module that was opened in the module cache, and that nothing in the workspace requires. */
  readonly isCached: boolean;
}

export function moduleRootAt(view: FileView, directory: string): ModuleRoot | undefined {
  const file = view.parsed(view.child(directory, 'go.mod'), parseModuleFile);
  return file && { directory, file };
}

/** The folder whose vendor folder holds this one. Old vendor folders have go.mod files of their own. */
function vendorOwner(view: FileView, folder: string): string | undefined {
  if (!folder.includes('vendor')) return undefined;
  for (const ancestor of ancestors(view.paths, folder)) {
    const isVendor =
      view.paths.basename(ancestor) === 'vendor' && view.isFile(view.child(ancestor, 'modules.txt'));
    if (isVendor) return view.paths.dirname(ancestor);
  }
  return undefined;
}

export function enclosingModule(view: FileView, folder: string): ModuleRoot | undefined {
  const findFrom = (start: string): string | undefined =>
    view.findUpwards(vendorOwner(view, start) ?? start, 'go.mod');
  // A symbolic link may lead into the middle of a module.
  const directory = findFrom(folder) ?? findFrom(view.fileSystem.realPath(folder) ?? folder);
  return directory === undefined ? undefined : moduleRootAt(view, directory);
}

/** Why a folder that has a go.mod above it is in no module. */
export function unreadableModule(view: FileView, folder: string): UnresolvedReason | undefined {
  const directory = view.findUpwards(folder, 'go.mod');
  const text = directory === undefined ? '' : view.readDisk(view.child(directory, 'go.mod'));
  return typeof text === 'string' ? undefined : text;
}

function findWorkFile(installation: Installation, folder: string): ModuleRoot | undefined {
  const { view } = installation;
  const setting = installation.variable('GOWORK') ?? 'auto';
  const found = setting === 'auto' ? view.findUpwards(folder, 'go.work') : undefined;
  const path = found === undefined ? setting : view.child(found, 'go.work');
  const file = view.paths.isAbsolute(path) ? view.parsed(path, parseModuleFile) : undefined;
  return file && { directory: view.paths.dirname(path), file };
}

/** A module that its go.work leaves out stands alone, as with GOWORK=off. */
export function findMainModules(
  installation: Installation,
  folder: string,
  module: ModuleRoot | undefined,
): MainModules | undefined {
  const { view } = installation;
  const work = findWorkFile(installation, module?.directory ?? folder);
  if (work) {
    const modules = work.file.uses.flatMap(
      (use) => moduleRootAt(view, view.folderNamedIn(work.directory, use)) ?? [],
    );
    const isUsed = ({ directory, file }: ModuleRoot): boolean =>
      file.module === module?.file.module && view.isSameFolder(directory, module?.directory ?? '');
    const isWorkVendor = (): boolean => vendorOwner(view, folder) === work.directory;
    if (!module || modules.some(isUsed) || isWorkVendor()) {
      return { top: work, modules, isWorkspace: true, isCached: false };
    }
  }
  const top = module && withAlternativeFile(installation, module);
  return top && { top, modules: [top], isWorkspace: false, isCached: false };
}

/** `-modfile` in GOFLAGS names a file to read in place of go.mod. */
function withAlternativeFile(installation: Installation, module: ModuleRoot): ModuleRoot {
  const { view } = installation;
  const path = installation.flag('modfile');
  const file =
    path?.endsWith('.mod') && view.parsed(view.paths.resolve(module.directory, path), parseModuleFile);
  return file ? { ...module, file } : module;
}

/** The list of vendored packages, where the go command would build from them. */
export function vendorListOf(installation: Installation, main: MainModules): VendorList | undefined {
  const { view } = installation;
  const mode = installation.flag('mod');
  const isDefault = (releaseOf(main.top.file.go) ?? 0) >= 14;
  if (main.isCached || !(mode ? mode === 'vendor' : isDefault)) return undefined;
  const list = view.parsed(view.child(main.top.directory, 'vendor/modules.txt'), parseVendorList);
  if (mode === 'vendor') return list ?? parseVendorList('');
  return list?.isForWorkspace === main.isWorkspace ? list : undefined;
}
