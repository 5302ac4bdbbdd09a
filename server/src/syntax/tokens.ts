import { LIMITS, LimitExceeded } from '../base/limits';
import type { Span } from '../base/span';
import { END, NAME, Scanner, STRING } from './scanner';

/** A token that is not in the text, such as an implied semicolon, has no width. */
export interface Token extends Span {
  readonly kind: string;
  /** The text of a name. */
  readonly name: string;
  /** Whether it is a name that stands in for broken or missing text. */
  readonly isBad: boolean;
  /** For a `{`, the tokens that `nest` took from between the braces. */
  content: readonly Token[];
}

const NO_TOKENS: readonly Token[] = [];

export const CLOSERS: ReadonlyMap<string, string> = new Map([
  ['(', ')'],
  ['[', ']'],
  ['{', '}'],
]);

export function isOpener(kind: string): boolean {
  return kind === '(' || kind === '{' || kind === '[';
}

export function isCloser(kind: string): boolean {
  return kind === ')' || kind === '}' || kind === ']';
}

/** Stops one token past `LIMITS.declarationSize`. Leaves out a last implied semicolon. */
export function tokenize(text: string, { start, end }: Span): Token[] {
  const scanner = new Scanner(text, start, end);
  const tokens: Token[] = [];
  for (
    let kind = scanner.next();
    kind !== END && tokens.length <= LIMITS.declarationSize;
    kind = scanner.next()
  ) {
    const name = kind === NAME ? scanner.name : '';
    tokens.push({ kind, start: scanner.start, end: scanner.end, name, isBad: false, content: NO_TOKENS });
  }
  if (scanner.kind === END && tokens.at(-1)?.kind === ';') tokens.pop();
  return tokens;
}

/** Moves what is between each pair of braces into the opening one. Gives nothing unless all brackets pair. */
export function nest(tokens: readonly Token[]): Token[] | undefined {
  const open: Token[] = [];
  const outerLevels: Token[][] = [];
  let level: Token[] = [];
  for (const token of tokens) {
    const { kind } = token;
    if (isCloser(kind)) {
      const opener = open.pop();
      if (!opener || CLOSERS.get(opener.kind) !== kind) return undefined;
      if (kind === '}') {
        opener.content = level;
        level = outerLevels.pop() ?? [];
      }
    }
    level.push(token);
    if (isOpener(kind) && open.push(token) > LIMITS.syntaxDepth) throw tooDeep();
    if (kind === '{') {
      outerLevels.push(level);
      level = [];
    }
  }
  return open.length === 0 ? level : undefined;
}

/** Tokens that the parser needs and the text lacks. */
export function phantoms(offset: number, ...kinds: string[]): Token[] {
  return kinds.map((kind) => ({
    kind,
    start: offset,
    end: offset,
    name: '',
    isBad: false,
    content: NO_TOKENS,
  }));
}

export function isPhantom(token: Span): boolean {
  return token.start === token.end;
}

/** A name to stand in for broken text. It is lowered to a `BadExpr` or a `BadStmt`. */
export function standIn({ start, end }: Span): Token {
  return { kind: NAME, start, end, name: '', isBad: true, content: NO_TOKENS };
}

export function missingAt(offset: number): Token {
  return standIn({ start: offset, end: offset });
}

export function spanOfTokens(tokens: readonly Token[]): Span {
  return { start: tokens[0]?.start ?? 0, end: tokens.at(-1)?.end ?? 0 };
}

export function tooDeep(): LimitExceeded {
  return new LimitExceeded(`the declaration nests more than ${LIMITS.syntaxDepth} levels deep`);
}

/** Nested tokens with their brackets paired, for looking ahead by index. */
export class TokenList {
  private readonly partners: number[];

  constructor(readonly tokens: readonly Token[]) {
    this.partners = new Array<number>(tokens.length);
    const open: number[] = [];
    for (let index = 0; index < tokens.length; index++) {
      const kind = this.kind(index);
      const partner = isCloser(kind) ? (open.pop() ?? index) : index;
      if (isOpener(kind)) open.push(index);
      this.partners[partner] = index;
      this.partners[index] = partner;
    }
  }

  kind(index: number): string {
    return this.tokens[index]?.kind ?? END;
  }

  /** The other bracket of a pair, and any other token itself. */
  partner(index: number): number {
    return this.partners[index] ?? index;
  }

  /** The index behind a token, or behind the whole group that it opens. */
  after(index: number): number {
    return Math.max(this.partner(index), index) + 1;
  }

  /** Whether a type that no name could spell starts here. */
  startsTypeLiteral(index: number): boolean {
    const kind = this.kind(index);
    if (kind === '[') return !this.endsOperand(index - 1) || this.kind(index + 1) === ']';
    if (kind === '<-') return this.kind(index + 1) === 'chan';
    return kind === 'map' || kind === 'func' || kind === 'struct' || kind === 'interface' || kind === 'chan';
  }

  /** The index behind the type that starts at `index`, or `index` where none does. */
  afterType(index: number): number {
    for (let at = index; ; ) {
      const kind = this.kind(at);
      if (kind === NAME) {
        const afterName = this.kind(at + 1) === '.' ? at + 3 : at + 1;
        return this.kind(afterName) === '[' ? this.after(afterName) : afterName;
      }
      if (kind === '(') return this.after(at);
      if (kind === 'struct' || kind === 'interface') return this.after(at + 1);
      if (kind === 'func' || kind === 'map') at = this.after(at + 1);
      else if (kind === '[' || kind === '*' || kind === 'chan') at = this.after(at);
      else if (kind === '<-' && (this.kind(at + 1) === 'chan' || this.kind(at - 1) === 'chan')) at++;
      else return at;
    }
  }

  /** The `{` that ends the header of the `if`, `for`, `switch` or `select` at `keyword`. */
  blockOf(keyword: number): number | undefined {
    let semicolons = 0;
    for (let at = keyword + 1; at < this.tokens.length && semicolons <= 2; ) {
      const kind = this.kind(at);
      if (kind === '{') return at;
      if (kind === 'if' || kind === 'for' || kind === 'switch') break;
      if (kind === ';') semicolons++;
      if (kind !== '<-' && this.startsTypeLiteral(at)) {
        at = this.afterType(at);
        if (this.kind(at) === '{') at = this.after(at);
      } else {
        at = this.after(at);
      }
    }
    return undefined;
  }

  private endsOperand(index: number): boolean {
    const kind = this.kind(index);
    return kind === NAME || kind === STRING || isCloser(kind);
  }
}
