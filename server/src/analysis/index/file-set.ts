import { remember } from '../../base/collections';
import { mayHaveWord } from './word-filter';
import type { IndexedFile } from './word-index';

/** Indexed files, with the imports among their folders. */
export class FileSet {
  private readonly folders: ReadonlySet<string>;
  private importers: Map<string, Set<string>> | undefined;
  private readonly dependents: Map<string, ReadonlySet<string>> = new Map();

  constructor(readonly files: readonly IndexedFile[]) {
    this.folders = new Set(files.map(({ folder }) => folder));
  }

  hasFolder(folder: string): boolean {
    return this.folders.has(folder);
  }

  /** A few of them may lack the word. */
  mayHave(word: string): IndexedFile[] {
    const passes = mayHaveWord(word);
    return this.files.filter(({ words }) => passes(words));
  }

  /** The folder itself, and those that import its package, directly or through others of the set. */
  dependentsOf(folder: string, importPathOf: (folder: string) => string): ReadonlySet<string> {
    return remember(this.dependents, folder, () => {
      const importers = this.importersByPath();
      const reached = new Set([folder]);
      for (const each of reached)
        for (const importer of importers.get(importPathOf(each)) ?? []) reached.add(importer);
      return reached;
    });
  }

  private importersByPath(): Map<string, Set<string>> {
    if (this.importers) return this.importers;
    this.importers = new Map();
    for (const { folder, imports } of this.files)
      for (const path of imports) remember(this.importers, path, () => new Set<string>()).add(folder);
    return this.importers;
  }
}
