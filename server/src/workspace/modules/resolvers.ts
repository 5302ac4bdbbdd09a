import { remember } from '../../base/collections';
import type { FileView } from '../files/file-view';
import { parseModuleFile } from '../files/module-file';
import { isUnresolved, type UnresolvedReason } from '../program';
import type { Installation } from '../toolchain/installation';
import { selectToolchain, toolchainAt } from '../toolchain/toolchain';
import { GopathResolver } from './gopath-resolver';
import { isCleanImportPath, isRelativeImport, mayBeStandard, UNNAMED_PACKAGE } from './import-path';
import { enclosingModule, findMainModules, type MainModules, unreadableModule } from './main-modules';
import { cachedModuleAround, cachedModuleFile } from './module-cache';
import { ModuleResolver } from './module-resolver';
import type { PackageLocation, Resolver } from './resolver';
import { locateStandard, resolveStandard } from './standard-library';

export interface Placement {
  readonly resolver: Resolver;
  readonly location: PackageLocation;
}

/** Finds, for each folder, the build that it belongs to. */
export class Resolvers {
  private readonly view: FileView;
  private readonly byKey: Map<string, Resolver> = new Map();
  private readonly byFolder: Map<string, Resolver> = new Map();
  private readonly placements: Map<string, Placement> = new Map();

  /** `workspaceFolders` are the folders that the user works in. A dependency is read in their builds. */
  constructor(
    readonly installation: Installation,
    private readonly workspaceFolders: readonly string[],
  ) {
    this.view = installation.view;
  }

  /** The folder '' holds the untitled buffers. */
  place(directory: string): Placement {
    return remember(this.placements, directory, () => {
      if (directory === '') return this.unnamed(this.resolverIn(this.workspaceFolders[0] ?? ''), directory);
      const own = this.resolverIn(directory);
      const location = this.locate(own, directory);
      if (!location) return this.unnamed(own, directory);
      if (location.origin === 'standard' || location.origin === 'moduleCache') {
        for (const resolver of this.folderResolvers()) {
          const shared = this.locate(resolver, directory);
          if (shared) return { resolver, location: shared };
        }
      }
      return this.placeAsReplacement(own, directory) ?? { resolver: own, location };
    });
  }

  resolve({ resolver, location: from }: Placement, importPath: string): PackageLocation | UnresolvedReason {
    const { view } = this;
    const { toolchain } = resolver;
    if (importPath === 'C')
      return { missing: 'the names that cgo declares in package C are not read', isTolerable: true };
    if (isRelativeImport(importPath) && from.directory !== '' && !(resolver instanceof ModuleResolver)) {
      return this.place(view.paths.resolve(from.directory, importPath)).location;
    }
    if (!isCleanImportPath(importPath))
      return { missing: `${JSON.stringify(importPath)} is not an import path` };
    const found = resolveStandard(view, toolchain, from, importPath) ?? resolver.resolve(from, importPath);
    if (
      !isUnresolved(found) ||
      !mayBeStandard(importPath) ||
      resolver.treesFor(`${importPath}/`).some(isNamedTree)
    ) {
      return found;
    }
    if (!toolchain.goroot && toolchain.unresolved) return toolchain.unresolved;
    if (resolver instanceof GopathResolver && resolver.unresolvedReasons().length > 0) return found;
    const missing = `package ${importPath} is not in the standard library of ${toolchain.version ?? toolchain.goroot}`;
    return toolchain.unresolved?.remedy ? { missing, remedy: toolchain.unresolved.remedy } : { missing };
  }

  /** The module cache, and the released toolchains that were used. */
  immutableRoots(): string[] {
    const { installation, view } = this;
    const toolchains = [...this.byKey.values()].map(({ toolchain }) => toolchain);
    if (installation.goroot) toolchains.push(toolchainAt(view, installation.goroot));
    const goroots = toolchains.filter(({ immutable }) => immutable).map(({ goroot }) => goroot);
    return [installation.moduleCache, ...goroots].filter((root) => root !== undefined);
  }

  /** A folder that replaces a module often builds only through the go.mod that names it. */
  private placeAsReplacement(own: Resolver, directory: string): Placement | undefined {
    for (const resolver of this.workspaceFolders.map((folder) => this.resolverIn(folder))) {
      const location = resolver === own ? undefined : resolver.locate(directory);
      if (location && own.unresolvedReasons().length > 0) return { resolver, location };
    }
    return undefined;
  }

  private locate(resolver: Resolver, directory: string): PackageLocation | undefined {
    // A module in GOROOT's testdata is no part of the standard library.
    if (resolver === this.resolverIn(directory) && resolver instanceof ModuleResolver) {
      return resolver.locate(directory);
    }
    return locateStandard(this.view, resolver.toolchain, directory) ?? resolver.locate(directory);
  }

  private unnamed(resolver: Resolver, directory: string): Placement {
    const languageVersion = resolver.toolchain.release;
    const origin = 'workspace';
    return {
      resolver,
      location: { directory, importPath: UNNAMED_PACKAGE, origin, immutable: false, languageVersion },
    };
  }

  /** Open buffers count too, since a workspace folder may lie above its modules. */
  private *folderResolvers(): Generator<Resolver> {
    const edited = [...this.view.buffers.byPath.values()].map((buffer) => buffer.directory).filter(Boolean);
    for (const folder of new Set([...this.workspaceFolders, ...edited])) {
      if (!cachedModuleAround(this.installation, folder)) yield this.resolverIn(folder);
    }
  }

  /** The build that the go command would make if it ran in this folder. */
  private resolverIn(folder: string): Resolver {
    return remember(this.byFolder, folder, () => {
      const { installation, view } = this;
      const module = folder === '' ? undefined : enclosingModule(view, folder);
      const name = module?.file.module;
      if (module && (name === 'std' || name === 'cmd')) {
        const source = name === 'std' ? module.directory : view.paths.dirname(module.directory);
        if (view.isFolder(view.child(source, 'unsafe')))
          return this.gorootResolver(view.paths.dirname(source));
      }
      const mode = installation.variable('GO111MODULE');
      const main =
        folder === '' || mode === 'off'
          ? undefined
          : (this.cachedMain(folder) ?? findMainModules(installation, folder, module));
      if (main) {
        const key = `${main.isWorkspace ? 'go.work' : 'go.mod'} ${main.top.directory}`;
        return remember(this.byKey, key, () => new ModuleResolver(installation, main));
      }
      const roots = mode === 'off' || mode === 'auto' ? installation.gopath : [];
      const obstacle = folder === '' || mode === 'off' ? undefined : unreadableModule(view, folder);
      return remember(
        this.byKey,
        `GOPATH ${obstacle?.missing}`,
        () => new GopathResolver(view, selectToolchain(installation, undefined), roots, obstacle),
      );
    });
  }

  private gorootResolver(goroot: string): Resolver {
    const { view } = this;
    return remember(
      this.byKey,
      `GOROOT ${goroot}`,
      () => new GopathResolver(view, toolchainAt(view, goroot), []),
    );
  }

  private cachedMain(folder: string): MainModules | undefined {
    const cached = cachedModuleAround(this.installation, folder);
    if (!cached) return undefined;
    const file = cachedModuleFile(this.installation, cached) ?? parseModuleFile(`module ${cached.path}`);
    const top = { directory: cached.directory, file };
    return { top, modules: [top], isWorkspace: false, isCached: true };
  }
}

/** Whether the tree is a module's, as opposed to a vendor folder or a GOPATH that may hold anything. */
function isNamedTree(tree: PackageLocation): boolean {
  return tree.importPath !== '';
}
