import { END, NAME, Scanner, STRING } from '../lexer/scanner';
import type { SourceFile } from '../source-file';

/** Stands for a whole declaration among the tokens that lie outside all of them. */
const SPEC = 'spec';
const FUNCTION = 'function';

interface OuterToken {
  readonly kind: string;
  readonly start: number;
}

/**
 * Where the first syntax error outside the declarations is: the outline passes over a missing package
 * clause, a broken import or a stray token, and may lose declarations with it.
 */
export function outerSyntaxError(file: SourceFile): number | undefined {
  const tokens = outerTokens(file);
  let next = 0;
  const accept = (...kinds: string[]): boolean => kinds.includes(tokens[next]?.kind ?? END) && ++next > 0;
  const importSpec = (): boolean => {
    accept(NAME, '.');
    return accept(STRING);
  };
  const oneOrGroup = (item: () => boolean): boolean => {
    if (!accept('(')) return item();
    while (!accept(')')) if (!item() || !(accept(';') || tokens[next]?.kind === ')')) return false;
    return true;
  };
  const isAtEnd = (): boolean => next >= tokens.length;
  const terminator = (): boolean => isAtEnd() || accept(';');

  let isValid = accept('package') && accept(NAME) && terminator();
  while (isValid && accept('import')) isValid = oneOrGroup(importSpec) && terminator();
  while (isValid && !isAtEnd()) {
    isValid =
      (accept(FUNCTION) || (accept('type', 'var', 'const') && oneOrGroup(() => accept(SPEC)))) &&
      terminator();
  }
  return isValid ? undefined : (tokens[next]?.start ?? file.length);
}

function outerTokens(file: SourceFile): OuterToken[] {
  const tokens: OuterToken[] = [];
  const scanner = new Scanner(file.text, 0);
  const scanUpTo = (end: number): void => {
    while (scanner.next() !== END && scanner.start < end)
      tokens.push({ kind: scanner.kind, start: scanner.start });
  };
  for (const { kind, start, end } of file.declarations) {
    scanUpTo(start);
    tokens.push({ kind: kind === 'func' || kind === 'method' ? FUNCTION : SPEC, start });
    scanner.resume(end, NAME);
  }
  scanUpTo(Infinity);
  return tokens;
}
