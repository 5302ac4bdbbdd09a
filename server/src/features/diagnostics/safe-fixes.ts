import type { Severities } from '../../../../shared/diagnostic-codes';
import { Pacer } from '../../base/cancellation';
import type { TextEdit } from '../../base/text-edit';
import type { Checker } from '../../semantics/checker';
import type { SourceFile } from '../../syntax/source-file';
import { isChange } from '../action';
import { fixPromotedKeys } from '../rewrites/fix-all';
import { type Diagnostic, diagnoseFile } from './diagnose';

/** One round of a file's safe fixes. Apply them and ask again, until there are none. */
export async function safeFixes(
  checker: Checker,
  file: SourceFile,
  severities: Severities,
): Promise<TextEdit[]> {
  const pacer = new Pacer();
  const { diagnostics } = await diagnoseFile(checker, file, severities, pacer);
  // Each literal's own fix aligns its whole declaration anew, which in a table is quadratic.
  const hasKeys = diagnostics.some(({ code }) => code === 'promoted-key');
  const expansions = hasKeys ? await fixPromotedKeys(checker, file, pacer) : [];
  return expansions.length > 0 ? expansions : compatibleFixes(diagnostics);
}

/** A fix that touches another's text waits for the next round, except for an edit that both make, such as an import. */
function compatibleFixes(diagnostics: readonly Diagnostic[]): TextEdit[] {
  const accepted: TextEdit[] = [];
  for (const diagnostic of diagnostics) {
    const fix = (diagnostic.fixes?.() ?? []).filter(isChange).find(({ safe }) => safe);
    const fresh = (fix?.edits ?? []).filter((edit) => !accepted.some((other) => isSameEdit(edit, other)));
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
