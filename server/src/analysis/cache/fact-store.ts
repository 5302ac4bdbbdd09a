import { LRUCache } from 'lru-cache';

export interface StoredFact {
  /** The file's path, and then the fact's own key. */
  readonly key: string;
  /** As JSON, which is compact and keeps no file's text alive. */
  readonly value: string;
  readonly reads: readonly string[];
  /** The outlines and module files that it may rest on. The set is its snapshot's, and may still grow. */
  readonly inputs: ReadonlySet<string>;
}

/** What a fact costs beside its key and value, and what each of its reads does. */
const OVERHEAD = 200;
const READ_SIZE = 50;

/** The budget is in characters. */
export function createFactStore(budget: number): LRUCache<string, StoredFact> {
  return new LRUCache({
    maxSize: budget,
    sizeCalculation: ({ key, value, reads }: StoredFact): number =>
      key.length + value.length + reads.length * READ_SIZE + OVERHEAD,
  });
}
