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
const MOST_WEIGHED = 8;
/** Outweighs all that indentation can say. */
const IMPOSSIBLE = 1000;
const BEFORE_STATEMENT_OR_ELEMENT: ReadonlySet<string> = new Set([';', ',', ':', '{', '(', '[']);

export function findUnmatchedBraces(layout: Indentation): UnmatchedBraces {
  return new BraceMatcher(layout).match();
}

function bracesIn(layout: Indentation): Brace[] {
  const braces: Brace[] = [];
  const outerIndentations: number[] = [];
  let indentation = layout.indentation(0);
  let content: Content = 'statements';
  layout.tokens.forEach(({ kind }, index) => {
    const previous = layout.kind(index - 1);
    if (index > 0 && layout.startsLine(index) && BEFORE_STATEMENT_OR_ELEMENT.has(previous)) {
      indentation = layout.indentation(index);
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

  constructor(private readonly layout: Indentation) {
    this.braces = bracesIn(layout);
    this.isBody = layout.kind(0) === '{';
  }

  match(): UnmatchedBraces {
    this.dropUnmatched('}');
    this.dropUnmatched('{');
    const early = this.isBody ? this.pair('{')[0]?.partner : undefined;
    if (early && !this.unmatched.has(0) && early.index < this.layout.tokens.length - 1) {
      this.drop([early]);
      this.dropUnmatched('{');
    }
    const isAskew = ({ brace, partner }: Pairing): boolean => !!partner && !this.alignsWith(brace, partner);
    return {
      unmatched: this.unmatched,
      isGuess: this.isGuess || (this.unmatched.size > 0 && this.pair('{').some(isAskew)),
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
    for (let round = 0; round < MOST_WEIGHED; round++) {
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
      const cost = pairing.cost - this.suspicion(brace, outer !== undefined);
      if (cost < least) best = [];
      if (cost <= least) best.push(brace);
      least = Math.min(least, cost);
    }
    this.isGuess ||= best.length > 1;
    return best.slice(0, 1);
  }

  private alignsWith(open: Brace, close: Brace): boolean {
    const { layout } = this;
    if (!layout.startsLine(close.index)) return true;
    const column = layout.indentation(close.index);
    return column === open.indentation || column === layout.indentation(open.index);
  }

  /** The number of ways in which two braces do not look like a pair. */
  private misfit(one: Brace, other: Brace): number {
    const { layout } = this;
    const [open, close] = one.kind === '{' ? [one, other] : [other, one];
    if (this.isBody && open.index === 0) {
      return close.index === layout.tokens.length - 1 ? Number(!this.alignsWith(open, close)) : IMPOSSIBLE;
    }
    if (layout.first(open.index) === layout.first(close.index)) return 0;
    const endsInComma = layout.kind(close.index - 1) === ',';
    return (
      Number(!this.alignsWith(open, close)) +
      Number(!layout.startsLine(open.index + 1)) +
      Number(!layout.startsLine(close.index)) +
      Number(open.content !== 'anything' && endsInComma !== (open.content === 'elements'))
    );
  }

  /** What the brace's own lines say against it. Indentation alone only breaks a tie. */
  private suspicion({ index, kind, indentation, content }: Brace, isInner: boolean): number {
    const { layout } = this;
    if (kind === '}')
      return !layout.startsLine(index) || layout.kind(lineAbove(layout, index)) === '{' ? 0 : 0.5;
    const next = layout.kind(index + 1);
    if (content === 'clauses') return startsClause(next) || next === '}' ? 0 : 1.5;
    const isOutdented = isInner && indentation === 0;
    return isOutdented || layout.indentation(index + 1) <= indentation ? 0.5 : 0;
  }
}

/** The last token of the nearest line above a closer that is no deeper than it, and is no clause's head. */
export function lineAbove(layout: Indentation, close: number): number {
  const column = layout.indentation(close);
  let at = layout.first(close) - 1;
  while (at >= 0 && (layout.indentation(at) > column || startsClause(layout.kind(layout.first(at))))) {
    at = layout.first(at) - 1;
  }
  return at;
}
