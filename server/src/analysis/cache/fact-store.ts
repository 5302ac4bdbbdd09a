import { LRUCache } from 'lru-cache';

export interface StoredFact {
  /** The file's path, and then the fact's own key. */
  readonly key: string;
  /** As JSON, which is compact and keeps no file's text alive. */
  readonly value: string;
  readonly paths: readonly string[];
  readonly searches: readonly string[];
  /** The outlines and module files that it may rest on. The set is its snapshot's, and may still grow. */
  readonly inputs: ReadonlySet<string>;
}

/** What a fact costs beside its key and value. */
const OVERHEAD = 200;

/** The budget is in characters. */
export function createFactStore(budget: number): LRUCache<string, StoredFact> {
  return new LRUCache({
    maxSize: budget,
    sizeCalculation: ({ key, value }: StoredFact): number => key.length + value.length + OVERHEAD,
  });
}
