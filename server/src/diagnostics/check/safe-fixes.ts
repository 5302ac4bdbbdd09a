import type { Severities } from '../../../../shared/severities';
import type { AnalysisHost, FileContext } from '../../analysis/analysis';
import type { TextEdit } from '../../base/text-edit';
import { applyEdits } from '../../base/text-edit';
import { hasChange } from '../../edits/action';
import type { SourceChange } from '../../edits/source-change';
import { changeOf, editsIn } from '../../edits/source-change';
import type { SourceFile } from '../../syntax/source-file';
import { isUnresolved } from '../../workspace/program';
import { type Diagnostic, diagnoseFile } from '../runner';
import { fixPromotedKeys } from './fix-all';

/** Fixes that touch each other take a round each. This only stops a fix that would never settle. */
const MOST_FIX_ROUNDS = 100;

/** All safe fixes of a file as one change. The rounds run on a buffer. */
export async function safeFixes(
  host: AnalysisHost,
  original: SourceFile,
  severities: Severities,
): Promise<SourceChange> {
  const { path } = original;
  let { text } = original;
  try {
    for (let round = 0; round < MOST_FIX_ROUNDS; round++) {
      host.workspace.setBuffer(path, text);
      const context = host.analysis().load(path);
      const edits = isUnresolved(context) ? [] : await nextRound(context, severities);
      if (edits.length === 0) break;
      text = applyEdits(text, edits);
    }
  } finally {
    host.workspace.closeBuffer(path);
  }
  return changeOf(original, text === original.text ? [] : [{ start: 0, end: original.length, text }]);
}

async function nextRound(context: FileContext, severities: Severities): Promise<TextEdit[]> {
  const { analysis, checker, file } = context;
  const { diagnostics } = await diagnoseFile(context, severities);
  // Each literal's own fix aligns its whole declaration anew, which in a table is quadratic.
  const hasKeys = diagnostics.some(({ code }) => code === 'promoted-key');
  const expansions = hasKeys ? await fixPromotedKeys(checker, file, analysis.pacer) : [];
  return expansions.length > 0 ? expansions : compatibleFixes(file, diagnostics);
}

/** A fix that touches another's text waits for the next round, except for an edit that both make, such as an import. */
async function compatibleFixes(file: SourceFile, diagnostics: readonly Diagnostic[]): Promise<TextEdit[]> {
  const accepted: TextEdit[] = [];
  for (const diagnostic of diagnostics) {
    const fix = ((await diagnostic.fixes?.()) ?? []).filter(hasChange).find(({ safe }) => safe);
    const fresh = editsIn(fix?.change ?? [], file).filter(
      (edit) => !accepted.some((other) => isSameEdit(edit, other)),
    );
    const collides = fresh.some((edit) =>
      accepted.some(({ start, end }) => start <= edit.end && edit.start <= end),
    );
    if (!collides) accepted.push(...fresh);
  }
  return accepted;
}

function isSameEdit(a: TextEdit, b: TextEdit): boolean {
  return a.start === b.start && a.end === b.end && a.text === b.text;
}
