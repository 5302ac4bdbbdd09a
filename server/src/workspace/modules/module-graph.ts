import { type ModuleFile, type ModuleVersion, raiseVersion, versionKey } from '../files/module-file';
import { DEFAULT_LANGUAGE_VERSION, releaseOf } from '../toolchain/go-version';
import type { Installation } from '../toolchain/installation';
import { type MainModules, moduleRootAt } from './main-modules';
import { cachedModuleFile } from './module-cache';

/** Where a module's files come from, after replacement. */
export type ModuleSource = { readonly directory: string } | ModuleVersion;

interface SelectedVersions {
  readonly versions: ReadonlyMap<string, string>;
  /** The main files that it was made from. */
  readonly mainFiles: readonly ModuleFile[];
  /** The other go.mod files that can change: those in folders, and those not yet downloaded. */
  readonly unsettled: ReadonlyMap<ModuleVersion, ModuleFile | undefined>;
}

/** Lives as long as the parsed go.mod or go.work does. */
const selections: WeakMap<ModuleFile, SelectedVersions> = new WeakMap();

/** From 1.17 a go.mod lists all that its packages need, so Go does not load the requirements of its requirements. */
function isPruned(file: ModuleFile): boolean {
  return (releaseOf(file.go) ?? DEFAULT_LANGUAGE_VERSION) >= 17;
}

/** Which version of each module a build uses, and where it comes from. */
export class ModuleGraph {
  private selection: SelectedVersions | undefined;

  constructor(
    private readonly installation: Installation,
    private readonly main: MainModules,
  ) {}

  /** Minimal version selection over the whole graph. It reads many go.mod files, so ask `listed` first. */
  get selected(): ReadonlyMap<string, string> {
    if (!this.selection) {
      const known = selections.get(this.main.top.file);
      this.selection = known && this.isCurrent(known) ? known : this.select();
      selections.set(this.main.top.file, this.selection);
    }
    return this.selection.versions;
  }

  /** Go refuses a lone go.mod whose versions are not the selected ones. In a go.work they may be raised. */
  get listed(): ReadonlyMap<string, string> {
    return this.main.isWorkspace ? this.selected : this.main.top.file.requires;
  }

  sourceOf(module: ModuleVersion): ModuleSource {
    const { view } = this.installation;
    for (const { directory, file } of [this.main.top, ...this.main.modules]) {
      const replacement = file.replaces.get(versionKey(module)) ?? file.replaces.get(module.path);
      if (replacement?.version) return { path: replacement.path, version: replacement.version };
      // A downloaded module comes without the folders around it.
      if (replacement && !this.main.isCached)
        return { directory: view.folderNamedIn(directory, replacement.path) };
    }
    return module;
  }

  fileOf(source: ModuleSource): ModuleFile | undefined {
    if ('directory' in source) return moduleRootAt(this.installation.view, source.directory)?.file;
    return cachedModuleFile(this.installation, source);
  }

  private isCurrent({ mainFiles, unsettled }: SelectedVersions): boolean {
    const { modules } = this.main;
    return (
      mainFiles.length === modules.length &&
      modules.every(({ file }, index) => file === mainFiles[index]) &&
      [...unsettled].every(([module, file]) => this.fileOf(this.sourceOf(module)) === file)
    );
  }

  private requirementsOf(file: ModuleFile): ModuleVersion[] {
    return [...file.requires]
      .map(([path, version]) => ({ path, version }))
      .filter((module) => !this.main.modules.some((main) => main.file.excludes.has(versionKey(module))));
  }

  private select(): SelectedVersions {
    const mainFiles = this.main.modules.map((module) => module.file);
    const versions = new Map<string, string>();
    const unsettled = new Map<ModuleVersion, ModuleFile | undefined>();
    const seen = new Set<string>();
    const queue: { module: ModuleVersion; isDeep: boolean }[] = [];
    const enqueue = (module: ModuleVersion, isDeep: boolean): void => {
      const key = `${versionKey(module)} ${isDeep}`;
      if (!seen.has(key)) queue.push({ module, isDeep });
      seen.add(key);
      raiseVersion(versions, module);
    };

    const read = (module: ModuleVersion): ModuleFile | undefined => {
      const source = this.sourceOf(module);
      const file = this.fileOf(source);
      if (!file || 'directory' in source) unsettled.set(module, file);
      return file;
    };

    const raised = new Set<string>();
    const direct: ModuleVersion[] = [];
    for (let tops = mainFiles; tops.length > 0; ) {
      for (const file of tops) {
        for (const module of this.requirementsOf(file)) {
          direct.push(module);
          enqueue(module, !isPruned(file));
        }
      }
      for (let next = queue.pop(); next; next = queue.pop()) {
        const file = read(next.module);
        if (!file) continue;
        for (const required of this.requirementsOf(file)) {
          if (next.isDeep || !isPruned(file)) enqueue(required, true);
          else raiseVersion(versions, required);
        }
      }
      // In a go.work, a direct requirement that another module has raised is read like a main module.
      tops = [];
      for (const { path, version } of this.main.isWorkspace ? direct : []) {
        const module = { path, version: versions.get(path) ?? version };
        if (module.version === version || raised.has(versionKey(module))) continue;
        raised.add(versionKey(module));
        const file = read(module);
        if (file) tops.push(file);
      }
    }
    return { versions, mainFiles, unsettled };
  }
}
