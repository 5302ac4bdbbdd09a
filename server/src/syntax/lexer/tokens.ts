import { LIMITS, LimitExceeded } from '../../base/limits';
import type { Span } from '../../base/span';
import { END, NAME, Scanner } from './scanner';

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
export function synthetic(offset: number, ...kinds: string[]): Token[] {
  return kinds.map((kind) => ({
    kind,
    start: offset,
    end: offset,
    name: '',
    isBad: false,
    content: NO_TOKENS,
  }));
}

export function isSynthetic(token: Span): boolean {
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
