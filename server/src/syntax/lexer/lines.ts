// Code is parsed a line at a time: a statement, a field, a literal's element or the head of a
// clause, each with its braces empty. An error then spoils one line, and lines repeat so much that
// most are never parsed at all.

import { indentationAt, startsLine } from './indentation';
import { ILLEGAL, NAME, NUMBER, STRING } from './scanner';
import { TokenList } from './token-list';
import {
  isCloser,
  isOpener,
  isSynthetic,
  missingAt,
  spanOfTokens,
  standIn,
  synthetic,
  type Token,
} from './tokens';

export type TokenLine = readonly Token[];

const ENDS_OPERAND: ReadonlySet<string> = new Set([NAME, NUMBER, STRING, ILLEGAL, ')', ']', '}', '.', '...']);

const STATEMENT_KEYWORDS: ReadonlySet<string> = new Set(
  'return go defer var const break continue goto fallthrough'.split(' '),
);

/** Assignments, and the colon of a key. None of them stands in a line that goes on from another. */
const STANDS_ONCE = /^(?:[-+*/%&|^:]?=|<<=|>>=|&\^=|\+\+|--|:)$/;

export function startsClause(kind: string | undefined): boolean {
  return kind === 'case' || kind === 'default';
}

export function startsHeader(kind: string | undefined): boolean {
  return kind === 'if' || kind === 'for' || kind === 'switch' || kind === 'select';
}

export function isStatementKeyword(kind: string | undefined): boolean {
  return startsHeader(kind) || startsClause(kind) || STATEMENT_KEYWORDS.has(kind ?? '');
}

/** Splits at the semicolons outside headers, and around the head of each clause. */
export function splitLines(text: string, tokens: readonly Token[]): TokenLine[] {
  const list = new TokenList(tokens);
  const lines: TokenLine[] = [];
  let first = 0;
  let headerEnd = 0;
  const cut = (end: number, next: number): void => {
    if (end > first) lines.push(tokens.slice(first, end));
    first = next;
  };
  for (let at = 0; at < tokens.length; at = list.after(at)) {
    const kind = list.kind(at);
    if (kind === ';') {
      if (at >= headerEnd) cut(at, at + 1);
    } else if (startsHeader(kind)) {
      headerEnd = list.blockOf(at) ?? at;
    } else if (startsClause(kind)) {
      cut(at, at);
      const end = endOfClauseHead(text, list, at);
      cut(end, end);
      headerEnd = 0;
      at = list.partner(end - 1);
    }
  }
  cut(tokens.length, tokens.length);
  return lines;
}

/** Behind the colon, or where that is still to be typed, at the end of the line. */
function endOfClauseHead(text: string, list: TokenList, keyword: number): number {
  let lineEnd: number | undefined;
  let at = keyword + 1;
  for (; at < list.tokens.length; at = list.after(at)) {
    const kind = list.kind(at);
    if (kind === ':') return at + 1;
    if (startsLine(text, list.tokens, at)) lineEnd ??= at;
    if (kind === ';' || isStatementKeyword(kind)) break;
  }
  return lineEnd ?? at;
}

/** Splits a literal's content at its commas. A line's end without one yields an element that is bad. */
export function splitElements(tokens: readonly Token[]): TokenLine[] {
  const elements: TokenLine[] = [];
  let first = 0;
  let depth = 0;
  tokens.forEach((token, at) => {
    if (isOpener(token.kind)) depth++;
    else if (isCloser(token.kind)) depth--;
    if (depth > 0 || (token.kind !== ',' && token.kind !== ';')) return;
    if (at > first) elements.push(tokens.slice(first, at));
    if (at === first || token.kind === ';') elements.push([standIn(token)]);
    first = at + 1;
  });
  if (first < tokens.length) elements.push(tokens.slice(first));
  return elements;
}

/**
 * A line that ends in an operator draws in the next. This parts them again where the next is no deeper,
 * or can only be a statement of its own.
 */
export function splitRunOn(text: string, line: TokenLine, atEveryBreak: boolean): TokenLine[] {
  const list = new TokenList(line);
  const starts = [0];
  let indentation = indentationAt(text, spanOfTokens(line).start);
  let lastBreak: number | undefined;
  const cut = (at: number): void => {
    starts.push(at);
    indentation = indentationAt(text, line[at]?.start ?? 0);
    lastBreak = undefined;
  };
  for (let at = list.after(0); at < line.length; at = list.after(at)) {
    const kind = list.kind(at);
    if (startsLine(text, line, at)) {
      const isDeeper = indentationAt(text, line[at]?.start ?? 0) > indentation;
      if (atEveryBreak || !isDeeper || isStatementKeyword(kind) || list.kind(at - 1) === ';') cut(at);
      else lastBreak = at;
    } else if (lastBreak !== undefined && STANDS_ONCE.test(kind)) {
      cut(lastBreak);
    }
  }
  return starts.map((start, index) => {
    const end = starts[index + 1] ?? line.length;
    return line.slice(start, end > start + 1 && list.kind(end - 1) === ';' ? end - 1 : end);
  });
}

/** Supplies the operands and commas that are plainly missing from a line that is being typed. */
export function complete(line: TokenLine): TokenLine {
  const completed: Token[] = [];
  const supplyOperand = (): void => {
    const last = completed.at(-1);
    if (!last || ENDS_OPERAND.has(last.kind) || isOpener(last.kind) || last.kind === ',') return;
    completed.push(missingAt(last.end));
  };
  line.forEach((token, index) => {
    const { kind, start } = token;
    const marksUnclosedGroup = token.isBad && isSynthetic(token);
    if (marksUnclosedGroup && ENDS_OPERAND.has(completed.at(-1)?.kind ?? ''))
      completed.push(...synthetic(start, ','));
    if (kind === ',' || kind === ')') supplyOperand();
    if (kind === ';' && line[index + 1]?.kind === ')') completed.push(...synthetic(start, ','));
    else completed.push(kind === ILLEGAL ? standIn(token) : token);
  });
  if (!startsClause(line[0]?.kind)) supplyOperand();
  return completed;
}
