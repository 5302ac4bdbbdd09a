import { readHeader } from '../../syntax/outline/header';
import { currentConfiguration } from '../constraints/configuration';
import type { FileView } from '../files/file-view';
import { splitPath } from '../files/paths';
import { importPathBelow, isRelativeImport, joinImportPath, mayBeStandard } from '../modules/import-path';
import { enclosingModule } from '../modules/main-modules';
import type { Placement, Resolvers } from '../modules/resolvers';
import { standardLocation } from '../modules/standard-library';
import { isUnresolved, type UnresolvedReason } from '../program';
import { type BuildFilter, dependenciesOf } from './dependencies';
import { goFileNames, isBelowVendor, type MatchedFolder, walkFolders } from './walk';

/** `...` stands for any text, `a/...` also for `a`, and neither for a path through a vendor folder. */
function wildcardMatcher(pattern: string): (path: string) => boolean {
  const markVendor = (path: string): string => path.replace(/(?<=^|\/)vendor(?=\/)/g, '\0');
  const toSource = (text: string): string =>
    markVendor(text)
      .split('...')
      .map((literal) => literal.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&'))
      .join('[^\\0]*');
  const forms = pattern.endsWith('/...') ? [pattern, pattern.slice(0, -'/...'.length)] : [pattern];
  const expression = new RegExp(`^(?:${forms.map(toSource).join('|')})$`);
  return (path) => expression.test(markVendor(path));
}

/** Turns the go command's package patterns into folders, as it would when run in `cwd`. */
export class PatternMatcher {
  private readonly view: FileView;

  constructor(
    private readonly resolvers: Resolvers,
    private readonly cwd: string,
    private readonly isInBuild: BuildFilter,
  ) {
    this.view = resolvers.installation.view;
  }

  match(pattern: string): MatchedFolder[] | UnresolvedReason {
    const { view } = this;
    const path = view.paths.resolve(this.cwd, pattern);
    const slashed = pattern.replaceAll(view.paths.sep, '/');
    if (pattern.endsWith('.go') && (view.isFile(path) || view.bufferAt(path))) {
      const { directory, name } = splitPath(view.paths, path);
      return [{ directory, names: [name], isNamedFile: true }];
    }
    if (isRelativeImport(slashed) || view.paths.isAbsolute(pattern)) return this.matchLocal(slashed);
    if (pattern === 'std' || pattern === 'cmd') return this.matchGoroot(pattern);
    if (pattern === 'work') return this.matchMainModules();
    if (pattern === 'all') return this.matchAll();
    if (pattern === 'tool' && !view.isFolder(path)) {
      return { missing: `the pattern "${pattern}" is not supported`, remedy: 'use "all" or "./..."' };
    }

    const imported = pattern.includes('...') ? this.matchImportPaths(slashed) : this.matchImportPath(slashed);
    if (!isUnresolved(imported) && imported.length > 0) return imported;
    // Go insists on `./` before a folder, but the meaning is plain without it.
    const local = this.matchLocal(`./${slashed}`);
    return !isUnresolved(local) || pattern.endsWith('.go') ? local : imported;
  }

  private get workingPlacement(): Placement {
    return this.resolvers.place(this.cwd);
  }

  private folderAt(directory: string): MatchedFolder {
    return { directory, names: goFileNames(this.view, directory) };
  }

  private matchLocal(pattern: string): MatchedFolder[] | UnresolvedReason {
    const { view } = this;
    const wildcard = pattern.indexOf('...');
    const rootEnd = wildcard < 0 ? pattern.length : pattern.lastIndexOf('/', wildcard) + 1;
    const root = view.paths.resolve(this.cwd, pattern.slice(0, rootEnd));
    if (!view.isFolder(root)) {
      return { missing: view.isFile(root) ? `${root} is not a Go file` : `${root} does not exist` };
    }
    if (wildcard < 0) return [this.folderAt(root)];
    const rest = pattern.slice(rootEnd).replace(/\/+$/, '');
    const matches = wildcardMatcher(rest);
    const folders = walkFolders(view, root, {
      // Above all modules Go would refuse. Taking each of them is what the user means.
      entersModules: enclosingModule(view, root) === undefined,
      enters: (relative) => rest.includes('vendor') || !isBelowVendor(relative),
    });
    return [...folders].filter(({ relative }) => matches(relative));
  }

  private matchMainModules(): MatchedFolder[] {
    const rules = { entersModules: false, enters: (relative: string): boolean => !isBelowVendor(relative) };
    return this.workingPlacement.resolver
      .mainTrees()
      .flatMap(({ directory }) => [...walkFolders(this.view, directory, rules)]);
  }

  /** Go's `all` without the standard library, which `std` names. */
  private matchAll(): MatchedFolder[] | UnresolvedReason {
    const main = this.matchMainModules();
    if (main.length === 0)
      return {
        missing: `the pattern "all" needs a go.mod or go.work in or above ${this.cwd}`,
        remedy: 'use "./..."',
      };
    return [...main, ...dependenciesOf(this.resolvers, this.workingPlacement, main, this.isInBuild)];
  }

  private matchGoroot(tree: 'std' | 'cmd'): MatchedFolder[] | UnresolvedReason {
    const { toolchain } = this.workingPlacement.resolver;
    const root = standardLocation(this.view, toolchain, tree === 'std' ? '' : tree);
    if (!root) return toolchain.unresolved ?? [];
    const { cgo } = currentConfiguration(this.resolvers.installation, toolchain.release).target;
    // Package builtin is only documentation.
    const skipped = ['builtin', 'cmd', ...(cgo ? [] : ['runtime/cgo'])];
    const enters = (relative: string): boolean => !skipped.includes(relative);
    const folders = [...walkFolders(this.view, root.directory, { entersModules: false, enters })];
    return folders.filter((folder) => !(isBelowVendor(folder.relative) && this.isProgram(folder)));
  }

  private isProgram({ directory, names }: MatchedFolder): boolean {
    return names.every((name) => {
      const text = this.view.readDisk(this.view.child(directory, name));
      return typeof text === 'string' && readHeader(text).packageName === 'main';
    });
  }

  private matchImportPath(importPath: string): MatchedFolder[] | UnresolvedReason {
    const location = this.resolvers.resolve(this.workingPlacement, importPath.replace(/\/+$/, ''));
    return isUnresolved(location) ? location : [this.folderAt(location.directory)];
  }

  private matchImportPaths(pattern: string): MatchedFolder[] | UnresolvedReason {
    const { resolver } = this.workingPlacement;
    const prefix = pattern.slice(0, pattern.indexOf('...'));
    const matches = wildcardMatcher(pattern);
    const standard = mayBeStandard(prefix) ? ['', 'cmd'] : [];
    const trees = [
      ...standard.flatMap((path) => standardLocation(this.view, resolver.toolchain, path) ?? []),
      ...resolver.treesFor(prefix),
    ];
    const root = this.resolvers.resolve(this.workingPlacement, prefix.replace(/\/$/, ''));
    const absent = [resolver.toolchain.unresolved, ...resolver.unresolvedReasons()];
    if (isUnresolved(root) && absent.some((reason) => reason?.missing === root.missing)) return root;
    return trees.flatMap((tree) => {
      const pathOf = (relative: string): string => joinImportPath(tree.importPath, relative);
      const enters = (relative: string): boolean =>
        (pathOf(relative).startsWith(prefix) || importPathBelow(pathOf(relative), prefix) !== undefined) &&
        (tree.origin !== 'standard' || relative !== 'builtin');
      const folders = walkFolders(this.view, tree.directory, { entersModules: false, enters });
      return [...folders].filter(({ relative }) => matches(pathOf(relative)));
    });
  }
}
