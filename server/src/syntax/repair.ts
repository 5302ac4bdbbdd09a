// Turns broken code into tokens that parse, giving up as little of it as it can. A line is tried
// with its blocks emptied, and those are repaired by themselves, so the work stays linear.

import { indentationAt, startsLine } from './layout';
import { ILLEGAL, NAME } from './scanner';
import {
  isCloser,
  isOpener,
  isPhantom,
  phantoms,
  spanOfTokens,
  standIn,
  type Token,
  TokenList,
} from './tokens';

/** What a pair of braces holds. The last three are the bodies of the statements of that name. */
type Content = 'statements' | 'struct' | 'interface' | 'switch' | 'typeSwitch' | 'select';

/** Tokens that make a statement around one line of each content. */
const SURROUNDINGS: Readonly<Record<Content, readonly string[]>> = {
  statements: ['{'],
  struct: ['type', NAME, 'struct', '{'],
  interface: ['type', NAME, 'interface', '{'],
  switch: ['switch', '{'],
  typeSwitch: ['switch', NAME, '.', '(', 'type', ')', '{'],
  select: ['select', '{'],
};

const HAS_HEADER: ReadonlySet<string> = new Set(['if', 'for', 'switch', 'select']);
const ENDS_OPERAND = /^(?:a|1|""|\?|[)\]}.]|\.\.\.|\+\+|--|return|break|continue)$/;

interface Hole {
  readonly content: Content;
  readonly tokens: readonly Token[];
}

/** A line without the content of its blocks, which is kept by each one's opening brace. */
interface Shell {
  readonly tokens: Token[];
  readonly holes: Map<Token, Hole>;
}

export class Repair {
  constructor(
    private readonly text: string,
    private readonly parses: (tokens: readonly Token[]) => boolean,
  ) {}

  /** Takes balanced tokens. Each statement of the result ends with a semicolon. */
  statements(tokens: readonly Token[]): Token[] {
    return this.lines({ content: 'statements', tokens });
  }

  private lines({ content, tokens }: Hole): Token[] {
    const hasClauses = content === 'switch' || content === 'typeSwitch' || content === 'select';
    const repaired: Token[][] = [];
    for (const line of this.split(tokens, hasClauses)) {
      const { start, end } = spanOfTokens(line);
      if (hasClauses && isClause(line[0]?.kind)) {
        repaired.push(this.attempt(line, content) ?? brokenClause(line, content));
        continue;
      }
      if (hasClauses && repaired.length === 0) repaired.push(phantoms(start, 'default', ':'));
      repaired.push(this.line(line, hasClauses ? 'statements' : content), phantoms(end, ';'));
    }
    return repaired.flat();
  }

  /** Splits at semicolons outside headers, and around the head of each clause. */
  private split(tokens: readonly Token[], hasClauses: boolean): Token[][] {
    const list = new TokenList(tokens);
    const lines: Token[][] = [];
    let first = 0;
    let headerEnd = 0;
    const cut = (end: number, next: number): void => {
      if (end > first) lines.push(tokens.slice(first, end));
      first = next;
    };
    for (let at = 0; at < tokens.length; at = list.after(at)) {
      const kind = list.kind(at);
      const inClauseHead = hasClauses && isClause(list.kind(first));
      if (HAS_HEADER.has(kind)) headerEnd = list.blockOf(at) ?? tokens.length;
      else if (kind === ';' && (at > headerEnd || startsLine(this.text, tokens, at + 1))) cut(at, at + 1);
      else if (kind === ':' && inClauseHead) cut(at + 1, at + 1);
      else if (hasClauses && isClause(kind)) cut(at, at);
    }
    cut(tokens.length, tokens.length);
    return lines;
  }

  private line(tokens: readonly Token[], content: Content): Token[] {
    const whole = this.attempt(tokens, content);
    if (whole) return whole;
    // A line that ends in an operator has drawn in the next, which is no deeper.
    const list = new TokenList(tokens);
    const indentation = indentationAt(this.text, tokens[0]?.start ?? 0);
    const starts = [0];
    for (let at = list.after(0); at < tokens.length; at = list.after(at)) {
      if (!startsLine(this.text, tokens, at)) continue;
      if (indentationAt(this.text, tokens[at]?.start ?? 0) <= indentation) starts.push(at);
    }
    if (starts.length === 1) return this.giveUp(tokens, content);
    return starts
      .map((start, index) => tokens.slice(start, starts[index + 1]))
      .flatMap((piece) => [
        ...(this.attempt(piece, content) ?? this.giveUp(piece, content)),
        ...phantoms(spanOfTokens(piece).end, ';'),
      ])
      .slice(0, -1);
  }

  private attempt(tokens: readonly Token[], content: Content): Token[] | undefined {
    const shell = hollow(tokens);
    const fits = (line: readonly Token[]): boolean =>
      this.parses([...phantoms(0, ...SURROUNDINGS[content]), ...line, ...phantoms(0, '}')]);
    // A field or method that had to be completed might be any other, so it counts as lost.
    const isMember = content === 'struct' || content === 'interface';
    if (isMember && shell.tokens.at(-1)?.kind === '.') return undefined;
    if (fits(shell.tokens)) return this.fill(shell.tokens, shell.holes);
    if (isMember) return undefined;
    const completed = complete(shell.tokens);
    return fits(completed) ? this.fill(completed, shell.holes) : undefined;
  }

  private fill(tokens: readonly Token[], holes: Shell['holes']): Token[] {
    return tokens.flatMap((token) => {
      const hole = holes.get(token);
      return hole ? [token, ...this.lines(hole)] : token;
    });
  }

  /** A broken header becomes a block that holds a bad statement, and then the header's own blocks. */
  private giveUp(tokens: readonly Token[], content: Content): Token[] {
    const { start, end } = spanOfTokens(tokens);
    const list = new TokenList(tokens);
    let open = list.partner(tokens.length - 1);
    for (let at = 0; at < open; at = list.after(at)) {
      if (list.kind(at) === '{' && list.kind(list.after(at)) === 'else') open = at;
    }
    if (content !== 'statements' || !HAS_HEADER.has(list.kind(0)) || list.kind(open) !== '{') {
      return [standIn({ start, end }, tokens)];
    }
    const header = tokens.slice(0, open);
    const block = tokens.slice(open, list.after(open));
    const otherwise = tokens.slice(list.after(open) + 1);
    const opening = phantoms(spanOfTokens(block).start, ...SURROUNDINGS[contentAfter(header)].slice(0, -1));
    return [
      ...phantoms(start, '{'),
      standIn(spanOfTokens(header), header),
      ...phantoms(spanOfTokens(header).end, ';'),
      ...opening.map((token) => (token.kind === NAME ? standIn(token) : token)),
      ...block.slice(0, 1),
      ...this.lines({ content: contentAfter(header), tokens: block.slice(1, -1) }),
      ...block.slice(-1),
      ...phantoms(spanOfTokens(block).end, ';'),
      ...this.statements(otherwise),
      ...phantoms(end, '}'),
    ];
  }
}

function isClause(kind: string | undefined): boolean {
  return kind === 'case' || kind === 'default';
}

function contentAfter(header: readonly Token[]): Content {
  const keyword = header[0]?.kind;
  if (keyword === 'select') return 'select';
  if (keyword !== 'switch') return 'statements';
  return header.at(-2)?.kind === 'type' ? 'typeSwitch' : 'switch';
}

/** In a `select`, the head may declare names, so it is kept as the clause's first statement. */
function brokenClause(head: readonly Token[], content: Content): Token[] {
  const { start, end } = spanOfTokens(head);
  const keyword: Token = { ...standIn({ start, end: start + 1 }), kind: 'case' };
  const bad = standIn({ start: keyword.end, end }, content === 'select' ? head.slice(0, -1) : []);
  return [keyword, bad, ...phantoms(end, ':')];
}

function hollow(tokens: readonly Token[]): Shell {
  const list = new TokenList(tokens);
  const contents = new Map<number | undefined, Content>();
  const shell: Shell = { tokens: [], holes: new Map() };
  let functionTypeEnd = 0;
  if (list.kind(0) === '{') contents.set(0, 'statements');
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at];
    if (!token) break;
    shell.tokens.push(token);
    const { kind } = token;
    if (kind === 'struct' || kind === 'interface') contents.set(at + 1, kind);
    else if (kind === 'else' || (kind === ':' && at === 1)) contents.set(at + 1, 'statements');
    else if (HAS_HEADER.has(kind))
      contents.set(list.blockOf(at), contentAfter(tokens.slice(at, list.blockOf(at))));
    else if (at >= functionTypeEnd && list.startsTypeLiteral(at)) {
      // The braces behind `[]func()` are a literal's, not a body.
      functionTypeEnd = list.afterType(at);
      if (kind === 'func') contents.set(functionTypeEnd, 'statements');
    }
    const content = kind === '{' ? contents.get(at) : undefined;
    if (!content) continue;
    shell.holes.set(token, { content, tokens: tokens.slice(at + 1, list.partner(at)) });
    at = list.partner(at) - 1;
  }
  return shell;
}

/** Supplies the operands and commas that are plainly missing from a statement that is being typed. */
function complete(tokens: readonly Token[]): Token[] {
  const completed: Token[] = [];
  const missingOperand = (): boolean => {
    const last = completed.at(-1)?.kind ?? '';
    return !ENDS_OPERAND.test(last) && !isOpener(last) && last !== ',';
  };
  tokens.forEach((token, index) => {
    const last = completed.at(-1);
    const end = last?.end ?? token.start;
    const isUnfinishedGroup = token.replaces !== undefined && isPhantom(token);
    if (isUnfinishedGroup && last && ENDS_OPERAND.test(last.kind)) completed.push(...phantoms(end, ','));
    if ((token.kind === ',' || token.kind === ')' || token.kind === '}') && missingOperand()) {
      completed.push(standIn({ start: end, end }));
    }
    const isLineEnd = token.kind === ';' && isPhantom(token);
    if (isLineEnd && isCloser(tokens[index + 1]?.kind ?? '')) completed.push(...phantoms(end, ','));
    else completed.push(token.kind === ILLEGAL ? standIn(token) : token);
  });
  const { end } = spanOfTokens(tokens);
  if (missingOperand()) completed.push(standIn({ start: end, end }));
  return completed;
}
