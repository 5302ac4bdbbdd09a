// The silent changes of all workspace folders, a repository at a time.

import type { Severities } from '../../../shared/severities';
import type { AnalysisHost } from '../analysis/analysis';
import type { Pacer } from '../base/cancellation';
import { append, remember } from '../base/collections';
import { pathBelow } from '../workspace/files/paths';
import { RevisionError, referenceNames } from '../workspace/git/repository';
import { unresolvedText } from '../workspace/program';
import type { Workspace } from '../workspace/workspace';
import type { ChangeDiagnostic } from './findings/change-diagnostics';
import { buildFilesIn, openRevisions } from './revisions';
import { silentChanges } from './silent-changes';

export interface WorkspaceChanges {
  readonly diagnostics: readonly ChangeDiagnostic[];
  /** What could not be compared and what fixes it, one sentence each. */
  readonly problems: readonly string[];
  /** False where no repository could be compared with the revision. */
  readonly isCompared: boolean;
}

/** The folders with Go files, by the top of their working tree. It starts no git. */
function foldersByRepository(workspace: Workspace): Map<string, string[]> {
  const { fileSystem } = workspace;
  const { paths } = fileSystem;
  const snapshot = workspace.snapshot();
  const isTop = (folder: string): boolean => fileSystem.status(paths.join(folder, '.git')) !== undefined;
  const tops = new Map<string, string | null>();
  const topOf = (folder: string): string | null =>
    remember(tops, folder, () =>
      isTop(folder) ? folder : paths.dirname(folder) === folder ? null : topOf(paths.dirname(folder)),
    );
  const groups = new Map<string, string[]>();
  for (const folder of new Set([...snapshot.workspaceFiles()].map((path) => snapshot.folderOf(path)))) {
    const [root = folder] = snapshot
      .projectRoots(folder)
      .filter((each) => pathBelow(paths, each, folder) !== undefined);
    // A submodule within a module is compared as the outer repository records it. A link may lead into a repository.
    const top = topOf(root) ?? topOf(folder) ?? (topOf(fileSystem.realPath(root) ?? root) && root);
    if (top) append(groups, top, folder);
  }
  return groups;
}

export async function workspaceChanges(
  host: AnalysisHost,
  name: string,
  chosen: Severities,
  pacer: Pacer,
): Promise<WorkspaceChanges> {
  const repositories = foldersByRepository(host.workspace);
  const diagnostics: ChangeDiagnostic[] = [];
  const problems = new Set<string>();
  let isCompared = false;
  if (repositories.size === 0)
    problems.add(
      'no Go file of the workspace is in a git repository; run "git init" and commit the files to compare with',
    );
  for (const [folder, folders] of repositories) {
    try {
      const revisions = await openRevisions(host, { folder, name }, pacer);
      const files: string[] = [];
      for (const each of folders) {
        await pacer.yield();
        files.push(...buildFilesIn(revisions.after, each));
      }
      const found = await silentChanges(revisions, files, chosen);
      isCompared = true;
      diagnostics.push(...found.diagnostics);
      for (const [file, omission] of found.omissions) {
        problems.add(
          omission.kind === 'environment'
            ? unresolvedText(omission.unresolved)
            : `${file.path} is not compared in full: ${omission.reason}`,
        );
      }
    } catch (error) {
      if (!(error instanceof RevisionError)) throw error;
      problems.add(error.message);
    }
  }
  return { diagnostics, problems: [...problems], isCompared };
}

/** The branches and tags to offer. A repository that git refuses has none. */
export async function revisionNames(workspace: Workspace): Promise<string[]> {
  const names = new Set<string>();
  for (const folder of foldersByRepository(workspace).keys())
    for (const name of await referenceNames(folder, workspace.environment)) names.add(name);
  return [...names];
}
