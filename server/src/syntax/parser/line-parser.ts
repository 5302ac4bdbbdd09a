import { LIMITS } from '../../base/limits';
import { complete, splitRunOn, type TokenLine } from '../lexer/lines';
import { applyWorkarounds } from './grammar-workarounds';
import type { ParseNode } from './parser';
import { type LineContext, parseShape } from './shapes';

/** The nodes index the tokens. A line that could not be parsed has none. */
export interface ParsedLine {
  readonly tokens: TokenLine;
  readonly nodes: readonly ParseNode[];
}

/** Parses the lines of one signature, body or spec, all under one time limit. */
export class LineParser {
  private readonly deadline: number = performance.now() + LIMITS.parseSeconds * 1000;
  /** Whether any line so far was broken. */
  repaired: boolean = false;

  constructor(private readonly text: string) {}

  /** Several results come of a broken line that had run into the next. */
  parse(line: TokenLine, place: LineContext): ParsedLine[] {
    const exact = this.exactly(line, place);
    if (exact) return [exact];
    this.repaired = true;
    // A field or method that had to be completed might become any other, so it counts as lost.
    const isMember = place === 'struct' || place === 'interface';
    return splitRunOn(this.text, line, isMember).map(
      (piece) =>
        this.exactly(piece, place) ??
        (isMember ? undefined : this.exactly(complete(piece), place)) ?? { tokens: piece, nodes: [] },
    );
  }

  exactly(line: TokenLine, place: LineContext): ParsedLine | undefined {
    const tokens = applyWorkarounds(this.text, line, place === 'interface');
    for (const { isBad } of tokens) this.repaired ||= isBad;
    const nodes = parseShape(tokens, place, this.deadline);
    return nodes.length > 0 ? { tokens, nodes } : undefined;
  }
}
