// The packages that the user's code imports, directly or not, as each revision resolves them.

import type { FileContext } from '../../analysis/analysis';
import { append } from '../../base/collections';
import { readHeader } from '../../syntax/outline/header';
import { RevisionError } from '../../workspace/git/repository';
import { isModuleFile } from '../../workspace/git/revision';
import type { Package, UnresolvedReason } from '../../workspace/program';
import { isUnresolved } from '../../workspace/program';
import type { EnvironmentReport } from '../../workspace/snapshot';
import type { Revisions } from '../revisions';
import { buildFilesIn, loadAll } from '../revisions';

/** A package outside the compared files, through one of its files on each side. */
export interface DependencyPair {
  readonly before: FileContext;
  readonly after: FileContext;
}

export interface Dependencies {
  /** Empty where no dependency can have changed. */
  readonly pairs: readonly DependencyPair[];
  /** Such as `go1.26.2 to go1.27.0`, where the toolchain is another. */
  readonly toolchains: string | undefined;
}

const NOT_DOWNLOADED = /^module (\S+) (\S+) is not downloaded$/;

/** Throws `RevisionError` where a version or toolchain that only one side has is not on the machine. */
export async function pairDependencies(
  revisions: Revisions,
  files: readonly string[],
): Promise<Dependencies> {
  const { after, changedPaths } = revisions;
  const rootsOf = (folder: string): string => after.snapshot.projectRoots(folder).join('\0');
  const folders = groupBy(files, (path) => after.snapshot.folderOf(path));
  const changed = [...changedPaths].filter((path) => after.snapshot.folderOf(path) !== '');
  const outside = changed.filter((path) => isModuleFile(path) || !folders.has(after.snapshot.folderOf(path)));
  if (outside.length === 0) return { pairs: [], toolchains: undefined };

  const followsModules = outside.some((path) => isModuleFile(path) || /[/\\]vendor[/\\]/.test(path));
  const walk = new ImportWalk(revisions, new Set(folders.keys()), followsModules);
  for (const project of groupBy([...folders], ([folder]) => rootsOf(folder)).values())
    await walk.start(project.flatMap(([, paths]) => paths));
  return walk;
}

class ImportWalk implements Dependencies {
  readonly pairs: DependencyPair[] = [];
  toolchains: string | undefined;

  /** Unless it `followsModules`, it stays in the folders of main modules and of their replacements. */
  constructor(
    private readonly revisions: Revisions,
    private readonly ownFolders: ReadonlySet<string>,
    private readonly followsModules: boolean,
  ) {}

  /** Walks from files that share their requirements. */
  async start(files: readonly string[]): Promise<void> {
    const { before, after, changedPaths } = this.revisions;
    const surviving = files.find((path) => before.snapshot.stampOf(path) !== undefined) ?? files[0] ?? '';
    const [earlier] = await loadAll(before, [
      surviving,
      ...buildFilesIn(before, before.snapshot.folderOf(surviving)).slice(0, 1),
    ]);
    const [later] = await loadAll(after, [surviving]);
    if (!earlier || !later) return;
    const root = { before: earlier, after: later };
    const toolchains = this.compareToolchains(root);
    this.toolchains ??= toolchains;

    const imports = new Set<string>();
    for (const path of files) {
      if (after.pacer.isDue) await after.pacer.yield();
      // What the old code alone imports is needed too, for the old types.
      for (const { snapshot } of changedPaths.has(path) ? [after, before] : [after]) {
        const text = snapshot.readText(path);
        if (typeof text === 'string') for (const spec of readHeader(text).imports) imports.add(spec.path);
      }
    }
    const seen = new Set<Package>();
    const pending = [{ from: root, imports }];
    for (const { from, imports: paths } of pending) {
      for (const path of paths) {
        await after.pacer.yield();
        const [old, now] = [from.before, from.after].map(({ checker, file }) =>
          checker.program.resolveImport(file, path),
        );
        if (!old || !now) continue;
        this.requireBoth(root, old, now);
        if (isUnresolved(old) || isUnresolved(now) || seen.has(now)) continue;
        if (old.directory === now.directory && this.ownFolders.has(now.directory)) continue;
        seen.add(now);
        if (now.origin === 'standard' ? !toolchains : now.origin !== 'workspace' && !this.followsModules)
          continue;
        const [[oldFile], [nowFile]] = [old.files, now.files];
        if (!oldFile || !nowFile) continue;
        const pair = { before: { ...earlier, file: oldFile }, after: { ...later, file: nowFile } };
        this.pairs.push(pair);
        // What one side alone imports is read only if a compared type needs it.
        const kept = new Set(importsOf(old));
        pending.push({ from: pair, imports: new Set(importsOf(now).filter((each) => kept.has(each))) });
      }
    }
  }

  private compareToolchains({ before, after }: DependencyPair): string | undefined {
    const [old, now] = [environmentOf(before), environmentOf(after)];
    const lacking = before.checker.program.toolchainMismatch;
    if (lacking && lacking.missing !== after.checker.program.toolchainMismatch?.missing) {
      const wanted = /^toolchain (\S+) is not downloaded$/.exec(lacking.missing)?.[1];
      throw new RevisionError({
        missing: `in ${this.revisions.name}, ${lacking.missing}`,
        remedy: wanted ? `run "GOTOOLCHAIN=${wanted} go version"` : lacking.remedy,
      });
    }
    return old.goroot === now.goroot ? undefined : `${old.goVersion} to ${now.goVersion}`;
  }

  /** A module that both sides lack has not changed, and matters only if a compared type needs it. */
  private requireBoth(
    root: DependencyPair,
    old: Package | UnresolvedReason,
    now: Package | UnresolvedReason,
  ): void {
    const [oldModule, nowModule] = [old, now].map((each) =>
      isUnresolved(each) ? missingModule(each) : undefined,
    );
    if (oldModule === nowModule) return;
    if (nowModule && isUnresolved(now)) throw new RevisionError(now);
    if (!oldModule) return;
    // One command for all that is lacking, since a missing module hides what it imports.
    const lackingIn = (side: FileContext): string[] =>
      environmentOf(side).unresolvedReasons.flatMap((reason) => missingModule(reason) ?? []);
    const current = new Set(lackingIn(root.after));
    const modules = new Set([oldModule, ...lackingIn(root.before).filter((each) => !current.has(each))]);
    throw missingModulesError(this.revisions.name, [...modules]);
  }
}

/** Each module is `path@version`. The first is the one that was needed. */
export function missingModulesError(revision: string, modules: readonly string[]): RevisionError {
  return new RevisionError({
    missing: `${revision} needs ${modules[0]?.replace('@', ' ')}, which is not in the module cache`,
    remedy: `run "go mod download ${modules.join(' ')}"`,
  });
}

function importsOf({ files }: Package): string[] {
  return files.flatMap(({ header }) => header.imports.map(({ path }) => path));
}

function environmentOf({ analysis, file }: FileContext): EnvironmentReport {
  return analysis.snapshot.describeEnvironment(file.path);
}

/** `path@version`, where the reason is a module that is not in the cache. */
export function missingModule({ missing }: UnresolvedReason): string | undefined {
  return NOT_DOWNLOADED.exec(missing)?.slice(1).join('@');
}

function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) append(groups, keyOf(item), item);
  return groups;
}
