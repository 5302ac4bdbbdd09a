import type { Pacer } from '../base/cancellation';
import { remember } from '../base/collections';
import type { Snapshot } from '../workspace/snapshot';
import { FileSet } from './index/file-set';
import type { IndexedFile, WordIndex } from './index/word-index';

/** What the requests on one state of the workspace share. */
export class Revision {
  /** By path, and then by key. */
  readonly facts: Map<string, Map<string, unknown>> = new Map();
  private readonly fileSets: Map<string, FileSet> = new Map();

  constructor(
    readonly version: number,
    private readonly words: WordIndex,
  ) {}

  /** The files of the main modules around a folder, or else of the folder alone. */
  async project(snapshot: Snapshot, directory: string, pacer: Pacer): Promise<FileSet> {
    const roots = snapshot.projectRoots(directory);
    const list = function* (): Generator<string> {
      for (const root of roots) yield* snapshot.moduleFiles(root);
    };
    const project = await this.fileSet(`project ${roots.join('\0')}`, list, snapshot, pacer);
    return project.hasFolder(directory) ? project : this.folder(snapshot, directory, pacer);
  }

  folder(snapshot: Snapshot, directory: string, pacer: Pacer): Promise<FileSet> {
    return this.fileSet(`folder ${directory}`, () => snapshot.folderFiles(directory), snapshot, pacer);
  }

  /** The files of every module under the workspace folders. */
  workspace(snapshot: Snapshot, pacer: Pacer): Promise<FileSet> {
    return this.fileSet('workspace', () => snapshot.workspaceFiles(), snapshot, pacer);
  }

  private async fileSet(
    key: string,
    list: () => Iterable<string>,
    snapshot: Snapshot,
    pacer: Pacer,
  ): Promise<FileSet> {
    const known = this.fileSets.get(key);
    if (known) return known;
    const files: IndexedFile[] = [];
    for (const path of list()) {
      if (pacer.isDue) await pacer.yield();
      const file = await this.words.update(snapshot, path, pacer);
      if (file) files.push(file);
    }
    return remember(this.fileSets, key, () => new FileSet(files));
  }
}
