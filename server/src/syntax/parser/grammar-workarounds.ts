// Every place where tree-sitter's grammar and Go disagree is worked around here, by adding tokens without
// width. Some need none: the parser sees one spelling for all names, so `new` and `make` are not
// special to it, and it sees one line at a time, so it cannot take a block for a literal.

import { indentationAt, startsLine } from '../lexer/indentation';
import { startsClause } from '../lexer/lines';
import { NAME } from '../lexer/scanner';
import { TokenList } from '../lexer/token-list';
import { isCloser, isOpener, missingAt, synthetic, type Token } from '../lexer/tokens';

/** A line as the grammar wants it. */
export function applyWorkarounds(
  text: string,
  line: readonly Token[],
  inInterface: boolean,
): readonly Token[] {
  return new GrammarWorkarounds(text, new TokenList(line), inInterface).applyWorkarounds();
}

/**
 * The grammar has no generic methods, so a method is parsed as a function, followed by another
 * whose parameters are the receiver.
 */
export function moveReceiverBehind(tokens: readonly Token[]): readonly Token[] {
  const list = new TokenList(tokens);
  if (list.kind(1) !== '(') return tokens;
  const name = list.after(1);
  const receiver = [...synthetic(tokens[1]?.start ?? 0, ';', 'func', NAME), ...tokens.slice(1, name)];
  return [...tokens.slice(0, 1), ...tokens.slice(name), ...receiver];
}

class GrammarWorkarounds {
  /** What to add in front of tokens, by index. */
  private additions: Map<number, Token[]> | undefined;

  constructor(
    private readonly text: string,
    private readonly list: TokenList,
    private readonly inInterface: boolean,
  ) {}

  applyWorkarounds(): readonly Token[] {
    const { tokens } = this.list;
    for (let index = 0; index < tokens.length; index++) this.inspect(index);
    const { additions } = this;
    if (!additions) return tokens;
    const rewritten = additions.get(0) ?? [];
    tokens.forEach((token, index) => {
      rewritten.push(token);
      rewritten.push(...(additions.get(index + 1) ?? []));
    });
    return rewritten;
  }

  private add(index: number, ...kinds: string[]): void {
    const { tokens } = this.list;
    this.insert(index, synthetic(tokens[index - 1]?.end ?? tokens[0]?.start ?? 0, ...kinds));
  }

  /** A later addition is for something nested deeper, so it goes in front. */
  private insert(index: number, added: readonly Token[]): void {
    this.additions ??= new Map();
    this.additions.set(index, [...added, ...(this.additions.get(index) ?? [])]);
  }

  private inspect(index: number): void {
    const { list } = this;
    switch (list.kind(index)) {
      case '(': {
        const callee = list.tokens[index - 1]?.name;
        if (callee === 'new' || callee === 'make') this.admitTypeOperand(index + 1);
        break;
      }
      case '.':
        this.rewriteSelector(index);
        break;
      case 'if':
      case 'switch':
        // The grammar has no empty initialiser. An added one is not lowered.
        if (list.kind(index + 1) === ';') this.add(index + 1, NAME);
        break;
      case ':':
        this.terminateLabels(index);
        break;
      case 'struct':
      case 'interface':
        this.admitMethodExpression(index);
        break;
      case 'var':
      case 'const':
        this.terminateLastSpec(index + 1);
        break;
      case 'type':
        this.rewriteTypeSpecs(index + 1);
        break;
    }
  }

  /** The grammar lets only one label stand without a statement. */
  private terminateLabels(colon: number): void {
    const { list } = this;
    const followsLabel = list.kind(colon - 1) === NAME && list.kind(colon - 2) === ':';
    if (followsLabel && colon === list.tokens.length - 1) this.add(colon + 1, ';');
  }

  /** The grammar wants a semicolon after a group's last spec. */
  private terminateLastSpec(open: number): void {
    const closer = this.list.partner(open);
    if (this.list.kind(open) === '(' && closer > open + 1 && this.list.kind(closer - 1) !== ';')
      this.add(closer, ';');
  }

  /** The grammar takes no type as an operand, but it takes `a.(T)`, which is lowered to `T`. */
  private wrapType(start: number, end: number): void {
    this.add(start, NAME, '.', '(');
    this.add(end, ')');
  }

  private isUnnamedType(start: number, end: number): boolean {
    const { list } = this;
    if (list.afterType(start) !== end) return false;
    for (let at = start; ; at++) {
      if (list.kind(at) === '(') return this.isUnnamedType(at + 1, list.partner(at));
      if (list.kind(at) !== '*') return list.startsTypeLiteral(at);
    }
  }

  private admitTypeOperand(start: number): void {
    const { list } = this;
    const end = list.afterType(start);
    if (list.kind(end) !== ')' && list.kind(end) !== ',') return;
    // A function or method that is declared with such a name has parameters there.
    const before = list.kind(start - 3);
    if (before === 'func' || before === '.' || (this.inInterface && start === 2)) return;
    if (this.isUnnamedType(start, end)) this.wrapType(start, end);
  }

  /** `struct{T}.M`, `(*struct{T}).M` and `interface{ M() }.M`. */
  private admitMethodExpression(keyword: number): void {
    const { list } = this;
    let start = keyword;
    let end = list.after(keyword + 1);
    while (list.kind(end) === ')') {
      if (list.kind(start - 1) === '*') start--;
      if (list.kind(--start) !== '(') return;
      end++;
    }
    if (list.kind(end) !== '.' || (start < keyword && list.kind(start - 1) === '.')) return;
    if (start === keyword || !this.isCallee(start - 1)) this.wrapType(keyword, list.after(keyword + 1));
  }

  private isCallee(index: number): boolean {
    return this.list.kind(index) === NAME || isCloser(this.list.kind(index));
  }

  private rewriteSelector(dot: number): void {
    const { list } = this;
    const next = list.kind(dot + 1);
    const endsLine = startsLine(this.text, list.tokens, dot + 1);
    if (endsLine ? this.dangles(dot) : next !== NAME && next !== '(') {
      if (endsLine && !isCloser(next)) this.add(dot + 1, ';');
      this.insert(dot + 1, [missingAt(list.tokens[dot]?.end ?? 0)]);
    } else if (list.kind(dot + 2) === '[') {
      this.admitMethodInstance(dot);
    }
  }

  /**
   * Whether a dot that ends a line is half typed. Go would join the next line to it, and that
   * stands unless the line can only be a statement, or looks like one and is not indented.
   */
  private dangles(dot: number): boolean {
    const { list, text } = this;
    const first = list.tokens[dot + 1];
    if (first?.kind !== NAME) return first?.kind !== '(';
    let afterNames = dot + 2;
    while (list.kind(afterNames) === ',' && list.kind(afterNames + 1) === NAME) afterNames += 2;
    if (first.name === '_' || list.kind(afterNames) === ':=') return true;
    const isKey = list.kind(dot + 2) === ':' && !startsClause(list.kind(0));
    if (!isKey && (list.kind(dot + 2) !== '.' || startsLine(text, list.tokens, dot + 3))) return false;
    let start = dot;
    while (start > 0 && !/^[;:,]$/.test(list.kind(start - 1)) && !isOpener(list.kind(start - 1))) {
      start = list.partner(start - 1);
    }
    if (list.kind(start - 1) === '(' || list.kind(start - 1) === '[') return false;
    return indentationAt(text, first.start) <= indentationAt(text, list.tokens[start]?.start ?? 0);
  }

  /** `x.y.M[A, B]` and `f().M[[]int]` are taken only as callees. The added call is not lowered. */
  private admitMethodInstance(dot: number): void {
    const { list } = this;
    const end = list.after(dot + 2);
    if (list.kind(end) === '(' || (list.kind(dot - 1) === NAME && list.kind(dot - 2) !== '.')) return;
    const afterFirst = list.afterType(dot + 3);
    const isList = list.kind(afterFirst) === ',';
    if (isList || (afterFirst === end - 1 && this.holdsTypeOnly(dot + 3, afterFirst)))
      this.add(end, '(', ')');
  }

  private holdsTypeOnly(start: number, end: number): boolean {
    if (this.isUnnamedType(start, end)) return true;
    const open = this.list.partner(end - 1);
    if (this.list.kind(open) !== '[') return false;
    const afterFirst = this.list.afterType(open + 1);
    return (
      this.list.kind(afterFirst) === ',' ||
      (afterFirst === end - 1 && this.holdsTypeOnly(open + 1, afterFirst))
    );
  }

  private rewriteTypeSpecs(first: number): void {
    const { list } = this;
    if (list.kind(first) === NAME) this.settleBrackets(first + 1);
    for (let at = first + 1; at < list.partner(first); at = list.after(at)) {
      if (at === first + 1 || list.kind(at - 1) === ';') this.settleBrackets(at + 1);
    }
  }

  /** `type T[P *C] ...` declares an array, unless a comma or a type literal rules that out. */
  private settleBrackets(open: number): void {
    const { list } = this;
    if (list.kind(open) !== '[' || list.kind(open + 1) !== NAME) return;
    if (list.kind(open + 2) !== '*' && list.kind(open + 2) !== '(') return;
    const closer = list.partner(open);
    for (let at = open + 2; at < closer; at = list.after(at)) {
      if (list.kind(at) === ',' || list.kind(at) === '~' || this.isUnnamedType(at, list.afterType(at))) {
        if (list.kind(closer - 1) !== ',') this.add(closer, ',');
        return;
      }
    }
    this.add(open + 1, '(');
    this.add(closer, ')');
  }
}
