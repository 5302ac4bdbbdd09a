// Code is parsed a line at a time: a statement, a field, a literal's element or the head of a
// clause, each with its braces empty. An error then spoils one line, and lines repeat so much that
// most are never parsed at all.

import { indentationAt, startsLine } from './layout';
import { ILLEGAL, NAME, NUMBER, STRING } from './scanner';
import {
  isCloser,
  isOpener,
  isPhantom,
  missingAt,
  phantoms,
  spanOfTokens,
  standIn,
  type Token,
  TokenList,
} from './tokens';

export type Line = readonly Token[];

const ENDS_OPERAND: ReadonlySet<string> = new Set([NAME, NUMBER, STRING, ILLEGAL, ')', ']', '}', '.', '...']);

export function startsClause(kind: string | undefined): boolean {
  return kind === 'case' || kind === 'default';
}

export function startsHeader(kind: string | undefined): boolean {
  return kind === 'if' || kind === 'for' || kind === 'switch' || kind === 'select';
}

/** Splits at the semicolons outside headers, and around the head of each clause. */
export function splitLines(text: string, tokens: readonly Token[]): Line[] {
  const list = new TokenList(tokens);
  const lines: Line[] = [];
  let first = 0;
  let headerEnd = 0;
  const cut = (end: number, next: number): void => {
    if (end > first) lines.push(tokens.slice(first, end));
    first = next;
  };
  for (let at = 0; at < tokens.length; at = list.after(at)) {
    const kind = list.kind(at);
    if (kind === ';') {
      if (at > headerEnd || first > headerEnd || endsBrokenHeader(text, tokens, first, at)) cut(at, at + 1);
    } else if (kind === ':') {
      if (startsClause(list.kind(first))) cut(at + 1, at + 1);
    } else if (startsHeader(kind)) {
      headerEnd = list.blockOf(at) ?? at;
    } else if (startsClause(kind)) {
      cut(at, at);
    }
  }
  cut(tokens.length, tokens.length);
  return lines;
}

/** A header may go on in the next line, but only a deeper one is believed to. */
function endsBrokenHeader(text: string, tokens: readonly Token[], first: number, semicolon: number): boolean {
  const token = tokens[semicolon];
  if (semicolon === first || !token) return true;
  if (!isPhantom(token)) return false;
  return (
    indentationAt(text, tokens[semicolon + 1]?.start ?? 0) <= indentationAt(text, tokens[first]?.start ?? 0)
  );
}

/** Splits a literal's content at its commas. A line's end without one yields an element that is bad. */
export function splitElements(tokens: readonly Token[]): Line[] {
  const elements: Line[] = [];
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

/** A line that ends in an operator draws in the next. This parts them again, where the next is no deeper. */
export function splitByIndentation(text: string, line: Line): Line[] {
  const list = new TokenList(line);
  const indentation = indentationAt(text, spanOfTokens(line).start);
  const starts = [0];
  for (let at = list.after(0); at < line.length; at = list.after(at)) {
    if (startsLine(text, line, at) && indentationAt(text, line[at]?.start ?? 0) <= indentation)
      starts.push(at);
  }
  return starts.map((start, index) => line.slice(start, starts[index + 1]));
}

/** Supplies the operands and commas that are plainly missing from a line that is being typed. */
export function complete(line: Line): Line {
  const completed: Token[] = [];
  const supplyOperand = (): void => {
    const last = completed.at(-1);
    if (!last || ENDS_OPERAND.has(last.kind) || isOpener(last.kind) || last.kind === ',') return;
    completed.push(missingAt(last.end));
  };
  line.forEach((token, index) => {
    const { kind, start } = token;
    const marksUnclosedGroup = token.isBad && isPhantom(token);
    if (marksUnclosedGroup && ENDS_OPERAND.has(completed.at(-1)?.kind ?? ''))
      completed.push(...phantoms(start, ','));
    if (kind === ',' || kind === ')') supplyOperand();
    if (kind === ';' && line[index + 1]?.kind === ')') completed.push(...phantoms(start, ','));
    else completed.push(kind === ILLEGAL ? standIn(token) : token);
  });
  supplyOperand();
  return completed;
}
