// Records what a computation reads, so that its result can be kept until one of those inputs changes.

import { noteBodyRead, observeBodyReads } from '../../syntax/body-reads';
import type { Declaration } from '../../syntax/declaration';
import { detached } from '../../syntax/lexer/scanner';
import type { SourceFile } from '../../syntax/source-file';
import { inputOf } from '../../workspace/files/inputs';
import { declarationIndex } from '../site';
import type { StoredFact } from './fact-store';

/** The inputs that a result has read beyond the outlines of its own snapshot. */
export type Reads = Set<string>;

/** The text of a declaration, or of several in a row. */
export function bodyInput(first: Declaration, count: number = 1): string {
  return inputOf('body', first.file.path, `${declarationIndex(first)}`, `${count}`);
}

export function declarationsMatching(file: SourceFile, pattern: RegExp): Declaration[] {
  const { text } = file;
  return pattern.test(text)
    ? file.declarations.filter(({ start, end }) => pattern.test(text.slice(start, end)))
    : [];
}

/** Serves the analyses of one snapshot. */
export class ReadLog {
  /** The facts that were used, whether computed here or found. */
  readonly facts: Set<StoredFact> = new Set();
  private readonly open: Set<Reads> = new Set();

  /** Adds what `work` reads to `reads`. Recordings nest. */
  async record<Result>(reads: Reads, work: () => Result | Promise<Result>): Promise<Result> {
    const bodies = new Set<Declaration>();
    const stop = observeBodyReads(bodies);
    this.open.add(reads);
    try {
      return await work();
    } finally {
      this.open.delete(reads);
      stop();
      for (const body of bodies) reads.add(bodyInput(body));
    }
  }

  note(input: string): void {
    for (const reads of this.open) reads.add(input);
  }

  /** The declarations whose text matches a pattern without flags. The others do not count as read. */
  declarationsMatching(file: SourceFile, pattern: RegExp): Declaration[] {
    const holders = declarationsMatching(file, pattern);
    this.note(inputOf('matches', file.path, pattern.source, holders.map(declarationIndex).join()));
    for (const holder of holders) noteBodyRead(holder);
    return holders;
  }

  /** `holders` are all the functions that have the word in their body. */
  noteMentions({ path }: SourceFile, word: string, holders: readonly Declaration[]): void {
    this.note(inputOf('mentions', path, detached(word), holders.map(declarationIndex).join()));
    for (const holder of holders) noteBodyRead(holder);
  }

  noteFact(fact: StoredFact): void {
    this.facts.add(fact);
    for (const input of fact.reads) this.note(input);
  }
}
