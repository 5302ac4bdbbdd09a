import { remember } from '../base/collections';
import type { FileSystem } from '../base/file-system';
import type { OpenBuffer } from './files/buffers';
import { Buffers } from './files/buffers';
import { FileCache } from './files/file-cache';
import { FileView } from './files/file-view';
import { identityOf, splitPath } from './files/paths';
import { TextCache } from './files/text-cache';
import { Snapshot } from './snapshot';
import { runGoEnv } from './toolchain/go-env';
import { type BuildOptions, type Environment, Installation } from './toolchain/installation';

export type { BuildOptions };

export interface WorkspaceOptions {
  readonly fileSystem: FileSystem;
  readonly environment: Environment;
  readonly settings?: BuildOptions;
  /** Characters of skimmed dependencies to keep. By default all are kept, which is quicker. */
  readonly textBudget?: number;
}

/** All that another process needs to see the same workspace, as plain data. */
export interface WorkspaceState {
  readonly settings: BuildOptions;
  readonly folders: readonly string[];
  readonly isTrusted: boolean;
  readonly askedOfGo: Environment;
  readonly buffers: readonly (readonly [path: string, text: string, stamp: string])[];
}

/** The variables that bear on loading, other than by deciding which Go is found. */
const LOADING_VARIABLE = /^(GO|CGO_|CC$|HOME$|USERPROFILE$|APPDATA$|XDG_CONFIG_HOME$)/i;

/** Counted across workspaces, since forks share a cache that trusts a buffer's stamp. So do the states of another process. */
let bufferEdits = 0;

/** The user's folders, buffers and settings as they change. Requests go to a snapshot. */
export class Workspace {
  /** Grows with each change of the buffers, folders or settings. */
  version = 0;
  readonly fileSystem: FileSystem;
  readonly environment: Environment;
  private readonly cache: FileCache;
  private readonly commands: Map<string, string> = new Map();
  private settings: BuildOptions;
  private folders: readonly string[] = [];
  private buffers: Buffers = new Buffers();
  /** Whether programs may be run for it, and its own settings may name them. */
  isTrusted = true;

  private askedOfGo: Environment = {};
  private asking: Promise<void> | undefined;

  constructor({ fileSystem, environment, settings = {}, textBudget }: WorkspaceOptions, cache?: FileCache) {
    this.cache = cache ?? new FileCache(textBudget === undefined ? undefined : new TextCache(textBudget));
    this.fileSystem = fileSystem;
    // Each look into process.env is a call out of JavaScript.
    this.environment = { ...environment };
    this.settings = settings;
  }

  configure(settings: BuildOptions): void {
    this.version++;
    if (JSON.stringify(settings.goTools) !== JSON.stringify(this.settings.goTools)) {
      this.askedOfGo = {};
      this.asking = undefined;
    }
    this.settings = settings;
  }

  /** The workspace folders. On the command line, the working folder. */
  setFolders(paths: readonly string[]): void {
    this.version++;
    this.folders = paths.map((path) => this.fileSystem.paths.resolve(path));
  }

  /** A path that is not absolute names an untitled buffer. */
  setBuffer(path: string, text: string): void {
    this.setBuffers([[path, text]]);
  }

  private setBuffers(texts: Iterable<readonly [path: string, text: string, stamp?: string]>): void {
    const { fileSystem } = this;
    const identities = new Map<string, string>();
    this.version++;
    this.buffers = this.buffers.with(
      Array.from(
        texts,
        ([path, text, stamp = `buffer ${process.pid} ${++bufferEdits}`]): [string, OpenBuffer] => {
          const { directory, name } = splitPath(fileSystem.paths, path);
          const folderIdentity = remember(identities, directory, () => identityOf(fileSystem, directory));
          return [path, { directory, folderIdentity, name, text, stamp }];
        },
      ),
    );
  }

  closeBuffer(path: string): void {
    this.version++;
    this.buffers = this.buffers.without(path);
  }

  /** Only where no checker on it or on a fork is in use. */
  forgetBodies(): void {
    this.cache.forgetBodies();
  }

  openPaths(): string[] {
    return [...this.buffers.byPath.keys()];
  }

  /** The workspace as it would be with these texts, by path. It shares what was read, and changes nothing here. */
  fork(texts: ReadonlyMap<string, string>): Workspace {
    const fork = this.withFileSystem(this.fileSystem);
    fork.buffers = this.buffers;
    fork.setBuffers(texts);
    return fork;
  }

  /** The same folders and settings on other files, without the buffers. Files with equal stamps are shared. */
  withFileSystem(fileSystem: FileSystem): Workspace {
    const { environment, settings, cache } = this;
    const fork = new Workspace({ fileSystem, environment, settings }, cache);
    fork.folders = this.folders;
    fork.askedOfGo = this.askedOfGo;
    fork.isTrusted = this.isTrusted;
    return fork;
  }

  get state(): WorkspaceState {
    const { settings, folders, isTrusted, askedOfGo } = this;
    const buffers = [...this.buffers.byPath].map(([path, { text, stamp }]) => [path, text, stamp] as const);
    return { settings, folders, isTrusted, askedOfGo, buffers };
  }

  restore({ settings, folders, isTrusted, askedOfGo, buffers }: WorkspaceState): void {
    this.configure(settings);
    this.setFolders(folders);
    this.isTrusted = isTrusted;
    this.askedOfGo = askedOfGo;
    this.buffers = new Buffers();
    this.setBuffers(buffers);
  }

  /** Equal where two workspaces read the same files in the same way. */
  get fingerprint(): string {
    const variables = Object.entries(this.environment).filter(([name]) => LOADING_VARIABLE.test(name));
    return JSON.stringify([this.settings, this.folders, this.isTrusted, this.askedOfGo, variables.sort()]);
  }

  snapshot(): Snapshot {
    const { settings } = this;
    const view = new FileView(this.fileSystem, this.cache, this.buffers);
    return new Snapshot(view, this.folders, (project) =>
      this.findInstallation(view, this.withProjectOptions(settings, project)),
    );
  }

  /**
   * Runs `go env` where the location of `go` does not reveal GOROOT, once for each choice of Go tools. Tells
   * whether this call has run it.
   */
  async askGo({ trusted }: { readonly trusted: boolean } = { trusted: this.isTrusted }): Promise<boolean> {
    this.isTrusted = trusted;
    if (!trusted || this.settings.goroot) return false;
    if (this.asking) return this.asking.then(() => false);
    const installation = this.findInstallation(
      new FileView(this.fileSystem, this.cache, this.buffers),
      this.settings,
    );
    const command = installation.goroot ? undefined : installation.goCommand;
    if (!command) return false;
    const asking = runGoEnv(command, installation.environment, this.folders[0]).then((answer) => {
      // The settings may have changed meanwhile.
      if (this.asking !== asking) return;
      this.askedOfGo = answer;
      this.version++;
    });
    this.asking = asking;
    return asking.then(() => true);
  }

  /** What the user has set wins over `.embedsight.json`, whose GOROOT counts only in a trusted workspace. */
  private withProjectOptions(settings: BuildOptions, project: BuildOptions): BuildOptions {
    const hasTags =
      settings.tags?.length || settings.goTools?.flags?.some((flag) => flag.startsWith('-tags='));
    return {
      ...settings,
      tags: hasTags ? settings.tags : project.tags,
      goos: settings.goos || project.goos,
      goarch: settings.goarch || project.goarch,
      goroot: settings.goroot || (this.isTrusted ? project.goroot : undefined),
    };
  }

  private findInstallation(view: FileView, settings: BuildOptions): Installation {
    return new Installation(view, this.environment, settings, this.askedOfGo, this.commands);
  }
}
