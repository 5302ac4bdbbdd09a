import { remember } from '../base/collections';
import { readHeader } from '../syntax/outline/header';
import { CONFIG_FILE_NAME } from './config/config-file';
import { ProjectConfig } from './config/project-config';
import { type Configuration, currentConfiguration } from './constraints/configuration';
import { chosenConstraint, headerConstraint, holds, nameConstraint } from './constraints/constraint';
import { nearestConfiguration } from './constraints/nearest-configuration';
import type { FileView } from './files/file-view';
import { pathBelow, splitPath } from './files/paths';
import type { PackageLocation, Resolver } from './modules/resolver';
import { Resolvers } from './modules/resolvers';
import { BuildProgram } from './packages/build-program';
import { type Focus, isTestFile } from './packages/folder-build';
import { PatternMatcher } from './packages/patterns';
import type { WalkedFolder } from './packages/walk';
import { goFileNames, isBelowVendor, walkFolders } from './packages/walk';
import type { BuildChoice, LoadedFile } from './program';
import { type BuildTarget, isUnresolved, type UnresolvedReason } from './program';
import type { BuildOptions, Installation } from './toolchain/installation';

export interface EnvironmentReport {
  /** Such as `go1.27.3`. */
  readonly goVersion: string | undefined;
  readonly goroot: string | undefined;
  readonly target: BuildTarget;
  readonly unresolvedReasons: readonly UnresolvedReason[];
}

/** The workspace as one request sees it. It keeps all that it has read, so do not keep it longer. */
export class Snapshot {
  /** By the build options of the `.embedsight.json` that they serve. */
  private readonly resolverSets: Map<string, Resolvers> = new Map();
  private readonly loaded: Map<string, LoadedFile | UnresolvedReason> = new Map();
  private readonly roots: Map<string, string[]> = new Map();
  private readonly configFolders: Map<string, string | null> = new Map();
  private readonly configs: Map<string, ProjectConfig> = new Map();
  private readonly configurations: Map<Resolver, Configuration> = new Map();
  private readonly programs: Map<Resolver, Map<string, BuildProgram>> = new Map();

  constructor(
    readonly view: FileView,
    readonly folders: readonly string[],
    private readonly findInstallation: (project: BuildOptions) => Installation,
  ) {}

  /** The file in the build that it belongs to, or in the nearest build that meets the choice. */
  load(path: string, choice?: BuildChoice): LoadedFile | UnresolvedReason {
    return choice ? this.loadAnew(path, choice) : remember(this.loaded, path, () => this.loadAnew(path));
  }

  private loadAnew(path: string, choice?: BuildChoice): LoadedFile | UnresolvedReason {
    const { directory, name } = splitPath(this.view.paths, path);
    const resolvers = this.resolversFor(directory);
    const { resolver, location } = resolvers.place(directory);
    const folder = this.view.folder(directory, location.immutable);
    const source = folder.source(name);
    if (isUnresolved(source)) return source;

    const current = this.configurationIn(directory);
    const nearest = nearestConfiguration(current, chosenConstraint(this.view.paths, source, choice));
    if (choice && (!nearest || nearest.release < Math.min(current.release, location.languageVersion)))
      return { missing: `no such build takes ${name}` };
    const configuration = nearest ?? current;
    const programFor = (focus: Focus | undefined): BuildProgram =>
      remember(
        remember(this.programs, resolver, () => new Map<string, BuildProgram>()),
        `${configuration.key} ${focus?.folder} ${focus?.standalone?.name}`,
        () => new BuildProgram(resolvers, resolver, configuration, focus),
      );

    const withTests = isTestFile(name) || (choice?.including.some((file) => isTestFile(file.path)) ?? false);
    const focus = { folder: folder.identity, withTests };
    const program = programFor(focus.withTests ? focus : undefined);
    const build = program.buildOf(location);
    // The program may already know the folder under another spelling.
    const file = build.folder.source(name);
    if (isUnresolved(file)) return file;
    if (!build.isStandalone(name, file)) return { file, program };
    const standalone = programFor({ ...focus, standalone: { name, file: source } });
    standalone.buildOf(location);
    return { file: source, program: standalone };
  }

  /** The files that Go's package patterns name, tests included, grouped by folder. It keeps no text. */
  matchPatterns(
    patterns: readonly string[],
    cwd: string,
    { includeExcluded = false }: { readonly includeExcluded?: boolean } = {},
  ): { files: string[] } | UnresolvedReason {
    const workingFolder = this.view.paths.resolve(cwd);
    const matcher = new PatternMatcher(this.resolversFor(workingFolder), workingFolder, (directory, name) =>
      this.isInCurrentBuild(directory, name),
    );
    const byFolder = new Map<string, Set<string>>();
    for (const pattern of patterns) {
      const folders = matcher.match(pattern);
      if (isUnresolved(folders)) return folders;
      let isMatched = false;
      for (const { directory, names, isNamedFile } of folders) {
        for (const name of names) {
          if (!includeExcluded && !isNamedFile && !this.isInCurrentBuild(directory, name)) continue;
          remember(byFolder, directory, () => new Set<string>()).add(this.view.child(directory, name));
          isMatched = true;
        }
      }
      if (!isMatched) return { missing: `${pattern} matches no Go files in this build`, isTolerable: true };
    }
    return { files: [...byFolder.values()].flatMap((files) => [...files].sort()) };
  }

  /** Every Go file under the workspace folders, in any module and any build, each once. */
  *workspaceFiles(): Generator<string> {
    for (const { directory, names } of this.workspaceFolders())
      for (const name of names) yield this.view.child(directory, name);
  }

  /** The workspace folders and all below them that can hold its Go files, each once. */
  *workspaceFolders(): Generator<WalkedFolder> {
    const { view } = this;
    const seen = new Set<string>();
    for (const root of this.folders) {
      for (const folder of walkFolders(view, root, { entersModules: true, enters: isOwnSource })) {
        const identity = view.child(view.identity(root), folder.relative);
        if (!seen.has(identity)) yield folder;
        seen.add(identity);
      }
    }
  }

  /** The roots of the main modules around a folder. The standard library counts as one, and no module as none. */
  projectRoots(directory: string): string[] {
    return remember(this.roots, directory, () => this.findProjectRoots(directory));
  }

  private findProjectRoots(directory: string): string[] {
    const { resolver, location } = this.resolversFor(directory).place(directory);
    const mains = resolver.mainTrees().map((tree) => tree.directory);
    if (mains.some((root) => this.view.below(root, directory) !== undefined)) return mains;
    const root =
      location.origin === 'vendor' || directory === ''
        ? undefined
        : this.view.findUpwards(directory, 'go.mod');
    return root === undefined ? [] : [root];
  }

  /** The Go files of a module, in any build. */
  *moduleFiles(root: string): Generator<string> {
    const rules = { entersModules: false, enters: isOwnSource };
    for (const { directory, names } of walkFolders(this.view, root, rules))
      for (const name of names) yield this.view.child(directory, name);
  }

  /** The Go files of one folder, in any build. */
  folderFiles(directory: string): string[] {
    const { view } = this;
    return directory === ''
      ? []
      : goFileNames(view, directory, view.fileSystem.list(directory)).map((name) =>
          view.child(directory, name),
        );
  }

  locate(directory: string): PackageLocation {
    return this.resolversFor(directory).place(directory).location;
  }

  /** The folder of a file, which is empty for an untitled buffer. */
  folderOf(path: string): string {
    return splitPath(this.view.paths, path).directory;
  }

  /** The buffer's text, or else the disk's at this moment. Nothing is kept. */
  readText(path: string): string | UnresolvedReason {
    return this.view.bufferAt(path)?.text ?? this.view.readDisk(path);
  }

  /** Changes when the buffer or the file does. Nothing where neither exists. */
  stampOf(path: string): string | undefined {
    return (this.view.bufferAt(path) ?? this.view.fileSystem.status(path))?.stamp;
  }

  /** The existing folders where a change could alter what was answered so far. None is part of Go or its cache. */
  changeableFolders(): string[] {
    const roots = [...this.resolverSets.values()].flatMap((resolvers) => resolvers.immutableRoots());
    return this.view
      .changeableFolders()
      .filter((folder) => roots.every((root) => pathBelow(this.view.paths, root, folder) === undefined));
  }

  /** The Go and the build in use for a file or a folder, by default for the first workspace folder. */
  describeEnvironment(path: string = this.folders[0] ?? ''): EnvironmentReport {
    const { view } = this;
    const isFolder = view.paths.isAbsolute(path) && view.isFolder(path);
    const loaded = isFolder || !path.endsWith('.go') ? undefined : this.load(path);
    const directory = isFolder ? view.paths.resolve(path) : splitPath(view.paths, path).directory;
    const { resolver } = this.resolversFor(directory).place(directory);
    const { version, goroot, unresolved } = resolver.toolchain;
    const { target } = loaded && !isUnresolved(loaded) ? loaded.program : this.configurationIn(directory);
    return {
      goVersion: version,
      goroot,
      target,
      unresolvedReasons: [...(unresolved ? [unresolved] : []), ...resolver.unresolvedReasons()],
    };
  }

  /** Equal where a folder is built with the same Go, for the same target. */
  buildKeyOf(directory: string): string {
    const { version, goroot } = this.resolversFor(directory).place(directory).resolver.toolchain;
    return [version, goroot, this.configurationIn(directory).key].join(' ');
  }

  /** The `.embedsight.json` that governs a file. */
  configOf(path: string): ProjectConfig | undefined {
    return this.configIn(splitPath(this.view.paths, path).directory);
  }

  /** The nearest one from the folder upwards. Dependencies and untitled buffers follow the first workspace folder. */
  configIn(directory: string): ProjectConfig | undefined {
    const folder = remember(this.configFolders, directory, () => {
      const [own, ofWorkspace] = [directory, this.folders[0]].map((start) =>
        start ? this.view.findUpwards(start, CONFIG_FILE_NAME) : undefined,
      );
      return (own !== ofWorkspace && this.isOutsideProject(directory) ? ofWorkspace : own) ?? null;
    });
    return folder === null
      ? undefined
      : remember(this.configs, folder, () => new ProjectConfig(this.view, folder));
  }

  private isOutsideProject(directory: string): boolean {
    return directory === '' || this.resolversWith({}).place(directory).location.origin !== 'workspace';
  }

  private resolversFor(directory: string): Resolvers {
    return this.resolversWith(this.configIn(directory)?.build ?? {});
  }

  private resolversWith(project: BuildOptions): Resolvers {
    return remember(
      this.resolverSets,
      JSON.stringify(project),
      () => new Resolvers(this.findInstallation(project), this.folders),
    );
  }

  private configurationIn(directory: string): Configuration {
    const resolvers = this.resolversFor(directory);
    const { resolver } = resolvers.place(directory);
    return remember(this.configurations, resolver, () =>
      currentConfiguration(resolvers.installation, resolver.toolchain.release),
    );
  }

  /** A file that cannot be read counts, so that loading it reports why. */
  isInCurrentBuild(directory: string, name: string): boolean {
    const configuration = this.configurationIn(directory);
    if (!holds(nameConstraint(name), configuration)) return false;
    const text = this.readText(this.view.child(directory, name));
    return typeof text !== 'string' || holds(headerConstraint(readHeader(text)), configuration);
  }
}

function isOwnSource(relative: string): boolean {
  return !isBelowVendor(relative) && !/(^|\/)node_modules$/.test(relative);
}
