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
  for (let at = previous.end; at < token.start; at++) if (text[at] === '\n') return true;
  return false;
}

/** The lines of a run of tokens, by the tokens' indices. */
export class Indentation {
  private readonly firsts: Int32Array;
  private readonly indentations: Int32Array;

  constructor(
    text: string,
    readonly tokens: readonly Token[],
  ) {
    this.firsts = new Int32Array(tokens.length);
    this.indentations = new Int32Array(tokens.length);
    let first = 0;
    let indentation = 0;
    tokens.forEach(({ start }, index) => {
      if (index === 0 || startsLine(text, tokens, index)) {
        first = index;
        indentation = indentationAt(text, start);
      }
      this.firsts[index] = first;
      this.indentations[index] = indentation;
    });
  }

  kind(index: number): string {
    return this.tokens[index]?.kind ?? '';
  }

  /** The first token of the same line. */
  first(index: number): number {
    return this.firsts[index] ?? index;
  }

  startsLine(index: number): boolean {
    return this.first(index) === index;
  }

  indentation(index: number): number {
    return this.indentations[index] ?? 0;
  }
}
