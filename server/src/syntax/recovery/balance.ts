// Makes the brackets of half-typed code pair: braces first, and then the others between them.
// Brackets that pair as they stand are kept, however they are indented.

import { append } from '../../base/collections';
import { LIMITS } from '../../base/limits';
import { Indentation } from '../lexer/indentation';
import { isStatementKeyword, startsClause, startsHeader } from '../lexer/lines';
import { ILLEGAL, NAME } from '../lexer/scanner';
import { CLOSERS, isCloser, isOpener, missingAt, synthetic, type Token, tooDeep } from '../lexer/tokens';
import { findUnmatchedBraces, lineAbove } from './unmatched-braces';

export interface Balanced {
  readonly tokens: readonly Token[];
  /** Whether the blocks may well end elsewhere. */
  readonly isGuess: boolean;
}

export function balance(text: string, tokens: readonly Token[]): Balanced {
  const lines = new Indentation(text, tokens);
  const { unmatched, isGuess } = findUnmatchedBraces(lines);
  const braced = unmatched.size === 0 ? lines : new Indentation(text, new Repair(lines).ofBraces(unmatched));
  return { tokens: new Repair(braced).ofOtherBrackets(), isGuess };
}

/** A partner is added behind a synthetic token, which marks the group as unfinished. A surplus closer becomes illegal. */
class Repair {
  private readonly partners: Map<number, number> = new Map();
  /** The brackets to add in front of tokens, innermost first. */
  private readonly additions: Map<number, string[]> = new Map();
  private readonly surplus: Set<number> = new Set();

  constructor(private readonly lines: Indentation) {}

  ofBraces(unmatched: ReadonlySet<number>): Token[] {
    const { lines } = this;
    this.pair((kind, index) => (kind === '{' || kind === '}') && !unmatched.has(index));
    if (unmatched.size > LIMITS.syntaxDepth) throw tooDeep();
    for (const index of unmatched) {
      const partner = lines.kind(index) === '{' ? this.endOfBraces(index) : this.startOfBraces(index);
      if (partner === undefined) this.surplus.add(index);
      else append(this.additions, partner, lines.kind(index) === '{' ? '}' : '{');
    }
    return this.repaired();
  }

  ofOtherBrackets(): Token[] {
    const unclosed = this.pair(() => true);
    if (unclosed.length > LIMITS.syntaxDepth) throw tooDeep();
    for (const open of unclosed.sort((a, b) => b - a)) {
      append(this.additions, this.endOfBrackets(open), CLOSERS.get(this.lines.kind(open)) ?? '');
    }
    return this.repaired();
  }

  /** Gives the unclosed brackets. No other bracket closes across a brace. */
  private pair(counts: (kind: string, index: number) => boolean): number[] {
    const { lines } = this;
    const open: number[] = [];
    const unclosed: number[] = [];
    lines.tokens.forEach(({ kind }, index) => {
      if (isOpener(kind) && counts(kind, index) && open.push(index) > LIMITS.syntaxDepth) throw tooDeep();
      if (!isCloser(kind) || !counts(kind, index)) return;
      const closes = (opener: number): boolean => CLOSERS.get(lines.kind(opener)) === kind;
      const depth = open.findLastIndex((opener) => closes(opener) || lines.kind(opener) === '{');
      const opener = open[depth];
      if (opener === undefined || !closes(opener)) {
        this.surplus.add(index);
        return;
      }
      unclosed.push(...open.splice(depth).slice(1));
      this.partners.set(opener, index).set(index, opener);
    });
    return [...unclosed, ...open];
  }

  /** The tokens behind a bracket, up to the end of the pair around it, without what pairs enclose. */
  private *following(open: number): Generator<number> {
    for (let at = open + 1; at < this.lines.tokens.length; at++) {
      yield at;
      const partner = this.partners.get(at) ?? at;
      if (partner < at) return;
      at = partner;
    }
  }

  private endsOuterPair(index: number): boolean {
    return (this.partners.get(index) ?? index) < index;
  }

  /** Braces end where the code returns to their level. A body's own end with it. */
  private endOfBraces(open: number): number {
    const { lines } = this;
    if (open === 0) return lines.tokens.length;
    const column = lines.indentation(open);
    // A line that is typed further left than the code around it holds none of that code.
    const before = lines.first(open) - 1;
    const isOutdented = lines.kind(before) !== ':' && column === 0 && before >= 0;
    let holdsClauses = false;
    for (const at of this.following(open)) {
      if (this.endsOuterPair(at)) return at;
      if (at === open + 1) holdsClauses = startsClause(lines.kind(at)) && lines.indentation(at) >= column;
      if (!lines.startsLine(at) || (holdsClauses && startsClause(lines.kind(at)))) continue;
      const isLabel = lines.kind(at) === NAME && lines.kind(at + 1) === ':' && lines.startsLine(at + 2);
      if (isOutdented || (lines.indentation(at) <= column && !isLabel)) return at;
    }
    return lines.tokens.length;
  }

  /** A `{` is missing from the end of the line that the closer lines up with, if deeper lines lie between. */
  private startOfBraces(close: number): number | undefined {
    const { lines } = this;
    const last = lineAbove(lines, close);
    const holdsLines = lines.startsLine(close) && last >= 0 && last < close - 1;
    const fits = lines.indentation(last) === lines.indentation(close) && lines.kind(last) !== '{';
    return holdsLines && fits ? last + 1 : undefined;
  }

  /** Parentheses and square brackets take in only those further lines that can be part of a list. */
  private endOfBrackets(open: number): number {
    const { lines } = this;
    const isGroup = /^(?:var|const|type)$/.test(lines.kind(open - 1));
    const first = lines.kind(lines.first(open));
    const precedesBlock = startsHeader(first) || first === '}' || lines.kind(open - 1) === 'func';
    let lastItem: number | undefined;
    for (const at of this.following(open)) {
      const kind = lines.kind(at);
      if (this.endsOuterPair(at)) return at;
      if (lines.startsLine(at)) {
        if (lines.indentation(at) <= lines.indentation(open)) return at;
        if (lastItem === undefined || lines.kind(at - 1) === ',') lastItem = at;
      }
      if (isGroup) continue;
      if (kind === ';' || kind === ':=' || kind === '=' || isStatementKeyword(kind)) return lastItem ?? at;
      if (kind === ':' && lastItem !== undefined) return lastItem;
      if (kind === '{' && precedesBlock && lastItem === undefined && lines.startsLine(at + 1)) return at;
    }
    return lines.tokens.length;
  }

  private repaired(): Token[] {
    const { lines } = this;
    const result: Token[] = [];
    for (let index = 0; index <= lines.tokens.length; index++) {
      const token = lines.tokens[index];
      const brackets = this.additions.get(index) ?? [];
      for (const bracket of brackets) {
        if (result.at(-1)?.kind === ';') result.pop();
        const end = result.at(-1)?.end ?? 0;
        if (bracket === '}') result.push(...synthetic(end, ';'));
        result.push(missingAt(end), ...synthetic(end, bracket));
      }
      if (!token) break;
      const endsLine = brackets.length > 0 && brackets.at(-1) !== '{' && lines.startsLine(index);
      if (endsLine && !isCloser(token.kind)) result.push(...synthetic(result.at(-1)?.end ?? 0, ';'));
      result.push(this.surplus.has(index) ? { ...token, kind: ILLEGAL } : token);
    }
    return result;
  }
}
