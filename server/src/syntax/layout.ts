// Where the grammar cannot say what half-typed code means, its lines and indentation can.

import { matchEnd, startOfLine } from './scanner';
import type { Token } from './tokens';

const INDENTATION = /[ \t]*/y;
const TAB_WIDTH = 4;

/** The width of the blanks that start the line of `offset`. */
export function indentationAt(text: string, offset: number): number {
  const start = startOfLine(text, offset);
  const end = matchEnd(INDENTATION, text, start);
  let width = 0;
  for (let at = start; at < end; at++) width += text[at] === '\t' ? TAB_WIDTH : 1;
  return width;
}

export function startsLine(text: string, tokens: readonly Token[], index: number): boolean {
  const previous = tokens[index - 1];
  const token = tokens[index];
  if (!previous || !token) return false;
  return previous.end < token.start && text.slice(previous.end, token.start).includes('\n');
}
