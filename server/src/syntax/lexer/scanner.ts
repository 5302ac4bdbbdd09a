// A token's kind is its own text, except for these. They are spelled as the parser will see them.
export const NAME = 'a';
export const NUMBER = '1';
export const STRING = '""';
export const ILLEGAL = '?';
export const END = '';

/** The words by their first character. A kind is always one of these very strings, which compare quickly. */
function byFirstCharacter(words: readonly string[]): (readonly string[])[] {
  const table = Array.from({ length: 128 }, (): string[] => []);
  for (const word of words) table[word.charCodeAt(0)]?.push(word);
  return table;
}

// biome-ignore format: A table.
const KEYWORDS = byFirstCharacter([
  'break', 'case', 'chan', 'const', 'continue', 'default', 'defer', 'else', 'fallthrough', 'for', 'func', 'go',
  'goto', 'if', 'import', 'interface', 'map', 'package', 'range', 'return', 'select', 'struct', 'switch', 'type',
  'var',
]);

// biome-ignore format: A table, in which the longer ones come first.
const PUNCTUATION = byFirstCharacter([
  '...', '<<=', '>>=', '&^=', ':=', '==', '!=', '<=', '>=', '&&', '||', '<-', '++', '--', '<<', '>>', '&^',
  '+=', '-=', '*=', '/=', '%=', '&=', '|=', '^=', '+', '-', '*', '/', '%', '&', '|', '^', '<', '>', '=', '!', ':',
  '.', '~', '(', ')', '[', ']', '{', '}', ',', ';',
]);
const NO_WORDS: readonly string[] = [];

const ENDS_STATEMENT: ReadonlySet<string> = new Set([
  ...[NAME, NUMBER, STRING, ILLEGAL, ')', ']', '}', '++', '--'],
  ...['break', 'continue', 'fallthrough', 'return'],
]);

const NUMERAL = /0[xX][\da-fA-F_]*\.?[\da-fA-F_]*(?:[pP][-+]?)?\w*|[\d_]*\.?[\d_]*(?:[eE][-+]?)?\w*/y;
const AFTER_RAW_STRING = /[ \t]*(?:[,;:)\]}[{+=!<>&|/\r\n]|$)/y;

const LINE_FEED = 10;
const SPACE = 32;
const QUOTE = 34;
const APOSTROPHE = 39;
const STAR = 42;
const DOT = 46;
const SLASH = 47;
const BACKSLASH = 92;
const BACKTICK = 96;
const BYTE_ORDER_MARK = 0xfeff;

function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

function isLetter(code: number): boolean {
  return (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === 95 || code > 127;
}

/** The end of the sticky pattern's match at `at`, or `at` where there is none. */
export function matchEnd(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : at;
}

export function endOfLine(text: string, at: number): number {
  const lineFeed = text.indexOf('\n', at);
  return lineFeed < 0 ? text.length : lineFeed;
}

export function startOfLine(text: string, at: number): number {
  return at === 0 ? 0 : text.lastIndexOf('\n', at - 1) + 1;
}

/** The end of the comment at `at`, or `at` where none starts. An unclosed one ends with its line. */
export function commentEnd(text: string, at: number): number {
  if (text.charCodeAt(at) !== SLASH) return at;
  const second = text.charCodeAt(at + 1);
  if (second !== SLASH && second !== STAR) return at;
  const closer = second === STAR ? text.indexOf('*/', at + 2) : -1;
  return closer < 0 ? endOfLine(text, at) : closer + 2;
}

/** The end of the string or rune at `at`, or nothing where it is unclosed. */
export function quotedEnd(text: string, at: number): number | undefined {
  const quote = text.charCodeAt(at);
  if (quote === BACKTICK) {
    const end = text.indexOf('`', at + 1) + 1;
    if (end === 0) return undefined;
    // An unclosed raw string pairs with the opener of the next, and shows by what follows that.
    AFTER_RAW_STRING.lastIndex = end;
    return AFTER_RAW_STRING.test(text) || !text.slice(at, end).includes('\n') ? end : undefined;
  }
  for (let next = at + 1; next < text.length; next++) {
    const code = text.charCodeAt(next);
    if (code === quote) return next + 1;
    if (code === LINE_FEED) break;
    if (code === BACKSLASH && text.charCodeAt(next + 1) !== LINE_FEED) next++;
  }
  return undefined;
}

/** Reads Go's tokens one at a time. The semicolon that a line's end implies has no width. */
export class Scanner {
  kind: string = END;
  /** The text of a name. */
  name: string = '';
  start: number;
  end: number;

  constructor(
    readonly text: string,
    start: number,
    private readonly limit: number = text.length,
  ) {
    this.start = start;
    this.end = start;
  }

  /** Goes on from `end`, as if a token of that kind had ended there. */
  resume(end: number, kind: string): void {
    this.end = end;
    this.kind = kind;
  }

  next(): string {
    const { text, limit } = this;
    let at = this.end;
    let lineEnded = false;
    while (at < limit) {
      const code = text.charCodeAt(at);
      if (code <= SPACE || code === BYTE_ORDER_MARK) {
        lineEnded ||= code === LINE_FEED;
        at++;
      } else {
        const end = commentEnd(text, at);
        if (end === at) break;
        lineEnded ||= text.charCodeAt(at + 1) === STAR && text.slice(at, end).includes('\n');
        at = end;
      }
    }
    if ((lineEnded || at >= limit) && ENDS_STATEMENT.has(this.kind))
      return this.found(';', this.end, this.end);
    return at < limit ? this.readToken(at) : this.found(END, limit, limit);
  }

  private readToken(start: number): string {
    const { text } = this;
    const first = text.charCodeAt(start);
    if (isLetter(first)) {
      let end = start + 1;
      for (let code = text.charCodeAt(end); isLetter(code) || isDigit(code); ) code = text.charCodeAt(++end);
      for (const keyword of KEYWORDS[first] ?? NO_WORDS) {
        if (keyword.length === end - start && text.startsWith(keyword, start))
          return this.found(keyword, start, end);
      }
      this.name = text.slice(start, end);
      return this.found(NAME, start, end);
    }
    if (isDigit(first) || (first === DOT && isDigit(text.charCodeAt(start + 1)))) {
      return this.found(NUMBER, start, matchEnd(NUMERAL, text, start));
    }
    if (first === QUOTE || first === BACKTICK || first === APOSTROPHE) {
      const end = quotedEnd(text, start);
      if (end === undefined || end > this.limit) {
        return this.found(ILLEGAL, start, Math.min(endOfLine(text, start), this.limit));
      }
      return this.found(first === APOSTROPHE ? NUMBER : STRING, start, end);
    }
    for (const mark of PUNCTUATION[first] ?? NO_WORDS) {
      if (mark.length === 1 || text.startsWith(mark, start))
        return this.found(mark, start, start + mark.length);
    }
    return this.found(ILLEGAL, start, start + 1);
  }

  private found(kind: string, start: number, end: number): string {
    this.kind = kind;
    this.start = start;
    this.end = end;
    return kind;
  }
}

/** A copy that shares no memory with its source. V8 keeps a whole text alive for a long slice of it. */
export function detached(slice: string): string {
  return slice.length < 13 ? slice : ` ${slice}`.slice(1);
}
