import { LIMITS, LimitExceeded } from '../base/limits';
import type { Span } from '../base/span';
import { END, NAME, Scanner, STRING } from './scanner';

/** A token that is not in the text, such as an implied semicolon, has no width. */
export interface Token extends Span {
  readonly kind: string;
  /** The text of a name. */
  readonly name: string;
  /** Present on a name that stands in for broken text: the tokens of that text. */
  readonly replaces: readonly Token[] | undefined;
}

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
    tokens.push({ kind, start: scanner.start, end: scanner.end, name, replaces: undefined });
  }
  if (scanner.kind === END && tokens.at(-1)?.kind === ';') tokens.pop();
  return tokens;
}

/** Tokens that the parser needs and the text lacks. */
export function phantoms(offset: number, ...kinds: string[]): Token[] {
  return kinds.map((kind) => ({ kind, start: offset, end: offset, name: '', replaces: undefined }));
}

export function isPhantom(token: Span): boolean {
  return token.start === token.end;
}

/** A name to stand in for broken text. It is lowered to a `BadExpr` or a `BadStmt`. */
export function standIn({ start, end }: Span, replaces: readonly Token[] = []): Token {
  return { kind: NAME, start, end, name: '', replaces };
}

export function spanOfTokens(tokens: readonly Token[]): Span {
  return { start: tokens[0]?.start ?? 0, end: tokens.at(-1)?.end ?? 0 };
}

export function tooDeep(): LimitExceeded {
  return new LimitExceeded(`the declaration nests more than ${LIMITS.syntaxDepth} levels deep`);
}

/** Tokens with their brackets paired, for looking ahead by index. */
export class TokenList {
  readonly isBalanced: boolean;
  private readonly partners: number[];

  constructor(readonly tokens: readonly Token[]) {
    this.partners = new Array<number>(tokens.length);
    const open: number[] = [];
    let mismatched = false;
    for (let index = 0; index < tokens.length; index++) {
      const kind = this.kind(index);
      this.partners[index] = index;
      if (isOpener(kind)) {
        if (open.push(index) > LIMITS.syntaxDepth) throw tooDeep();
      } else if (isCloser(kind)) {
        const opener = open.pop() ?? index;
        mismatched ||= CLOSERS.get(this.kind(opener)) !== kind;
        this.partners[opener] = index;
        this.partners[index] = opener;
      }
    }
    this.isBalanced = !mismatched && open.length === 0;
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
      if (isCloser(kind) || kind === 'if' || kind === 'for' || kind === 'switch') break;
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
