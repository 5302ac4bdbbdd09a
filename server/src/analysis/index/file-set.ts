import { LRUCache } from 'lru-cache';
import { remember } from '../../base/collections';
import { detached } from '../../syntax/lexer/scanner';
import { isTestFile } from '../../workspace/packages/folder-build';
import type { Snapshot } from '../../workspace/snapshot';
import { mayHaveWord } from './word-filter';
import type { IndexedFile } from './word-index';

/** In files: the results of word searches that a set keeps, and what an empty one counts as. */
const SEARCH_BUDGET = 100_000;
const SEARCH_OVERHEAD = 20;

/** Names the files of some modules, of one folder, or of every module under the workspace folders. */
export function fileSetName(
  kind: 'modules' | 'folder' | 'workspace',
  ...directories: readonly string[]
): string {
  return JSON.stringify([kind, ...directories]);
}

export function* filesOfSet(snapshot: Snapshot, name: string): Generator<string> {
  const [kind, ...directories]: string[] = JSON.parse(name);
  if (kind === 'workspace') yield* snapshot.workspaceFiles();
  for (const directory of directories)
    yield* kind === 'folder' ? snapshot.folderFiles(directory) : snapshot.moduleFiles(directory);
}

/** The folders that import a package, and whether each does so only in its tests. */
type Importers = Map<string, boolean>;

/** Indexed files, with the imports among their folders. */
export class FileSet {
  private readonly folders: ReadonlySet<string>;
  private importers: Map<string, Importers> | undefined;
  private readonly dependents: Map<string, ReadonlySet<string>> = new Map();
  private readonly importPaths: Map<string, string> = new Map();
  private readonly searches: LRUCache<string, readonly IndexedFile[]> = new LRUCache({
    maxSize: SEARCH_BUDGET,
    sizeCalculation: ({ length }: readonly IndexedFile[]): number => length + SEARCH_OVERHEAD,
  });

  constructor(
    readonly name: string,
    readonly files: readonly IndexedFile[],
  ) {
    this.folders = new Set(files.map(({ folder }) => folder));
  }

  hasFolder(folder: string): boolean {
    return this.folders.has(folder);
  }

  /** A few of them may lack the word. */
  mayHave(word: string): readonly IndexedFile[] {
    return remember<string, readonly IndexedFile[]>(this.searches, detached(word), () => {
      const passes = mayHaveWord(word);
      return this.files.filter(({ words }) => passes(words));
    });
  }

  /** The folders that import a package directly. */
  importersOf(importPath: string): ReadonlySet<string> {
    return new Set(this.importersByPath().get(importPath)?.keys());
  }

  /** The folder itself, and those that import its package, directly or through others of the set. */
  dependentsOf(folder: string, importPathOf: (folder: string) => string): ReadonlySet<string> {
    return remember(this.dependents, folder, () => {
      const reached = new Set([folder]);
      // Nothing can import a test, so what only tests import goes no further.
      const importable = new Set([folder]);
      for (const each of importable) {
        const importPath = remember(this.importPaths, each, () => importPathOf(each));
        for (const [importer, isOnlyInTests] of this.importersByPath().get(importPath) ?? []) {
          reached.add(importer);
          if (!isOnlyInTests) importable.add(importer);
        }
      }
      return reached;
    });
  }

  /** Equal for two sets whose folders import the same packages. */
  importsText(): string {
    return [...this.importersByPath()]
      .map(([path, folders]) => `${path} ${[...folders]}`)
      .sort()
      .join('\n');
  }

  private importersByPath(): Map<string, Importers> {
    if (this.importers) return this.importers;
    this.importers = new Map();
    for (const { path, folder, imports } of this.files) {
      for (const imported of imports) {
        const importers = remember(this.importers, imported, (): Importers => new Map());
        importers.set(folder, isTestFile(path) && importers.get(folder) !== false);
      }
    }
    return this.importers;
  }
}
