import type { FileView } from '../files/file-view';
import { type ModuleVersion, versionKey } from '../files/module-file';
import { isUnresolved, type UnresolvedReason } from '../program';
import { DEFAULT_LANGUAGE_VERSION, releaseOf } from '../toolchain/go-version';
import type { Installation } from '../toolchain/installation';
import { selectToolchain, type Toolchain } from '../toolchain/toolchain';
import { importPathBelow, isCleanImportPath, joinImportPath, mayBeStandard, prefixesOf } from './import-path';
import { enclosingModule, type MainModules, type ModuleRoot, vendorListOf } from './main-modules';
import { cachedDirectory, cachedModuleAround, isDownloaded } from './module-cache';
import { ModuleGraph } from './module-graph';
import type { PackageLocation, Resolver } from './resolver';
import type { VendorList } from './vendor-list';

function languageOf(goLine: string | undefined): number {
  return releaseOf(goLine) ?? DEFAULT_LANGUAGE_VERSION;
}

/** Resolves as the go command does in a module or a go.work. */
export class ModuleResolver implements Resolver {
  readonly toolchain: Toolchain;
  private readonly view: FileView;
  private readonly graph: ModuleGraph;
  private readonly vendor: VendorList | undefined;

  constructor(
    private readonly installation: Installation,
    private readonly main: MainModules,
  ) {
    this.view = installation.view;
    this.toolchain = selectToolchain(installation, main.top.file);
    this.graph = new ModuleGraph(installation, main);
    this.vendor = vendorListOf(installation, main);
  }

  locate(directory: string): PackageLocation | undefined {
    const { view } = this;
    const vendored = this.vendor && view.below(view.child(this.main.top.directory, 'vendor'), directory);
    if (vendored) return { ...this.vendoredLocation(vendored), directory };
    const root = this.rootAround(directory);
    const rest = root && view.below(root.directory, directory);
    return root && rest !== undefined ? { ...this.descend(root, rest), directory } : undefined;
  }

  resolve(_from: PackageLocation, importPath: string): PackageLocation | UnresolvedReason {
    const prefixes = prefixesOf(importPath);
    const mainRoots = this.main.modules
      .filter(({ file }) => prefixes.includes(file.module ?? ''))
      .map((module) => this.mainRoot(module));
    const own = this.packageAmong(mainRoots, importPath);
    if (own) return own;
    if (this.vendor) return this.resolveVendored(this.vendor, importPath, mainRoots[0]);

    const rootsIn = (versions: ReadonlyMap<string, string>): (PackageLocation | UnresolvedReason)[] =>
      prefixes.flatMap((path) => {
        const version = versions.get(path);
        return version === undefined || this.isMain(path) ? [] : this.requiredRoot({ path, version });
      });
    const listed = rootsIn(this.graph.listed);
    const found = this.packageAmong(listed, importPath) ?? listed.find(isUnresolved);
    if (found) return found;
    const selected = rootsIn(this.graph.selected);
    const unlisted = this.packageAmong([...selected, ...this.unrequiredFolders(prefixes)], importPath);
    if (unlisted) return { ...unlisted, isUnlisted: true };
    return selected.find(isUnresolved) ?? this.unprovided(importPath, mainRoots[0]);
  }

  treesFor(prefix: string): PackageLocation[] {
    const overlaps = (path: string): boolean => path.startsWith(prefix) || prefix.startsWith(`${path}/`);
    const own = this.mainTrees().filter((root) => overlaps(root.importPath));
    if (this.vendor) return [...own, this.vendoredLocation('')];
    const required = this.required(this.graph.listed)
      .filter(({ path }) => overlaps(path))
      .map((module) => this.requiredRoot(module));
    return [...own, ...required.filter((root): root is PackageLocation => !isUnresolved(root))];
  }

  mainTrees(): PackageLocation[] {
    return this.main.modules.map((module) => this.mainRoot(module));
  }

  /** Only what the main modules name: the graph holds many modules that no build downloads. */
  unresolvedReasons(): UnresolvedReason[] {
    if (this.vendor) return [];
    return this.required(this.graph.listed)
      .filter(({ path }) => this.main.modules.some(({ file }) => file.requires.has(path)))
      .map((module) => this.requiredRoot(module))
      .filter(isUnresolved);
  }

  private isMain(path: string): boolean {
    return this.main.modules.some(({ file }) => file.module === path);
  }

  private required(versions: ReadonlyMap<string, string>): ModuleVersion[] {
    return [...versions].filter(([path]) => !this.isMain(path)).map(([path, version]) => ({ path, version }));
  }

  /** A folder that replaces every version of a module is what `go mod tidy` or `-mod=mod` would require. */
  private unrequiredFolders(paths: readonly string[]): (PackageLocation | UnresolvedReason)[] {
    return paths
      .map((path) => ({ path, version: '' }))
      .filter((module) => !this.graph.selected.has(module.path) && 'directory' in this.graph.sourceOf(module))
      .map((module) => this.requiredRoot(module));
  }

  private rootAround(directory: string): PackageLocation | undefined {
    const { view, main } = this;
    const cached = cachedModuleAround(this.installation, directory);
    const rootDirectory = cached?.directory ?? enclosingModule(view, directory)?.directory;
    if (rootDirectory === undefined) return undefined;
    const own =
      main.modules.find((module) => module.directory === rootDirectory) ??
      main.modules.find((module) => view.isSameFolder(module.directory, rootDirectory));
    if (own) return { ...this.mainRoot(own), directory: rootDirectory };
    if (this.vendor) return undefined;

    const isSource = (module: ModuleVersion): boolean => {
      const source = this.graph.sourceOf(module);
      if ('directory' in source) return view.isSameFolder(source.directory, rootDirectory);
      return cached !== undefined && versionKey(source) === versionKey(cached);
    };
    const module =
      this.required(this.graph.listed).find(isSource) ??
      (cached && this.required(this.graph.selected).find(isSource));
    const root = module && this.requiredRoot(module);
    return root && !isUnresolved(root) ? { ...root, directory: rootDirectory } : undefined;
  }

  private mainRoot({ directory, file }: ModuleRoot): PackageLocation {
    const immutable = this.main.isCached;
    const origin = immutable ? 'moduleCache' : 'workspace';
    return {
      directory,
      importPath: file.module ?? '',
      origin,
      immutable,
      languageVersion: languageOf(file.go),
    };
  }

  private requiredRoot(module: ModuleVersion): PackageLocation | UnresolvedReason {
    const source = this.graph.sourceOf(module);
    const root = (directory: string, immutable: boolean): PackageLocation => ({
      directory,
      importPath: module.path,
      origin: immutable ? 'moduleCache' : 'workspace',
      immutable,
      languageVersion: languageOf(this.graph.fileOf(source)?.go),
    });
    if ('directory' in source) {
      if (this.view.isFolder(source.directory)) return root(source.directory, false);
      const missing = `${source.directory}, which replaces module ${module.path}, does not exist`;
      return { missing, remedy: 'correct the replace directive' };
    }
    const directory = isCleanImportPath(versionKey(source)) && cachedDirectory(this.installation, source);
    if (directory && isDownloaded(this.installation, source)) return root(directory, true);
    return {
      missing: `module ${source.path} ${source.version} is not downloaded`,
      remedy: 'run "go mod download"',
    };
  }

  private descend(root: PackageLocation, rest: string): PackageLocation {
    const directory = this.view.child(root.directory, rest);
    return { ...root, directory, importPath: joinImportPath(root.importPath, rest) };
  }

  private packageAmong(
    roots: readonly (PackageLocation | UnresolvedReason)[],
    importPath: string,
  ): PackageLocation | undefined {
    const { view } = this;
    for (const root of roots) {
      if (isUnresolved(root)) continue;
      const rest = importPathBelow(root.importPath, importPath) ?? '';
      const location = this.descend(root, rest);
      if (!view.folder(location.directory, root.immutable).hasGoFiles) continue;
      const startsModule = (path: string): boolean =>
        view.isFile(view.child(root.directory, `${path}/go.mod`));
      if (root.immutable || rest === '' || !prefixesOf(rest).some(startsModule)) return location;
    }
    return undefined;
  }

  private vendoredLocation(importPath: string): PackageLocation {
    return {
      directory: this.view.child(this.main.top.directory, joinImportPath('vendor', importPath)),
      importPath,
      origin: 'vendor',
      immutable: false,
      languageVersion: languageOf(this.vendor?.packages.get(importPath)?.go),
    };
  }

  private resolveVendored(
    vendor: VendorList,
    importPath: string,
    owner: PackageLocation | undefined,
  ): PackageLocation | UnresolvedReason {
    const location = this.vendoredLocation(importPath);
    const module = vendor.packages.get(importPath);
    // Before 1.23 Go also took packages that modules.txt does not list.
    const isAllowed = module !== undefined || languageOf(this.main.top.file.go) < 23;
    if (isAllowed && this.view.folder(location.directory, false).hasGoFiles) {
      const isListed = module && this.main.modules.some(({ file }) => file.requires.has(module.path));
      return { ...location, isUnlisted: !isListed };
    }
    if (owner || mayBeStandard(importPath)) return this.unprovided(importPath, owner);
    const remedy = `run "go ${this.main.isWorkspace ? 'work' : 'mod'} vendor"`;
    return { missing: `package ${importPath} is not in the vendor folder`, remedy };
  }

  private unprovided(importPath: string, owner: PackageLocation | undefined): UnresolvedReason {
    const nameless = this.main.modules.find(({ file }) => file.module === undefined);
    if (nameless)
      return { missing: `the go.mod in ${nameless.directory} has no module line`, remedy: 'add one' };
    if (owner) return { missing: `module ${owner.importPath} has no package ${importPath}` };
    return {
      missing: `no required module provides package ${importPath}`,
      remedy: `run "go get ${importPath}"`,
    };
  }
}
