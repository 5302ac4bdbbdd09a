import { LIMITS } from '../base/limits';
import { indentationAt, startsLine } from './layout';
import { ILLEGAL, NAME } from './scanner';
import { CLOSERS, isCloser, missingAt, phantoms, type Token, tooDeep } from './tokens';

interface Open {
  readonly closer: string;
  readonly line: number;
  /** The indentation of the statement or element in which the bracket stands. */
  readonly indentation: number;
}

const BEFORE_STATEMENT_OR_ELEMENT: ReadonlySet<string> = new Set([';', ',', ':', '{', '(', '[']);

/**
 * Pairs the brackets of half-typed code by its indentation. A missing closer is added where the
 * code returns to its opener's level, and a surplus one becomes an illegal token.
 */
export function balance(text: string, tokens: readonly Token[]): Token[] {
  const balanced: Token[] = [];
  const open: Open[] = [];
  let indentation = indentationAt(text, tokens[0]?.start ?? 0);
  let line = 0;

  const closeInnermost = (): void => {
    const innermost = open.pop();
    if (!innermost) return;
    if (balanced.at(-1)?.kind === ';') balanced.pop();
    const end = balanced.at(-1)?.end ?? 0;
    if (innermost.closer === '}') balanced.push(...phantoms(end, ';'));
    // The stand-in marks the group as unfinished.
    balanced.push(missingAt(end), ...phantoms(end, innermost.closer));
    indentation = innermost.indentation;
  };

  /** Whether the token, first on its line, stands outside the bracket. A function's own is never left. */
  const leaves = (bracket: Open, index: number, column: number): boolean => {
    const kind = tokens[index]?.kind;
    if (open.length === 1 && tokens[0]?.kind === '{') return false;
    if (kind === NAME && tokens[index + 1]?.kind === ':' && startsLine(text, tokens, index + 2)) return false;
    if (column !== bracket.indentation) return column < bracket.indentation;
    return !isCloser(kind ?? '') && !(bracket.closer === '}' && (kind === 'case' || kind === 'default'));
  };

  /** Whether the next line is still inside the bracket that the closer at `index` would end. */
  const goesOn = (bracket: Open, index: number): boolean => {
    const next = tokens[index + 2];
    if (open[0] === bracket && tokens[0]?.kind === '{') return index < tokens.length - 1;
    if (bracket.line === line || !next || !startsLine(text, tokens, index + 2)) return false;
    return tokens[index + 1]?.kind === ';' && indentationAt(text, next.start) > bracket.indentation;
  };

  tokens.forEach((token, index) => {
    if (startsLine(text, tokens, index)) {
      line++;
      const column = indentationAt(text, token.start);
      const depth = open.length;
      for (let top = open.at(-1); top && leaves(top, index, column); top = open.at(-1)) closeInnermost();
      if (open.length < depth) balanced.push(...phantoms(balanced.at(-1)?.end ?? 0, ';'));
      if (BEFORE_STATEMENT_OR_ELEMENT.has(balanced.at(-1)?.kind ?? ';')) indentation = column;
    }
    const closer = CLOSERS.get(token.kind);
    if (closer && open.push({ closer, line, indentation }) > LIMITS.syntaxDepth) throw tooDeep();
    if (isCloser(token.kind)) {
      // A parenthesis cannot close across a block that began on an earlier line.
      const depth = open.findLastIndex(
        (bracket) => bracket.closer === token.kind || (bracket.closer === '}' && bracket.line < line),
      );
      const bracket = open[depth];
      if (bracket?.closer !== token.kind || goesOn(bracket, index)) {
        balanced.push({ ...token, kind: ILLEGAL });
        return;
      }
      while (open.length > depth + 1) closeInnermost();
      open.pop();
      indentation = bracket.indentation;
    }
    balanced.push(token);
  });
  while (open.length > 0) closeInnermost();
  return balanced;
}
