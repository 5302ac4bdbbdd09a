// An unclosed raw string or comment runs on to the closer of a later one, and takes the code between.

import type { Span } from '../../base/span';
import { commentsAndStrings } from '../comments';
import { endOfLine } from '../lexer/scanner';

/** Each costs a skim of the file. */
const MOST_SUSPECTS = 4;

function isRawString(text: string, { start }: Span): boolean {
  return text[start] === '`';
}

function hasUnclosedRawString(text: string): boolean {
  for (const span of commentsAndStrings(text, { start: 0, end: text.length })) {
    if (isRawString(text, span) && (span.end === span.start + 1 || text[span.end - 1] !== '`')) return true;
  }
  return false;
}

/** A comment is suspect only if its closer can be another's. */
function maySwallow(text: string, span: Span): boolean {
  if (span.end <= endOfLine(text, span.start)) return false;
  return isRawString(text, span) || text.slice(span.start + 2, span.end).includes('/*');
}

function cutOff(text: string, span: Span): string {
  const end = endOfLine(text, span.start);
  const opener = isRawString(text, span) ? '"' : '//';
  return text.slice(0, span.start) + opener.padEnd(end - span.start) + text.slice(end);
}

/** Copies of a text that is broken before `offset`, in each of which one suspect ends with its line. */
export function* withLiteralsTerminated(text: string, offset: number): Generator<string> {
  const suspects = [...commentsAndStrings(text, { start: 0, end: offset })].filter((span) =>
    maySwallow(text, span),
  );
  for (const suspect of suspects.slice(-MOST_SUSPECTS).reverse()) {
    const copy = cutOff(text, suspect);
    if (!hasUnclosedRawString(copy)) yield copy;
  }
}
