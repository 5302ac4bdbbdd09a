import { LIMITS } from '../../../base/limits';
import type { BasicLit, Expr, FieldDecl, FuncType, Ident, MethodSpec, Param } from '../../ast';
import { splitLines, type TokenLine } from '../../lexer/lines';
import { detached } from '../../lexer/scanner';
import { isSynthetic, type Token, tooDeep } from '../../lexer/tokens';
import { LineParser, type ParsedLine } from '../line-parser';
import type { ParseNode } from '../parser';
import type { LineContext } from '../shapes';

export function childOf(node: ParseNode, index: number): ParseNode {
  const { children } = node;
  const child = children[index < 0 ? children.length + index : index];
  if (!child) throw new Error(`a ${node.type} lacks child ${index}`);
  return child;
}

function formOf(text: string): BasicLit['form'] {
  if (text[0] === '"' || text[0] === '`') return 'string';
  if (text[0] === "'") return 'rune';
  if (text.endsWith('i')) return 'imaginary';
  return (/^0x/i.test(text) ? /p/i : /[.e]/i).test(text) ? 'float' : 'int';
}

/** Lowers names, literals and the syntax of types. Expressions and statements build on it. */
export abstract class TypeLowering {
  private readonly parser: LineParser;
  /** The line whose nodes are being lowered. */
  private tokens: TokenLine = [];
  private depth: number = 0;

  constructor(protected readonly text: string) {
    this.parser = new LineParser(text);
  }

  get repaired(): boolean {
    return this.parser.repaired;
  }

  abstract expression(node: ParseNode): Expr;

  /** Parses a line, and hands over each of its nodes to be lowered, or else the part that is broken. */
  protected read(
    line: TokenLine,
    place: LineContext,
    lower: (node: ParseNode) => void,
    giveUp: (broken: TokenLine) => void,
  ): void {
    this.lowerLines(this.parser.parse(line, place), lower, giveUp);
  }

  /** As `read`, but with no attempt to repair the line. */
  protected readWhole(
    line: TokenLine,
    place: LineContext,
    lower: (node: ParseNode) => void,
    giveUp: () => void,
  ): void {
    this.lowerLines([this.parser.exactly(line, place) ?? { tokens: line, nodes: [] }], lower, giveUp);
  }

  private lowerLines(
    lines: readonly ParsedLine[],
    lower: (node: ParseNode) => void,
    giveUp: (broken: TokenLine) => void,
  ): void {
    const outer = this.tokens;
    for (const { tokens, nodes } of lines) {
      this.tokens = tokens;
      if (nodes.length === 0) giveUp(tokens);
      for (const node of nodes) lower(node);
    }
    this.tokens = outer;
  }

  /** What stands between the braces that end the node. */
  protected contentOf(node: ParseNode): readonly Token[] {
    return this.token(node.last - 1).content;
  }

  protected token(index: number): Token {
    const token = this.tokens[index];
    if (!token) throw new Error(`there is no token ${index}`);
    return token;
  }

  protected start(node: ParseNode): number {
    return this.token(node.first).start;
  }

  protected end(node: ParseNode): number {
    return this.token(node.last).end;
  }

  protected descend(): void {
    if (++this.depth > LIMITS.syntaxDepth) throw tooDeep();
  }

  protected ascend(): void {
    this.depth--;
  }

  protected identOf({ start, end, name }: Token): Ident {
    return { kind: 'ident', start, end, parent: undefined, name: detached(name) };
  }

  protected ident(node: ParseNode): Ident {
    return this.identOf(this.token(node.first));
  }

  protected basicLit(node: ParseNode): BasicLit {
    const { start, end } = this.token(node.first);
    const text = detached(this.text.slice(start, end));
    return { kind: 'basicLit', start, end, parent: undefined, form: formOf(text), text };
  }

  protected typeLiteral(node: ParseNode, start: number, end: number): Expr {
    const parent = undefined;
    switch (node.type) {
      case 'slice_type':
        return { kind: 'sliceType', start, end, parent, element: this.expression(childOf(node, 0)) };
      case 'array_type':
      case 'implicit_length_array_type': {
        const length = node.type === 'array_type' ? this.expression(childOf(node, 0)) : undefined;
        return { kind: 'arrayType', start, end, parent, length, element: this.expression(childOf(node, -1)) };
      }
      case 'map_type': {
        const key = this.expression(childOf(node, 0));
        return { kind: 'mapType', start, end, parent, key, element: this.expression(childOf(node, 1)) };
      }
      case 'channel_type':
        return this.channel(node, start, end);
      case 'function_type':
        return this.funcType(start, node.children);
      case 'struct_type': {
        const { members, broken } = this.members(node, 'struct', (line) => this.field(line));
        return { kind: 'structType', start, end, parent, fields: members, broken };
      }
      case 'interface_type': {
        const { members, broken } = this.members(node, 'interface', (line) => this.interfaceElement(line));
        return { kind: 'interfaceType', start, end, parent, elements: members, broken };
      }
      default:
        throw new Error(`a ${node.type} cannot be lowered`);
    }
  }

  private members<Member>(
    type: ParseNode,
    place: LineContext,
    lower: (node: ParseNode) => Member,
  ): { members: Member[]; broken: boolean } {
    const members: Member[] = [];
    let broken = false;
    const lose = (): void => {
      broken = true;
    };
    const keep = (node: ParseNode): void => {
      if (isSynthetic(this.token(node.last))) lose();
      else members.push(lower(node));
    };
    for (const line of splitLines(this.text, this.contentOf(type))) this.read(line, place, keep, lose);
    return { members, broken };
  }

  /** An arrow belongs to the leftmost `chan` that can take it, whichever the grammar chose. */
  private channel(node: ParseNode, start: number, end: number, arrowTaken: boolean = false): Expr {
    const receives = !arrowTaken && this.token(node.first).kind === '<-';
    const arrow = node.first + (this.token(node.first).kind === '<-' ? 2 : 1);
    const sends = !receives && this.token(arrow).kind === '<-';
    const inner = childOf(node, 0);
    this.descend();
    const element =
      sends && inner.first === arrow
        ? this.channel(inner, this.token(arrow + 1).start, end, true)
        : this.expression(inner);
    this.ascend();
    const direction = receives ? 'receive' : sends ? 'send' : 'both';
    return { kind: 'chanType', start, end, parent: undefined, direction, element };
  }

  private field(node: ParseNode): FieldDecl {
    const hasTag = childOf(node, -1).type === 'interpreted_string_literal';
    const typeIndex = hasTag ? -2 : -1;
    const names = node.children.slice(0, typeIndex).map((name) => this.ident(name));
    const start = this.start(node);
    let type = this.expression(childOf(node, typeIndex));
    if (this.token(node.first).kind === '*') {
      type = { kind: 'unary', start, end: type.end, parent: undefined, operator: '*', operand: type };
    }
    const tag = hasTag ? this.basicLit(childOf(node, -1)) : undefined;
    return { kind: 'fieldDecl', start, end: this.end(node), parent: undefined, names, type, tag };
  }

  private interfaceElement(node: ParseNode): MethodSpec | Expr {
    if (node.type !== 'method_elem') return this.expression(node);
    const name = this.ident(node);
    const type = this.funcType(this.start(childOf(node, 1)), node.children.slice(1));
    return { kind: 'methodSpec', start: name.start, end: type.end, parent: undefined, name, type };
  }

  /** Takes the parameter list, and the result if there is one. */
  protected funcType(start: number, [list, result]: readonly ParseNode[]): FuncType {
    if (!list) throw new Error('a signature lacks its parameters');
    const params = this.params(list);
    const results = !result
      ? []
      : result.type === 'parameter_list'
        ? this.params(result)
        : [this.bare(result)];
    return { kind: 'funcType', start, end: this.end(result ?? list), parent: undefined, params, results };
  }

  private bare(node: ParseNode): Param {
    const type = this.expression(node);
    return {
      kind: 'param',
      start: type.start,
      end: type.end,
      parent: undefined,
      names: [],
      type,
      variadic: false,
    };
  }

  /** In `(a, b T)` the grammar may take `a` for a type, and in `(a, b)` it rightly does. */
  protected params(list: ParseNode): Param[] {
    const isNamed = list.children.some((group) => group.children.length > 1);
    const params: Param[] = [];
    let names: Ident[] = [];
    for (const group of list.children) {
      const last = childOf(group, -1);
      const variadic = group.type === 'variadic_parameter_declaration';
      if (isNamed && !variadic && group.children.length === 1 && last.type === 'type_identifier') {
        names.push(this.ident(last));
        continue;
      }
      for (const name of group.children) if (name !== last) names.push(this.ident(name));
      const start = names[0]?.start ?? this.start(group);
      const type = this.expression(last);
      params.push({ kind: 'param', start, end: type.end, parent: undefined, names, type, variadic });
      names = [];
    }
    const lastName = names.at(-1);
    if (lastName) {
      // The last parameter's type is still to be typed.
      this.parser.repaired = true;
      const { end } = lastName;
      const start = names[0]?.start ?? end;
      const type: Expr = { kind: 'badExpr', start: end, end, parent: undefined };
      params.push({ kind: 'param', start, end, parent: undefined, names, type, variadic: false });
    }
    return params;
  }
}
