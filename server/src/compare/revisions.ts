// A git revision and the files as they are, each with its own dependencies and toolchain.

import type { Analysis, AnalysisHost, FileContext } from '../analysis/analysis';
import type { Pacer } from '../base/cancellation';
import { readRevision } from '../workspace/git/revision';
import { isUnresolved } from '../workspace/program';

export interface RevisionChoice {
  /** Any folder of the repository. */
  readonly folder: string;
  /** As git takes it, such as `HEAD` or `origin/main`. */
  readonly name: string;
}

export interface Revisions {
  readonly name: string;
  readonly before: Analysis;
  readonly after: Analysis;
  /** The Go files and module files that may differ. All others are the same on both sides. */
  readonly changedPaths: ReadonlySet<string>;
}

/** The changed files of each side. */
export interface ChangedFiles {
  readonly before: readonly FileContext[];
  readonly after: readonly FileContext[];
}

/** Throws `RevisionError`. */
export async function openRevisions(
  host: AnalysisHost,
  choice: RevisionChoice,
  pacer: Pacer,
): Promise<Revisions> {
  const { workspace } = host;
  const revision = await readRevision(workspace.fileSystem, workspace.environment, choice, pacer);
  const before = host.withFileSystem(revision.fileSystem).analysis(pacer);
  const after = host.analysis(pacer);
  const edited = workspace
    .openPaths()
    .filter((path) => after.snapshot.readText(path) !== before.snapshot.readText(path));
  return { name: choice.name, before, after, changedPaths: new Set([...revision.changedPaths, ...edited]) };
}

/** The files of a folder that the current build takes, tests included. */
export function buildFilesIn({ snapshot }: Analysis, folder: string): string[] {
  const matched = folder === '' ? undefined : snapshot.matchPatterns(['.'], folder);
  return !matched || isUnresolved(matched) ? [] : matched.files;
}

/** The changed Go files that the current build takes on one side. */
export function changedFilesOf({ changedPaths }: Revisions, side: Analysis): string[] {
  const goFiles = [...changedPaths].filter((path) => path.endsWith('.go'));
  const folders = new Set(goFiles.map((path) => side.snapshot.folderOf(path)));
  return [...folders]
    .flatMap((folder) => buildFilesIn(side, folder))
    .filter((path) => changedPaths.has(path));
}

/** Loads the files that can be read. */
export async function loadAll(side: Analysis, paths: readonly string[]): Promise<FileContext[]> {
  const contexts: FileContext[] = [];
  for (const path of paths) {
    await side.pacer.yield();
    const context = side.load(path);
    if (!isUnresolved(context)) contexts.push(context);
  }
  return contexts;
}
