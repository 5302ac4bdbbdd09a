import { remember } from '../base/collections';
import { readHeader } from '../syntax/outline/header';
import { type Configuration, currentConfiguration } from './constraints/configuration';
import { fileConstraint, headerConstraint, holds, nameConstraint } from './constraints/constraint';
import { nearestConfiguration } from './constraints/nearest-configuration';
import type { FileView } from './files/file-view';
import { pathBelow, splitPath } from './files/paths';
import type { Resolver } from './modules/resolver';
import { Resolvers } from './modules/resolvers';
import { BuildProgram } from './packages/build-program';
import { type Focus, isTestFile } from './packages/folder-build';
import { PatternMatcher } from './packages/patterns';
import { isBelowVendor, walkFolders } from './packages/walk';
import { type BuildTarget, isUnresolved, type LoadedFile, type UnresolvedReason } from './program';
import type { Installation } from './toolchain/installation';

export interface EnvironmentReport {
  /** Such as `go1.27.3`. */
  readonly goVersion: string | undefined;
  readonly goroot: string | undefined;
  readonly target: BuildTarget;
  readonly unresolvedReasons: readonly UnresolvedReason[];
}

/** The workspace as one request sees it. It keeps all that it has read, so do not keep it longer. */
export class Snapshot {
  private found: Resolvers | undefined;
  private readonly configurations: Map<number, Configuration> = new Map();
  private readonly programs: Map<Resolver, Map<string, BuildProgram>> = new Map();

  constructor(
    private readonly view: FileView,
    private readonly folders: readonly string[],
    private readonly findInstallation: () => Installation,
  ) {}

  /** The file in the build that answers for it. */
  load(path: string): LoadedFile | UnresolvedReason {
    const { directory, name } = splitPath(this.view.paths, path);
    const { resolver, location } = this.resolvers.place(directory);
    const folder = this.view.folder(directory, location.immutable);
    const source = folder.source(name);
    if (isUnresolved(source)) return source;

    const current = this.configurationOf(resolver);
    const configuration = nearestConfiguration(current, fileConstraint(this.view.paths, source)) ?? current;
    const programFor = (focus: Focus | undefined): BuildProgram =>
      remember(
        remember(this.programs, resolver, () => new Map<string, BuildProgram>()),
        `${configuration.key} ${focus?.folder} ${focus?.standalone?.name}`,
        () => new BuildProgram(this.resolvers, resolver, configuration, focus),
      );

    const focus = { folder: folder.identity, withTests: isTestFile(name) };
    const program = programFor(focus.withTests ? focus : undefined);
    const build = program.buildOf(location);
    // The program may already know the folder under another spelling.
    const file = build.folder.source(name);
    if (isUnresolved(file)) return file;
    if (!build.standsApart(name, file)) return { file, program };
    const apart = programFor({ ...focus, standalone: { name, file: source } });
    apart.buildOf(location);
    return { file: source, program: apart };
  }

  /** The files that Go's package patterns name, tests included, grouped by folder. It keeps no text. */
  matchPatterns(
    patterns: readonly string[],
    cwd: string,
    { includeExcluded = false }: { readonly includeExcluded?: boolean } = {},
  ): { files: string[] } | UnresolvedReason {
    const matcher = new PatternMatcher(this.resolvers, this.view.paths.resolve(cwd));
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
      if (!isMatched) return { missing: `${pattern} matches no Go files in this build` };
    }
    return { files: [...byFolder.values()].flatMap((files) => [...files].sort()) };
  }

  /** Every Go file under the workspace folders, in any module and any build, each once. */
  *workspaceFiles(): Generator<string> {
    const { view } = this;
    const seen = new Set<string>();
    const enters = (relative: string): boolean =>
      !isBelowVendor(relative) && !/(^|\/)node_modules$/.test(relative);
    for (const root of this.folders) {
      for (const { directory, relative, names } of walkFolders(view, root, { entersModules: true, enters })) {
        const identity = view.child(view.identity(root), relative);
        if (!seen.has(identity)) for (const name of names) yield view.child(directory, name);
        seen.add(identity);
      }
    }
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
    const roots = this.found?.immutableRoots() ?? [];
    return this.view
      .changeableFolders()
      .filter((folder) => roots.every((root) => pathBelow(this.view.paths, root, folder) === undefined));
  }

  /** The Go and the build in use for a file or a folder, by default for the first workspace folder. */
  describeEnvironment(path: string = this.folders[0] ?? ''): EnvironmentReport {
    const { view } = this;
    const isFolder = view.paths.isAbsolute(path) && view.isFolder(path);
    const loaded = isFolder || !path.endsWith('.go') ? undefined : this.load(path);
    const { resolver } = this.resolvers.place(
      isFolder ? view.paths.resolve(path) : splitPath(view.paths, path).directory,
    );
    const { version, goroot, unresolved } = resolver.toolchain;
    const { target } = loaded && !isUnresolved(loaded) ? loaded.program : this.configurationOf(resolver);
    return {
      goVersion: version,
      goroot,
      target,
      unresolvedReasons: [...(unresolved ? [unresolved] : []), ...resolver.unresolvedReasons()],
    };
  }

  private get resolvers(): Resolvers {
    this.found ??= new Resolvers(this.findInstallation(), this.folders);
    return this.found;
  }

  private configurationOf({ toolchain: { release } }: Resolver): Configuration {
    return remember(this.configurations, release, () =>
      currentConfiguration(this.resolvers.installation, release),
    );
  }

  /** A file that cannot be read counts, so that loading it reports why. */
  private isInCurrentBuild(directory: string, name: string): boolean {
    const configuration = this.configurationOf(this.resolvers.place(directory).resolver);
    if (!holds(nameConstraint(name), configuration)) return false;
    const text = this.readText(this.view.child(directory, name));
    return typeof text !== 'string' || holds(headerConstraint(readHeader(text)), configuration);
  }
}
