// What the skim works out about a parenthesised group of specs as a whole.

import type { Declaration, PartialDeclaration } from '../declaration';
import { indentationAt } from '../lexer/indentation';
import { END, NAME, Scanner, startOfLine } from '../lexer/scanner';
import type { Skipper } from './skipper';

export interface Spec {
  readonly draft: PartialDeclaration;
  readonly hasValues: boolean;
}

export function numberConstants(specs: readonly Spec[]): void {
  let lastWithValues: Declaration | undefined;
  specs.forEach(({ draft, hasValues }, iota) => {
    draft.iota = iota;
    if (hasValues) lastWithValues = draft;
    else draft.repeats = lastWithValues;
  });
}

/** Where a group's brackets cannot be trusted, a spec is whatever starts at the first spec's indentation. */
export function specsByIndentation(
  text: string,
  skipper: Skipper,
  open: number,
  next: number,
): { starts: number[]; end: number } {
  const starts: number[] = [];
  let end = next;
  let column: number | undefined;
  const tokens = new Scanner(text, open + 1, next);
  for (let previousEnd = open + 1; tokens.next() !== END; previousEnd = tokens.end) {
    if (starts.length > 0 && !text.slice(previousEnd, tokens.start).includes('\n')) continue;
    if (tokens.kind === ')' && skipper.isAtMargin(tokens.start)) end = tokens.start;
    if (tokens.kind !== NAME) continue;
    const indentation = indentationAt(text, tokens.start);
    if (startOfLine(text, tokens.start) > open) column ??= indentation;
    if (indentation <= (column ?? indentation) && tokens.start < end) starts.push(tokens.start);
  }
  return { starts, end };
}
