// Which files may hold a word. It keeps no text, and reads a file again only when its stamp changes.

import type { Pacer } from '../../base/cancellation';
import { detached } from '../../syntax/lexer/scanner';
import { readHeader } from '../../syntax/outline/header';
import type { Snapshot } from '../../workspace/snapshot';
import type { WordFilter } from './word-filter';
import { buildWordFilter } from './word-filter';

export interface IndexedFile {
  readonly path: string;
  readonly folder: string;
  readonly stamp: string;
  readonly words: WordFilter;
  readonly imports: readonly string[];
  /** A file with the same build lines and nothing else. */
  readonly buildLines: string;
}

export class WordIndex {
  private readonly files: Map<string, IndexedFile> = new Map();
  /** Most import paths recur in many files. */
  private readonly strings: Map<string, string> = new Map();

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
    const { imports, goBuild, plusBuild } = readHeader(text);
    const lines = [
      ...(goBuild === undefined ? [] : [`//go:build ${goBuild}`]),
      ...plusBuild.map((line) => `// +build ${line}`),
    ];
    const file = {
      path,
      folder: this.interned(snapshot.folderOf(path)),
      stamp,
      words: step.value,
      imports: imports.map((spec) => this.interned(spec.path)),
      buildLines: this.interned(`${lines.join('\n')}\n\npackage p\n`),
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
