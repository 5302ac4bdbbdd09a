// Where braces do not pair, one of them has lost its partner, and it is seldom the one that counting
// leaves over. The unmatched one is that without which the others fit their lines best.

import type { Indentation } from '../lexer/indentation';
import { startsClause } from '../lexer/lines';

/** What the line of a `{` says that it holds. */
type Content = 'statements' | 'clauses' | 'elements' | 'anything';

interface Brace {
  readonly index: number;
  readonly kind: string;
  /** The indentation of the statement in which it stands, which may have begun on an earlier line. */
  readonly indentation: number;
  readonly content: Content;
}

interface Pairing {
  readonly brace: Brace;
  readonly outer: Pairing | undefined;
  partner: Brace | undefined;
  /** How much worse the pairs around it fit if it is the unmatched one. */
  cost: number;
}

export interface UnmatchedBraces {
  /** Indices of tokens. */
  readonly unmatched: ReadonlySet<number>;
  /** Whether other choices fit as well, or the indentation cannot be trusted. */
  readonly isGuess: boolean;
}

/** Each costs a pass over the braces. Any more are those that counting leaves over. */
const MOST_SCORED = 8;
/** Outweighs all that indentation can say. */
const IMPOSSIBLE = 1000;
const BEFORE_STATEMENT_OR_ELEMENT: ReadonlySet<string> = new Set([';', ',', ':', '{', '(', '[']);

export function findUnmatchedBraces(lines: Indentation): UnmatchedBraces {
  return new BraceMatcher(lines).match();
}

function bracesIn(lines: Indentation): Brace[] {
  const braces: Brace[] = [];
  const outerIndentations: number[] = [];
  let indentation = lines.indentation(0);
  let content: Content = 'statements';
  lines.tokens.forEach(({ kind }, index) => {
    const previous = lines.kind(index - 1);
    if (index > 0 && lines.startsLine(index) && BEFORE_STATEMENT_OR_ELEMENT.has(previous)) {
      indentation = lines.indentation(index);
      if (previous !== ',' && previous !== '(') content = 'anything';
    }
    if (kind === '(') outerIndentations.push(indentation);
    else if (kind === ')') indentation = outerIndentations.pop() ?? indentation;
    else if (kind === 'switch' || kind === 'select') content = 'clauses';
    else if (kind === 'if' || kind === 'for' || kind === 'else') content = 'statements';
    else if (kind === 'func' || kind === 'struct' || kind === 'interface') content = 'statements';
    else if (kind === '{' || kind === '}') {
      const isLiteral = content === 'anything' && previous !== ';' && previous !== ':' && previous !== '{';
      braces.push({ index, kind, indentation, content: isLiteral ? 'elements' : content });
    }
  });
  return braces;
}

class BraceMatcher {
  private braces: readonly Brace[];
  private readonly unmatched: Set<number> = new Set();
  private isGuess: boolean = false;
  /** A body's first brace must pair with its last token, or with none. */
  private readonly isBody: boolean;

  constructor(private readonly lines: Indentation) {
    this.braces = bracesIn(lines);
    this.isBody = lines.kind(0) === '{';
  }

  match(): UnmatchedBraces {
    this.dropUnmatched('}');
    this.dropUnmatched('{');
    const early = this.isBody ? this.pair('{')[0]?.partner : undefined;
    if (early && !this.unmatched.has(0) && early.index < this.lines.tokens.length - 1) {
      this.drop([early]);
      this.dropUnmatched('{');
    }
    const isMisaligned = ({ brace, partner }: Pairing): boolean =>
      !!partner && !this.alignsWith(brace, partner);
    return {
      unmatched: this.unmatched,
      isGuess: this.isGuess || (this.unmatched.size > 0 && this.pair('{').some(isMisaligned)),
    };
  }

  private drop(braces: readonly Brace[]): void {
    for (const { index } of braces) this.unmatched.add(index);
    this.braces = this.braces.filter(({ index }) => !this.unmatched.has(index));
  }

  /** The braces of one kind with their partners by counting: forwards for `{`, and backwards for `}`. */
  private pair(kind: string): Pairing[] {
    const pairings: Pairing[] = [];
    let innermost: Pairing | undefined;
    for (const brace of kind === '{' ? this.braces : this.braces.toReversed()) {
      if (brace.kind === kind) {
        innermost = { brace, outer: innermost, partner: undefined, cost: 0 };
        pairings.push(innermost);
      } else if (innermost) {
        innermost.partner = brace;
        innermost = innermost.outer;
      }
    }
    return pairings;
  }

  private dropUnmatched(kind: string): void {
    for (let round = 0; round < MOST_SCORED; round++) {
      const pairings = this.pair(kind);
      const leftOver = pairings.findLastIndex(({ partner }) => !partner);
      if (leftOver < 0) return;
      this.drop(this.unmatchedAmong(pairings.slice(leftOver)));
    }
    const rest = this.pair(kind).filter(({ partner }) => !partner);
    this.isGuess ||= rest.length > 0;
    this.drop(rest.map(({ brace }) => brace));
  }

  /** Without a brace, its partner goes to the one around it, that one's to the next, and so on outwards. */
  private unmatchedAmong(candidates: readonly Pairing[]): Brace[] {
    let best: Brace[] = [];
    let least = Infinity;
    for (const pairing of candidates) {
      const { brace, outer, partner } = pairing;
      if (outer && partner)
        pairing.cost = outer.cost + this.misfit(outer.brace, partner) - this.misfit(brace, partner);
      const cost = pairing.cost - this.evidenceAgainst(brace, outer !== undefined);
      if (cost < least) best = [];
      if (cost <= least) best.push(brace);
      least = Math.min(least, cost);
    }
    this.isGuess ||= best.length > 1;
    return best.slice(0, 1);
  }

  private alignsWith(open: Brace, close: Brace): boolean {
    const { lines } = this;
    if (!lines.startsLine(close.index)) return true;
    const column = lines.indentation(close.index);
    return column === open.indentation || column === lines.indentation(open.index);
  }

  /** The number of ways in which two braces do not look like a pair. */
  private misfit(one: Brace, other: Brace): number {
    const { lines } = this;
    const [open, close] = one.kind === '{' ? [one, other] : [other, one];
    if (this.isBody && open.index === 0) {
      return close.index === lines.tokens.length - 1 ? Number(!this.alignsWith(open, close)) : IMPOSSIBLE;
    }
    if (lines.first(open.index) === lines.first(close.index)) return 0;
    const endsInComma = lines.kind(close.index - 1) === ',';
    return (
      Number(!this.alignsWith(open, close)) +
      Number(!lines.startsLine(open.index + 1)) +
      Number(!lines.startsLine(close.index)) +
      Number(open.content !== 'anything' && endsInComma !== (open.content === 'elements'))
    );
  }

  /** What the brace's own lines say against it. Indentation alone only breaks a tie. */
  private evidenceAgainst({ index, kind, indentation, content }: Brace, isInner: boolean): number {
    const { lines } = this;
    if (kind === '}')
      return !lines.startsLine(index) || lines.kind(lineAbove(lines, index)) === '{' ? 0 : 0.5;
    const next = lines.kind(index + 1);
    if (content === 'clauses') return startsClause(next) || next === '}' ? 0 : 1.5;
    const isOutdented = isInner && indentation === 0;
    return isOutdented || lines.indentation(index + 1) <= indentation ? 0.5 : 0;
  }
}

/** The last token of the nearest line above a closer that is no deeper than it, and is no clause's head. */
export function lineAbove(lines: Indentation, close: number): number {
  const column = lines.indentation(close);
  let at = lines.first(close) - 1;
  while (at >= 0 && (lines.indentation(at) > column || startsClause(lines.kind(lines.first(at))))) {
    at = lines.first(at) - 1;
  }
  return at;
}
