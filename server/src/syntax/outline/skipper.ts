import { indentationAt } from '../lexer/indentation';
import { commentEnd, endOfLine, matchEnd, quotedEnd } from '../lexer/scanner';

const KEYWORD = '(?:func|type|var|const)[ \\t(]';
const WORD = '[\\w\\u0080-\\uffff]+';

/** A named function or a method: the one declaration that cannot stand inside another. */
const FUNCTION_DECLARATION = new RegExp(
  `func(?:[ \\t]+${WORD}|[ \\t]*\\([^()\\n]*\\)[ \\t]*(?!func\\b)${WORD}(?:\\[[^\\n{]*\\])?\\()`,
  'y',
);

export function startsFunctionDeclaration(text: string, at: number): boolean {
  return matchEnd(FUNCTION_DECLARATION, text, at) > at;
}

/**
 * Matches text up to the next of the given brackets, or a line that starts with a declaration's
 * keyword. A regular expression runs as machine code at once, where a loop waits for the optimiser.
 * The repeats are bounded because each takes room on the matcher's stack.
 */
function runWithout(brackets: string, indentation: string = ''): RegExp {
  const plain = `[^${brackets}"'\`/\\n]+`;
  const string = '"[^"\\\\\\n]*(?:\\\\.[^"\\\\\\n]*){0,64}"';
  return new RegExp(`(?:${plain}|\\n(?!${indentation}${KEYWORD})|//[^\\n]*|${string}){0,512}`, 'y');
}

const BRACES = { closer: '}', run: runWithout('{}') };
const PARENTHESES = { closer: ')', run: runWithout('()') };
const SQUARE_BRACKETS = { closer: ']', run: runWithout('[\\]') };
const NO_BRACKETS = runWithout('', '[ \\t]*');
const BLANKS = /[ \t]*/y;
const LAST_BRACE = /\{(?=[ \t\r]*(?:\/\/.*)?$)/m;

/** Each unclosed bracket may cost a scan to the end of the file, so only this many get one. */
const MAX_UNCLOSED = 16;

/** Passes over bracketed text without reading its tokens. */
export class Skipper {
  private unclosed: number = 0;

  /** The margin is the indentation of the top level, which is not always none in pasted code. */
  constructor(
    private readonly text: string,
    private readonly margin: number = 0,
  ) {}

  /** Whether the token at `offset` starts a line that is indented no more than the top level. */
  isAtMargin(offset: number): boolean {
    let start = offset;
    while (this.text[start - 1] === ' ' || this.text[start - 1] === '\t') start--;
    if (start > 0 && this.text[start - 1] !== '\n') return false;
    return start === offset || indentationAt(this.text, start) <= this.margin;
  }

  hasCloserAtMargin(start: number, end: number): boolean {
    for (const { 0: found, index } of this.text.slice(start, end).matchAll(/^[ \t]*[)}]/gm)) {
      if (this.isAtMargin(start + index + found.length - 1)) return true;
    }
    return false;
  }

  /** The `{` that ends the line, if one does. */
  braceEndingLine(start: number): number | undefined {
    const at = this.text.slice(start, endOfLine(this.text, start)).search(LAST_BRACE);
    return at < 0 ? undefined : start + at;
  }

  /**
   * The offset behind the closer of the bracket at `open`, or nothing where it is unclosed. Only
   * brackets of its own kind count, so that an unclosed call does not unbalance its function.
   */
  groupEnd(open: number, limit: number): number | undefined {
    const { text } = this;
    const opener = text[open];
    const { closer, run } = opener === '{' ? BRACES : opener === '(' ? PARENTHESES : SQUARE_BRACKETS;
    let depth = 0;
    for (let at = open; at < limit; at = matchEnd(run, text, this.step(at))) {
      const character = text[at];
      if (character === opener) depth++;
      else if (character === closer && --depth === 0) return at + 1;
      else if (character === '\n' && startsFunctionDeclaration(text, at + 1)) return undefined;
      else if (this.unclosed > MAX_UNCLOSED && this.declarationBehind(at) !== undefined) break;
    }
    this.unclosed++;
    return undefined;
  }

  /** Where to go on after damage: the next function, or other declaration that stands at the margin. */
  nextDeclaration(from: number): number {
    for (let at = from; at < this.text.length; at = matchEnd(NO_BRACKETS, this.text, this.step(at))) {
      const keyword = this.declarationBehind(at);
      if (keyword !== undefined) return keyword;
    }
    return this.text.length;
  }

  private declarationBehind(lineFeed: number): number | undefined {
    const { text } = this;
    if (text[lineFeed] !== '\n' || matchEnd(NO_BRACKETS, text, lineFeed) > lineFeed) return undefined;
    const keyword = matchEnd(BLANKS, text, lineFeed + 1);
    return this.isAtMargin(keyword) || startsFunctionDeclaration(text, keyword) ? keyword : undefined;
  }

  /** Passes one character, or the string or comment that it starts. */
  private step(at: number): number {
    const character = this.text[at];
    if (character === '"' || character === '`' || character === "'") {
      return quotedEnd(this.text, at) ?? endOfLine(this.text, at);
    }
    return Math.max(commentEnd(this.text, at), at + 1);
  }
}
