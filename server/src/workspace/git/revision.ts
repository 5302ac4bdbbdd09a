// A git revision as a file system. The working files are compared with it by their hashes, since
// `git diff` and `git status` run the repository's filters, and may rewrite its index.

import type { Pacer } from '../../base/cancellation';
import type { FileSystem } from '../../base/file-system';
import { pathBelow } from '../files/paths';
import type { Environment } from '../toolchain/installation';
import { type OverlayEntry, OverlayFileSystem } from './overlay-file-system';
import { Repository, type TreeEntry } from './repository';

export interface GitRevision {
  /** Files outside the repository, and those that git ignores, are the disk's. */
  readonly fileSystem: FileSystem;
  /** The Go files and module files that were added, deleted or edited since. */
  readonly changedPaths: readonly string[];
}

const MODULE_FILE = /(\.mod|\.work|(^|[/\\])vendor[/\\]modules\.txt)$/;

/** Whether the file has a say in which dependencies and toolchain a build uses. */
export function isModuleFile(path: string): boolean {
  return MODULE_FILE.test(path);
}

function isBuildInput(path: string): boolean {
  return path.endsWith('.go') || isModuleFile(path);
}

/** Reads a revision of the repository around `folder`. Throws `RevisionError`. */
export async function readRevision(
  disk: FileSystem,
  environment: Environment,
  { folder, name }: { readonly folder: string; readonly name: string },
  pacer: Pacer,
): Promise<GitRevision> {
  const repository = await Repository.around(folder, environment);
  const commit = await repository.commitNamed(name);
  const reader = new RevisionReader(disk, pacer);
  await reader.read(repository, commit);
  const fileSystem = new OverlayFileSystem(disk, reader.entries, commit);

  const edited = new Set([...reader.entries].filter(([, { kind }]) => kind !== 'link').map(([path]) => path));
  const differs = (link: string): boolean => {
    const target = disk.realPath(link);
    return target !== fileSystem.realPath(link) || edited.has(target ?? '');
  };
  const links = [...reader.entries.keys()].filter((path) => !edited.has(path) && isBuildInput(path));
  const realFolder = disk.realPath(folder) ?? folder;
  // The user's spelling of the folder, which may pass through a link, is the one that the workspace knows.
  const changedPaths = [...edited, ...links.filter(differs)].map((path) => {
    const relative = pathBelow(disk.paths, realFolder, path);
    return relative === undefined ? path : disk.paths.join(folder, relative);
  });
  return { fileSystem, changedPaths };
}

/** Collects how a commit differs from the disk, through its submodules too. */
class RevisionReader {
  readonly entries: Map<string, OverlayEntry> = new Map();

  constructor(
    private readonly disk: FileSystem,
    private readonly pacer: Pacer,
  ) {}

  async read(repository: Repository, commit: string): Promise<void> {
    const { disk, entries } = this;
    const [tree, { listed, skipped }] = await Promise.all([
      repository.treeOf(commit),
      repository.workingFiles(),
    ]);
    const root = disk.realPath(repository.root) ?? repository.root;
    const absolute = (relative: string): string => disk.paths.join(root, relative);

    const wanted = new Map<string, TreeEntry>();
    for (const [relative, entry] of tree) {
      if (entry.kind === 'file' && !isBuildInput(relative)) continue;
      const path = absolute(relative);
      if (skipped.has(relative) && !disk.status(path)) continue;
      if (entry.kind === 'submodule') await this.readSubmodule(repository, path, entry.id);
      else if (entry.kind === 'link' || !(await this.hasContents(path, entry.id))) wanted.set(path, entry);
      if (this.pacer.isDue) await this.pacer.yield();
    }
    const blobs = await repository.blobs(commit, [...new Set([...wanted.values()].map(({ id }) => id))]);
    for (const [path, { kind, id }] of wanted) {
      const bytes = blobs.get(id) ?? Buffer.of();
      entries.set(
        path,
        kind === 'link' ? { kind, target: bytes.toString() } : { kind: 'file', bytes, stamp: id },
      );
    }
    for (const relative of listed) {
      if (!tree.has(relative) && isBuildInput(relative)) entries.set(absolute(relative), { kind: 'absent' });
    }
    // A vendor folder that git ignores was made for today's requirements. Without its list, Go passes over it.
    for (const path of wanted.keys()) {
      const list = disk.paths.join(disk.paths.dirname(path), 'vendor', 'modules.txt');
      const isIgnored =
        isModuleFile(path) && disk.status(list) && !tree.has(pathBelow(disk.paths, root, list) ?? '');
      if (isIgnored) entries.set(list, { kind: 'absent' });
    }
  }

  /** One that is not checked out is empty on both sides. */
  private async readSubmodule(outer: Repository, path: string, commit: string): Promise<void> {
    if (!this.disk.status(this.disk.paths.join(path, '.git'))) return;
    const repository = await Repository.around(path, outer.environment);
    await this.read(repository, await repository.commitNamed(commit));
  }

  /** Whether the file is the blob, as it is or as git checks it out with CRLF. */
  private async hasContents(path: string, id: string): Promise<boolean> {
    // Loading this module costs start-up time.
    const { createHash } = await import('node:crypto');
    const isBlob = (bytes: Buffer): boolean =>
      createHash(id.length > 40 ? 'sha256' : 'sha1')
        .update(`blob ${bytes.length}\0`)
        .update(bytes)
        .digest('hex') === id;
    // Reading a pipe would block.
    if (this.disk.status(path)?.kind !== 'file') return false;
    try {
      const bytes = this.disk.read(path);
      return (
        isBlob(bytes) || isBlob(Buffer.from(bytes.toString('latin1').replaceAll('\r\n', '\n'), 'latin1'))
      );
    } catch {
      // Whoever needs the file reports that it cannot be read.
      return false;
    }
  }
}
