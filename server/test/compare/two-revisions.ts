// Two revisions in memory, without git.

import { posix } from 'node:path';
import { AnalysisHost } from '../../src/analysis/analysis';
import type { Revisions } from '../../src/compare/revisions';
import { type OverlayEntry, OverlayFileSystem } from '../../src/workspace/git/overlay-file-system';
import { createWorkspace, ROOT } from '../support/fixtures';

export type Side = 'before' | 'after';

/** One side of a text in which each difference is written as «before¦after». */
export function sideOf(text: string, side: Side): string {
  return text.replace(/«(.*?)¦(.*?)»/gs, side === 'before' ? '$1' : '$2');
}

export function filesOf(files: Iterable<[string, string]>, side: Side): [string, string][] {
  return [...files]
    .map(([path, text]): [string, string] => [path, sideOf(text, side)])
    .filter(([, text]) => text.trim() !== '');
}

export function revisionsOf(files: Iterable<[string, string]>) {
  const { workspace, fileSystem } = createWorkspace(filesOf(files, 'after'));
  const entries = new Map<string, OverlayEntry>();
  for (const [path, text] of files) {
    const old = sideOf(text, 'before');
    if (old === sideOf(text, 'after')) continue;
    const entry: OverlayEntry = old.trim()
      ? { kind: 'file', bytes: Buffer.from(old), stamp: 'old' }
      : { kind: 'absent' };
    entries.set(posix.join(ROOT, path), entry);
  }
  const host = new AnalysisHost(workspace);
  const revisions: Revisions = {
    name: 'HEAD',
    before: host.withFileSystem(new OverlayFileSystem(fileSystem, entries, 'old')).analysis(),
    after: host.analysis(),
    changedPaths: new Set(entries.keys()),
  };
  return { revisions, fileSystem, paths: revisions.after.snapshot.matchPatterns(['./...'], ROOT).files };
}
