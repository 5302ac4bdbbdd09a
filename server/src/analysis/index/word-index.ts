// Which files may hold a word. It keeps no text, and reads a file again only when its stamp changes.

import type { Pacer } from '../../base/cancellation';
import { remember } from '../../base/collections';
import { detached } from '../../syntax/lexer/scanner';
import { SourceFile } from '../../syntax/source-file';
import type { Constraint } from '../../workspace/constraints/constraint';
import { fileConstraint } from '../../workspace/constraints/constraint';
import type { Snapshot } from '../../workspace/snapshot';
import type { WordFilter } from './word-filter';
import { buildWordFilter } from './word-filter';

export interface IndexedFile {
  readonly path: string;
  readonly folder: string;
  readonly stamp: string;
  readonly words: WordFilter;
  readonly imports: readonly string[];
  /** What its name and build lines ask of a build. */
  readonly constraint: Constraint;
}

export class WordIndex {
  private readonly files: Map<string, IndexedFile> = new Map();
  /** Most import paths and constraints recur in many files. */
  private readonly strings: Map<string, string> = new Map();
  private readonly constraints: Map<string, Constraint> = new Map();

  /** Nothing for a file that is gone or cannot be read. */
  async update(snapshot: Snapshot, path: string, pacer: Pacer): Promise<IndexedFile | undefined> {
    // The stamp is taken first, so that a write in between makes the entry stale again.
    const stamp = snapshot.stampOf(path);
    const known = this.files.get(path);
    if (known && known.stamp === stamp) return known;
    this.files.delete(path);
    const text = stamp === undefined ? undefined : snapshot.readText(path);
    if (stamp === undefined || typeof text !== 'string') return undefined;

    const building = buildWordFilter(text);
    let step = building.next();
    for (; !step.done; step = building.next()) if (pacer.isDue) await pacer.yield();
    const source = new SourceFile(path, text);
    const constraint = fileConstraint(snapshot.view.paths, source);
    const file = {
      path,
      folder: this.interned(snapshot.folderOf(path)),
      stamp,
      words: step.value,
      imports: source.header.imports.map((spec) => this.interned(spec.path)),
      constraint: remember(this.constraints, JSON.stringify(constraint), () => constraint),
    };
    this.files.set(path, file);
    return file;
  }

  private interned(text: string): string {
    const known = this.strings.get(text);
    if (known !== undefined) return known;
    const copy = detached(text);
    this.strings.set(copy, copy);
    return copy;
  }
}
