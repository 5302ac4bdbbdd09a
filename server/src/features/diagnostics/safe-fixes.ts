import type { TextEdit } from '../../base/text-edit';
import { isChange } from '../action';
import type { Diagnostic } from './diagnose';

/**
 * The safe fixes that can be applied together. One that touches another's text is left for the next
 * round, except for an edit that both make, such as the same new import.
 */
export function compatibleSafeFixes(diagnostics: readonly Diagnostic[]): TextEdit[] {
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
