// Which files of the workspace may embed a type of a given name. It keeps names, and no text.

import type { Pacer } from '../../base/cancellation';
import { remember } from '../../base/collections';
import { isPredeclared } from '../../semantics/types/universe';
import { detached } from '../../syntax/lexer/scanner';
import { readHeader } from '../../syntax/outline/header';
import type { Snapshot } from '../../workspace/snapshot';
import { type Mention, scanMentions } from './mentions';

interface Indexed {
  readonly stamp: string;
  readonly keys: readonly string[];
}

const NO_KEYS: readonly string[] = [];

export type IndexProgress = (done: number, total: number) => void;

/** A bare name is kept with its package's name. One that may be any package's is kept without. */
function keyOf(name: string, packageName = ''): string {
  return `${packageName}.${name}`;
}

export class EmbeddingIndex {
  private readonly files: Map<string, Indexed> = new Map();
  private readonly paths: Map<string, Set<string>> = new Map();
  /** The files that could not be read, with the reason. */
  readonly unreadable: Map<string, string> = new Map();

  /** A predeclared type has no package. */
  filesMentioning(name: string, packageName: string | undefined): string[] {
    return [keyOf(name, packageName), keyOf(name)].flatMap((key) => [...(this.paths.get(key) ?? [])]);
  }

  has(path: string): boolean {
    return this.files.has(path);
  }

  /** Lists the workspace again, and scans the files that are new or have changed. */
  async sweep(snapshot: Snapshot, pacer: Pacer, progress?: IndexProgress): Promise<void> {
    const present = new Set<string>();
    const stale: string[] = [];
    for (const path of snapshot.workspaceFiles()) {
      present.add(path);
      const known = this.files.get(path);
      if (!known || known.stamp !== snapshot.stampOf(path)) stale.push(path);
      await pacer.yield();
    }
    for (const path of this.files.keys()) if (!present.has(path)) this.forget(path);
    for (const [done, path] of stale.entries()) {
      progress?.(done, stale.length);
      await this.scan(snapshot, path, pacer);
    }
  }

  async scan(snapshot: Snapshot, path: string, pacer: Pacer): Promise<void> {
    await pacer.yield();
    // The stamp is taken first, so that a write in between makes the file stale again.
    const stamp = snapshot.stampOf(path);
    const text = stamp === undefined ? '' : snapshot.readText(path);
    const keys = typeof text === 'string' ? await keysOf(text, pacer) : [];
    this.forget(path);
    if (stamp === undefined) return;
    if (typeof text !== 'string') this.unreadable.set(path, text.missing);
    this.files.set(path, { stamp, keys });
    for (const key of keys) remember(this.paths, key, () => new Set<string>()).add(path);
  }

  private forget(path: string): void {
    for (const key of this.files.get(path)?.keys ?? []) {
      const paths = this.paths.get(key);
      if (paths?.delete(path) && paths.size === 0) this.paths.delete(key);
    }
    this.files.delete(path);
    this.unreadable.delete(path);
  }
}

async function keysOf(text: string, pacer: Pacer): Promise<readonly string[]> {
  const mentions: Mention[] = [];
  for (const _ of scanMentions(text, mentions)) await pacer.yield();
  if (mentions.length === 0) return NO_KEYS;
  const { packageName, imports } = readHeader(text);
  const hasDotImport = imports.some(({ name }) => name === '.');
  const keys = mentions.map(({ name, isQualified }) =>
    keyOf(name, isQualified || hasDotImport || isPredeclared(name) ? '' : packageName),
  );
  return [...new Set(keys)].map(detached);
}
