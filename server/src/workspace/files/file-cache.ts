import { LRUCache } from 'lru-cache';
import type { FileSystem, FolderEntry } from '../../base/file-system';
import type { SourceFile, TextSource } from '../../syntax/source-file';
import type { NameTable } from './name-table';
import type { TextCache } from './text-cache';

/** Characters of Go source that outlive their request: several times what one request reads. */
const SOURCE_BUDGET = 16_000_000;
/** Characters of go.mod files and their like. */
const PARSED_BUDGET = 2_000_000;
const MOST_MODULES = 2000;
/** What a record or a name costs beside any text, so that empty ones are bounded too. */
const OVERHEAD = 200;

/** The stamp of what lies in GOROOT or the module cache, and so is never looked at twice. */
export const IMMUTABLE = 'immutable';

/** All that is remembered of one folder. Its tables refer to its files, so they are evicted together. */
export interface FolderRecord {
  stamp: string | undefined;
  identity: string;
  /** In the order of their names. */
  goFiles: ReadonlyMap<string, FolderEntry['kind']>;
  /** Characters in `sources`. */
  size: number;
  readonly sources: Map<string, { readonly stamp: string; readonly file: SourceFile }>;
  readonly tables: Map<string, NameTable>;
  readonly packageNames: Map<string, string>;
}

interface ParsedRecord {
  readonly stamp: string;
  readonly text: string;
  readonly value: unknown;
}

/** What outlives a snapshot. Nothing in it is trusted before a snapshot has compared its stamp. */
export class FileCache {
  readonly folders: LRUCache<string, FolderRecord>;

  readonly parsed: LRUCache<string, ParsedRecord> = new LRUCache({
    maxSize: PARSED_BUDGET,
    sizeCalculation: ({ text }: ParsedRecord): number => Math.min(text.length + OVERHEAD, PARSED_BUDGET / 2),
  });

  /** The folders of modules that were seen whole in the module cache. */
  readonly downloaded: LRUCache<string, true> = new LRUCache({ max: MOST_MODULES });

  private readonly releases: Map<string, string | undefined> = new Map();

  /** Without a text cache, a file keeps its text for as long as it is cached. The budget is in characters. */
  constructor(
    private readonly texts: TextCache | undefined,
    budget: number = SOURCE_BUDGET,
  ) {
    this.folders = new LRUCache({
      maxSize: budget,
      // A folder beyond the budget must still be kept, or each request about it would read it again.
      sizeCalculation: ({ size, goFiles }: FolderRecord): number =>
        Math.min(size + OVERHEAD * (goFiles.size + 1), budget / 2),
    });
  }

  /** Only where no checker on this cache is in use. */
  forgetBodies(): void {
    for (const { sources } of this.folders.values())
      for (const { file } of sources.values()) file.forgetBodies();
  }

  /** GOROOT does change when Go is upgraded in place. */
  noteRelease(goroot: string, version: string | undefined): void {
    if (this.releases.has(goroot) && this.releases.get(goroot) !== version) this.folders.clear();
    this.releases.set(goroot, version);
  }

  /** For a file that should never change. Where it does, its folder is read anew. */
  sourceFor(fileSystem: FileSystem, folder: string, path: string): TextSource | undefined {
    return this.texts?.sourceFor(fileSystem, path, () => this.folders.delete(folder));
  }

  /** Stores a record, or weighs it again. */
  keep(path: string, record: FolderRecord): void {
    this.folders.delete(path);
    this.folders.set(path, record);
  }
}
