import type { LRUCache } from 'lru-cache';
import type { Pacer } from '../base/cancellation';
import { remember } from '../base/collections';
import type { Snapshot } from '../workspace/snapshot';
import type { StoredFact } from './cache/fact-store';
import { createFactStore } from './cache/fact-store';
import { FileSet, fileSetName, filesOfSet } from './index/file-set';
import type { IndexedFile, WordIndex } from './index/word-index';

/** What the requests on one state of the workspace share. */
export class Revision {
  /** In milliseconds since the epoch. */
  readonly startedAt: number = Date.now();
  readonly facts: LRUCache<string, StoredFact>;
  private readonly fileSets: Map<string, FileSet> = new Map();

  constructor(
    readonly version: number,
    private readonly words: WordIndex,
    factBudget: number,
  ) {
    this.facts = createFactStore(factBudget);
  }

  /** The files of the main modules around a folder, or else of the folder alone. */
  async project(snapshot: Snapshot, directory: string, pacer: Pacer): Promise<FileSet> {
    const project = await this.fileSet(
      snapshot,
      fileSetName('modules', ...snapshot.projectRoots(directory)),
      pacer,
    );
    return project.hasFolder(directory) ? project : this.folder(snapshot, directory, pacer);
  }

  folder(snapshot: Snapshot, directory: string, pacer: Pacer): Promise<FileSet> {
    return this.fileSet(snapshot, fileSetName('folder', directory), pacer);
  }

  /** The files of every module under the workspace folders. */
  workspace(snapshot: Snapshot, pacer: Pacer): Promise<FileSet> {
    return this.fileSet(snapshot, fileSetName('workspace'), pacer);
  }

  async fileSet(snapshot: Snapshot, name: string, pacer: Pacer): Promise<FileSet> {
    const known = this.fileSets.get(name);
    if (known) return known;
    const files: IndexedFile[] = [];
    for (const path of filesOfSet(snapshot, name)) {
      if (pacer.isDue) await pacer.yield();
      const file = await this.words.update(snapshot, path, pacer);
      if (file) files.push(file);
    }
    return remember(this.fileSets, name, () => new FileSet(name, files));
  }
}
