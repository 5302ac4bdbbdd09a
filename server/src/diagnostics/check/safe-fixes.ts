// The fixes that may be applied without review, many at a time.

import type { Severities } from '../../../../shared/severities';
import type { FileContext } from '../../analysis/analysis';
import { partitionPoint } from '../../base/collections';
import type { TextEdit } from '../../base/text-edit';
import type { AvailableAction } from '../../edits/action';
import { hasChange } from '../../edits/action';
import { formatted } from '../../edits/format/draft';
import { analysisAfter } from '../../edits/safety/member-changes';
import { syntaxProblem } from '../../edits/safety/parse-guard';
import { buildsThatMayDiffer } from '../../edits/safety/traced-builds';
import type { SourceChange } from '../../edits/source-change';
import { changeOf, editsIn } from '../../edits/source-change';
import type { SourceFile } from '../../syntax/source-file';
import { isUnresolved } from '../../workspace/program';
import { isCompileError, RULES } from '../rule-list';
import type { Diagnostic, FileReport } from '../runner';
import { diagnoseFile } from '../runner';
import { fixPromotedKeys } from './fix-all';

/** Fixes that touch each other take a round each. This only stops a fix that would never settle. */
const MOST_FIX_ROUNDS = 100;

export interface FileFixes {
  readonly change: SourceChange;
  /** Why safe fixes are left, where some are. */
  readonly unfinished: string | undefined;
}

/** All safe fixes of a file as one change. Each round runs on the text that the last one left. */
export async function safeFixesOf(context: FileContext, severities: Severities): Promise<FileFixes> {
  const { analysis, file: original } = context;
  const result = ({ text }: SourceFile, unfinished?: string): FileFixes => ({
    change: changeOf(original, text === original.text ? [] : [{ start: 0, end: original.length, text }]),
    unfinished,
  });
  let current = context;
  for (let round = 0; round < MOST_FIX_ROUNDS; round++) {
    const { diagnostics } = await diagnoseFile(current, severities);
    const change = await combinedFixes(current, diagnostics);
    const problem = syntaxProblem(change);
    if (change.length === 0 || problem) return result(current.file, problem);
    const next = analysisAfter(analysis, change).load(original.path);
    if (isUnresolved(next)) return result(current.file, next.missing);
    current = next;
  }
  return result(current.file, `the fixes did not settle in ${MOST_FIX_ROUNDS} rounds`);
}

/** As many safe fixes of these findings as fit into one change, in time that is linear in their number. */
export async function combinedFixes(
  context: FileContext,
  found: readonly Diagnostic[],
): Promise<SourceChange> {
  const {
    analysis: { pacer },
    checker,
    file,
  } = context;
  const diagnostics = await errorsOfEveryBuild(context, found);
  // Each literal's own fix lays its whole declaration out anew, which in a table is quadratic.
  const keys = new Set(
    diagnostics.filter(({ code }) => code === 'promoted-key').map(({ span }) => span.start),
  );
  const expansions = keys.size > 0 ? await fixPromotedKeys(checker, file, pacer, keys) : [];
  if (expansions.length > 0) return changeOf(file, expansions);

  const fixes: AvailableAction[] = [];
  for (const diagnostic of diagnostics) {
    if (diagnostic.code === 'promoted-key') continue;
    await pacer.yield();
    const fix = ((await diagnostic.fixes?.()) ?? []).filter(hasChange).find(({ safe }) => safe);
    if (fix) fixes.push(fix);
  }
  const edits = compatibleEdits(
    file,
    fixes.map((fix) => fix.bareEdits ?? editsIn(fix.change, file)),
  );
  return changeOf(file, formatted(file, edits));
}

/** The compile errors that no build of the file is free of. Fixing any other finding could change a working program. */
async function errorsOfEveryBuild(context: FileContext, found: readonly Diagnostic[]): Promise<Diagnostic[]> {
  let errors = found.filter(({ code }) => isCompileError(code));
  if (errors.length === 0) return errors;
  const codes = new Set(errors.map(({ code }) => code));
  const severities: Severities = Object.fromEntries(
    RULES.map(({ code }) => [code, codes.has(code) ? 'error' : 'off']),
  );
  const starts = errors.map(({ span }) => span.start);
  const declarations = context.file.declarations.filter(
    ({ start, end }) => (starts[partitionPoint(starts, (offset) => offset < start)] ?? end) < end,
  );
  const diagnose = (build: FileContext): Promise<FileReport> => diagnoseFile(build, severities, declarations);
  const keyOf = ({ span, message }: Diagnostic): string => `${span.start} ${message}`;
  for (const build of await buildsThatMayDiffer(context, diagnose)) {
    const there = new Set((await diagnose(build)).diagnostics.map(keyOf));
    errors = errors.filter((error) => there.has(keyOf(error)));
  }
  return errors;
}

/** A fix that touches another's text is left for the next round. */
function compatibleEdits(file: SourceFile, fixes: readonly (readonly TextEdit[])[]): TextEdit[] {
  const accepted: TextEdit[] = [];
  const isTaken = new Uint8Array(file.length + 1);
  for (const edits of fixes) {
    if (edits.some(({ start, end }) => isTaken.subarray(start, end + 1).includes(1))) continue;
    for (const edit of edits) {
      isTaken.fill(1, edit.start, edit.end + 1);
      accepted.push(edit);
    }
  }
  return accepted;
}
