// Which findings of today the old revision did not have, wherever their lines have moved.

import { dirname } from 'node:path';
import type { Severities } from '../../../shared/severities';
import { append } from '../base/collections';
import { loadChecked } from '../diagnostics/check/checked-files';
import { diagnoseFile } from '../diagnostics/runner';
import type { SourceFile } from '../syntax/source-file';
import { isUnresolved } from '../workspace/program';
import { pairDependencies } from './changes/dependencies';
import { declarationName, lineAround } from './code-text';
import type { Revisions } from './revisions';
import { changedFilesOf } from './revisions';

/** A finding as plain data, with a line from 1 and a column in UTF-16 units from 1. */
export interface LocatedFinding {
  readonly path: string;
  readonly line: number;
  readonly column: number;
  readonly code: string;
  readonly severity: string;
  readonly message: string;
}

/** `findings` are all those of `files`. Throws `RevisionError`. */
export async function newFindings<Item extends LocatedFinding>(
  revisions: Revisions,
  files: readonly string[],
  findings: readonly Item[],
  chosen: Severities,
): Promise<Item[]> {
  const { after, changedPaths } = revisions;
  if (changedPaths.size === 0) return [];
  await pairDependencies(revisions, files);
  let old = await oldFingerprints(revisions, files, findings, chosen);
  let unmatched = findings.map((finding) => {
    const context = after.load(finding.path);
    const file = isUnresolved(context) ? undefined : context.file;
    const offset = (file?.lines.lineStart(finding.line - 1) ?? 0) + finding.column - 1;
    return { finding, keys: file ? fingerprintsOf(file, offset, finding) : [] };
  });
  // The closest likeness goes first, so that of two like findings the one in the new code is left.
  for (let rank = 0; rank < FINGERPRINTS; rank++) {
    const byKey = new Map<string | undefined, string[][]>();
    for (const keys of old) append(byKey, keys[rank], keys);
    unmatched = unmatched.filter(({ keys }) => !byKey.get(keys[rank])?.shift());
    old = [...byKey.values()].flat();
  }
  return unmatched.map(({ finding }) => finding);
}

/** Checks only the old files in which today's findings may have been. */
async function oldFingerprints(
  revisions: Revisions,
  files: readonly string[],
  findings: readonly LocatedFinding[],
  chosen: Severities,
): Promise<string[][]> {
  const { before, after } = revisions;
  if (findings.length === 0) return [];
  const checked = new Set(files);
  const sources = changedFilesOf(revisions, before).filter(
    (path) => checked.has(path) || !after.snapshot.stampOf(path),
  );
  const paths = new Set([
    ...findings.map(({ path }) => path).filter((path) => before.snapshot.stampOf(path)),
    ...sources,
  ]);
  const fingerprints: string[][] = [];
  for (const path of [...paths].sort()) {
    const context = loadChecked(before, path);
    if (!context || isUnresolved(context)) continue;
    for (const each of (await diagnoseFile(context, chosen)).diagnostics)
      fingerprints.push(fingerprintsOf(context.file, each.span.start, each));
  }
  return fingerprints;
}

const FINGERPRINTS = 4;

/** From the most exact to the loosest, which allows for an edited line, a renamed function or a moved package. */
function fingerprintsOf(
  file: SourceFile,
  offset: number,
  finding: Pick<LocatedFinding, 'code' | 'severity' | 'message'>,
): string[] {
  const message = finding.message.replace(/[^\s(]+\.go(:\d+)+|\bline \d+/g, '');
  const what = `${finding.code} ${finding.severity} ${message}`;
  const declaration = file.declarationAt(offset);
  const name = declaration ? declarationName(declaration) : '';
  const [folder, line] = [dirname(file.path), lineAround(file, offset)];
  return [[folder, name, line], [folder, name], [name, line], [line]].map((where) =>
    [what, ...where].join('\0'),
  );
}
