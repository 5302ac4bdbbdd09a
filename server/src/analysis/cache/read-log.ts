// Records what a computation reads, so that its result can be kept until one of those inputs changes.

import { observeBodyReads } from '../../syntax/body-reads';
import type { StoredFact } from './fact-store';

/** What a result has read beyond the outlines of its own snapshot. */
export interface Reads {
  /** The files whose bodies it rests on. */
  readonly paths: Set<string>;
  /** Its searches of the word index, as inputs. */
  readonly searches: Set<string>;
}

export function emptyReads(): Reads {
  return { paths: new Set(), searches: new Set() };
}

/** Serves the analyses of one snapshot. */
export class ReadLog {
  /** The facts that were used, whether computed here or found. */
  readonly facts: Set<StoredFact> = new Set();
  private readonly open: Set<Reads> = new Set();

  /** Adds what `work` reads to `reads`. Recordings nest. */
  async record<Result>(reads: Reads, work: () => Result | Promise<Result>): Promise<Result> {
    const stop = observeBodyReads((path) => reads.paths.add(path));
    this.open.add(reads);
    try {
      return await work();
    } finally {
      this.open.delete(reads);
      stop();
    }
  }

  notePath(path: string): void {
    for (const { paths } of this.open) paths.add(path);
  }

  noteSearch(input: string): void {
    for (const { searches } of this.open) searches.add(input);
  }

  noteFact(fact: StoredFact): void {
    this.facts.add(fact);
    for (const path of fact.paths) this.notePath(path);
    for (const input of fact.searches) this.noteSearch(input);
  }
}
