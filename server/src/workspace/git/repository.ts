// What is read from a git repository. Every failure names the command that fixes it.

import { type UnresolvedReason, unresolvedText } from '../program';
import type { Environment } from '../toolchain/installation';
import { type GitCommand, type GitResult, runGit } from './git-process';

/** Why two revisions cannot be compared. The message is for the user. */
export class RevisionError extends Error {
  constructor(reason: UnresolvedReason) {
    super(unresolvedText(reason));
  }
}

export interface TreeEntry {
  readonly kind: 'file' | 'link' | 'submodule';
  readonly id: string;
}

export interface WorkingFiles {
  /** The paths that are tracked, or are untracked and not ignored. */
  readonly listed: ReadonlySet<string>;
  /** Those that a sparse checkout leaves out. */
  readonly skipped: ReadonlySet<string>;
}

const KINDS: Readonly<Record<string, TreeEntry['kind']>> = { '120000': 'link', '160000': 'submodule' };

/** Paths are relative to `root`, with slashes. */
export class Repository {
  private constructor(
    /** The top of the working tree, with its symbolic links resolved. */
    readonly root: string,
    private readonly isShallow: boolean,
    readonly environment: Environment,
  ) {}

  static async around(folder: string, environment: Environment): Promise<Repository> {
    const result = await runGit(folder, environment, [
      'rev-parse',
      '--is-shallow-repository',
      '--show-toplevel',
    ]);
    if (result.errorText.includes('not a git repository')) {
      const remedy = 'run "git init" and commit the files to compare with';
      throw new RevisionError({ missing: `${folder} is not in a git repository`, remedy });
    }
    const [, shallow, root = ''] = /^(\w+)\n(.*)\n$/s.exec(outputOf(result).toString()) ?? [];
    return new Repository(root, shallow === 'true', environment);
  }

  /** The id of the commit that a name such as `HEAD~2` or `v1.4.0` stands for. */
  async commitNamed(name: string): Promise<string> {
    const id = await this.objectNamed(name);
    const commit = id && (await this.objectNamed(`${id}^{commit}`));
    if (!commit) throw new RevisionError(this.unknownRevision(name));
    return commit;
  }

  async treeOf(commit: string): Promise<Map<string, TreeEntry>> {
    const result = await this.run(['ls-tree', '-r', '-z', '--full-tree', commit]);
    if (result.status !== 0) throw missingObjects(commit);
    const entries = new Map<string, TreeEntry>();
    for (const record of recordsOf(result)) {
      const tab = record.indexOf('\t');
      const [mode = '', , id = ''] = record.slice(0, tab).split(' ');
      entries.set(record.slice(tab + 1), { kind: KINDS[mode] ?? 'file', id });
    }
    return entries;
  }

  async workingFiles(): Promise<WorkingFiles> {
    const records = recordsOf(
      await this.run(['ls-files', '-z', '-t', '--cached', '--others', '--exclude-standard']),
    );
    const pathsOf = (tagged: readonly string[]): Set<string> => new Set(tagged.map((each) => each.slice(2)));
    return { listed: pathsOf(records), skipped: pathsOf(records.filter((each) => each.startsWith('S'))) };
  }

  /** Reads blobs of `commit` with one process. */
  async blobs(commit: string, ids: readonly string[]): Promise<Map<string, Buffer>> {
    const blobs = new Map<string, Buffer>();
    if (ids.length === 0) return blobs;
    const { output } = await this.run(['cat-file', '--batch'], `${ids.join('\n')}\n`);
    let at = 0;
    for (const id of ids) {
      const start = output.indexOf('\n', at) + 1;
      const [, type, size] = output.toString('latin1', at, start).split(' ');
      const end = start + Number(size);
      if (type !== 'blob' || end >= output.length) throw missingObjects(commit);
      blobs.set(id, output.subarray(start, end));
      at = end + 1;
    }
    return blobs;
  }

  /** The name goes to git as input, where it cannot be taken for an option. */
  private async objectNamed(name: string): Promise<string | undefined> {
    if (/[\0\r\n]/.test(name)) return undefined;
    const { output } = await this.run(['cat-file', '--batch-check'], `${name}\n`);
    return /^([\da-f]{40,}) \w+ \d+\n$/.exec(output.toString())?.[1];
  }

  private unknownRevision(name: string): UnresolvedReason {
    if (name === 'HEAD') return { missing: `${this.root} has no commit yet`, remedy: 'run "git commit"' };
    const missing = `unknown revision ${JSON.stringify(name)}`;
    // A clone of one branch fetches no other unless it is named.
    const branch = /^origin\/(\w[\w./-]*)/.exec(name)?.[1];
    const source = branch ? ` origin ${branch}:refs/remotes/origin/${branch}` : ' --tags';
    return this.isShallow
      ? {
          missing: `${missing} in the shallow clone ${this.root}`,
          remedy: `run "git fetch --unshallow${source}"`,
        }
      : {
          missing: `${missing} in ${this.root}`,
          remedy: `run "git fetch${source}", or pick one from "git log --oneline --all"`,
        };
  }

  private run(args: readonly [GitCommand, ...string[]], input?: string): Promise<GitResult> {
    return runGit(this.root, this.environment, args, input);
  }
}

/** The branches, the remote branches and the tags of the repository around a folder. */
export async function referenceNames(folder: string, environment: Environment): Promise<string[]> {
  const { output } = await runGit(folder, environment, [
    'rev-parse',
    '--symbolic',
    '--branches',
    '--remotes',
    '--tags',
  ]);
  return output.toString().split('\n').filter(Boolean);
}

function missingObjects(commit: string): RevisionError {
  return new RevisionError({
    missing: `this clone lacks files of commit ${commit.slice(0, 12)}`,
    remedy: 'run "git fetch --refetch --no-filter"',
  });
}

function outputOf({ status, output, errorText }: GitResult): Buffer {
  if (status === 0) return output;
  if (status === undefined) {
    throw new RevisionError({
      missing: `git cannot be run (${errorText})`,
      remedy: 'install git and put it on PATH',
    });
  }
  throw new RevisionError({ missing: `git failed: ${errorText.replace(/\s+/g, ' ')}` });
}

function recordsOf(result: GitResult): string[] {
  return outputOf(result).toString().split('\0').slice(0, -1);
}
