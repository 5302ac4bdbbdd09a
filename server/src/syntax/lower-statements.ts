import type { Span } from '../base/span';
import type {
  BadStmt,
  Block,
  Branch,
  CaseClause,
  CommClause,
  Expr,
  FuncDecl,
  If,
  Stmt,
  TypeSpec,
  ValueSpec,
} from './ast';
import { namesDeclaredIn, parameterNamesIn } from './declared-names';
import { type Line, splitLines, startsClause, startsHeader } from './lines';
import { ExpressionLowering } from './lower-expressions';
import { childOf } from './lower-types';
import { moveReceiverBehind } from './mends';
import type { ParseNode } from './parser';
import { functionLiteralsIn, shorterSignatures } from './salvage';
import { spanOfTokens, type Token } from './tokens';

export type Signature = Pick<FuncDecl, 'receiver' | 'name' | 'typeParams' | 'type'>;

interface Clause extends Span {
  readonly head: Line;
  readonly statements: readonly Stmt[];
}

/** Turns nested tokens into the syntax of ast.ts, without the links to parents. */
export class Lowering extends ExpressionLowering {
  /** Takes a function's or method's tokens up to its body. */
  signature(tokens: Line): Signature | undefined {
    let signature = this.wholeSignature(tokens);
    for (const shorter of signature ? [] : shorterSignatures(tokens))
      signature ??= this.wholeSignature(shorter);
    return signature;
  }

  private wholeSignature(tokens: Line): Signature | undefined {
    const parts: Signature[] = [];
    let broken = false;
    const giveUp = (): void => {
      broken = true;
    };
    const keep = (node: ParseNode): void => {
      if (node.type === 'function_declaration' && childOf(node, -1).type !== 'block')
        parts.push(this.functionHead(node));
      else giveUp();
    };
    this.read(moveReceiverBehind(tokens), 'file', keep, giveUp);
    const [head, receiver] = parts;
    return head && !broken ? { ...head, receiver: receiver?.type.params[0] } : undefined;
  }

  private functionHead(node: ParseNode): Signature {
    const generic = childOf(node, 1).type === 'type_parameter_list';
    const parameters = generic ? 2 : 1;
    return {
      receiver: undefined,
      name: this.ident(childOf(node, 0)),
      typeParams: generic ? this.params(childOf(node, 1)) : [],
      type: this.funcType(this.start(childOf(node, parameters)), node.children.slice(parameters)),
    };
  }

  block(node: ParseNode): Block {
    const statements = this.statements(this.contentOf(node));
    return { kind: 'block', start: this.start(node), end: this.end(node), parent: undefined, statements };
  }

  statements(tokens: readonly Token[]): Stmt[] {
    return this.lines(splitLines(this.text, tokens));
  }

  private lines(lines: readonly Line[]): Stmt[] {
    const statements: Stmt[] = [];
    const keep = (node: ParseNode): void => {
      if (node.type !== 'empty_statement') statements.push(this.statement(node));
    };
    const giveUp = (line: Line): void => {
      for (const statement of this.salvage(line)) statements.push(statement);
    };
    for (const line of lines) this.read(line, 'block', keep, giveUp);
    return statements;
  }

  private badStmt(line: Line, declared: readonly Token[] = namesDeclaredIn(line)): BadStmt {
    const names = declared.map((name) => this.identOf(name));
    return { kind: 'badStmt', ...spanOfTokens(line), parent: undefined, names };
  }

  /** The function literals of a broken line stand behind it as statements, since they may be long. */
  private salvageFunctions(line: Line): Stmt[] {
    return functionLiteralsIn(line).map((literal) => {
      this.descend();
      const statements: Stmt[] = [];
      const keep = (node: ParseNode): number => statements.push(this.statement(node));
      const giveUp = (): void => {
        const head = literal.slice(0, -2);
        statements.push(this.badStmt(head, parameterNamesIn(head)));
        for (const inner of this.statements(literal.at(-2)?.content ?? [])) statements.push(inner);
      };
      this.readWhole(literal, 'block', keep, giveUp);
      this.ascend();
      return { kind: 'block', ...spanOfTokens(literal), parent: undefined, statements };
    });
  }

  /** A broken header becomes a block that holds a bad statement, and then the header's own blocks. */
  private salvage(line: Line): Stmt[] {
    const labels = line[1]?.kind === ':' ? 2 : 0;
    const keyword = line[labels]?.kind;
    const otherwise = line.findIndex(({ kind }) => kind === 'else');
    const branch = line.slice(labels, otherwise < 0 ? line.length : otherwise);
    const [open, close] = branch.slice(-2);
    if (!startsHeader(keyword) || open?.kind !== '{' || !close)
      return [this.badStmt(line), ...this.salvageFunctions(line)];
    this.descend();
    const header = branch.slice(0, -2);
    const body = { start: open.start, end: close.end, parent: undefined };
    const statements: Stmt[] = [this.badStmt(header)];
    if (keyword === 'select') {
      statements.push({ kind: 'select', ...body, clauses: this.commClauses(open.content) });
    } else if (keyword === 'switch') {
      const clauses = this.caseClauses(
        open.content,
        header.at(-2)?.kind === 'type' ? 'typeSwitch' : 'switch',
      );
      statements.push({ kind: 'switch', ...body, init: undefined, tag: undefined, clauses });
    } else {
      statements.push({ kind: 'block', ...body, statements: this.statements(open.content) });
    }
    if (otherwise >= 0) statements.push(...this.statements(line.slice(otherwise + 1)));
    this.ascend();
    return [{ kind: 'block', ...spanOfTokens(line), parent: undefined, statements }];
  }

  private statement(node: ParseNode): Stmt {
    this.descend();
    const statement = this.lowerStatement(node, this.start(node), this.end(node));
    this.ascend();
    return statement;
  }

  private optional(node: ParseNode | undefined): Stmt | undefined {
    const isEmpty = !node || node.type === 'empty_statement' || this.start(node) === this.end(node);
    return isEmpty ? undefined : this.statement(node);
  }

  private list(node: ParseNode | undefined): Expr[] {
    if (!node) return [];
    return node.type === 'expression_list' ? this.expressions(node.children) : [this.expression(node)];
  }

  private lowerStatement(node: ParseNode, start: number, end: number): Stmt {
    const parent = undefined;
    const { kind: keyword, isBad } = this.token(node.first);
    const [first, second] = node.children;
    switch (node.type) {
      case 'receive_statement':
      case 'expression_statement':
      case 'short_var_declaration':
      case 'assignment_statement':
      case 'inc_statement':
      case 'dec_statement':
        if (childOf(node, 0).last < node.last) {
          const [left, right] = [this.list(first), this.list(second)];
          return { kind: 'assign', start, end, parent, left, operator: this.operatorOf(node), right };
        }
        if (isBad) return { kind: 'badStmt', start, end, parent, names: [] };
        return { kind: 'exprStmt', start, end, parent, expr: this.expression(childOf(node, 0)) };
      case 'return_statement':
        return { kind: 'return', start, end, parent, results: this.list(first) };
      case 'if_statement':
        return this.ifStatement(node, start, end);
      case 'for_statement':
        return this.forStatement(node, start, end);
      case 'block':
        return this.block(node);
      case 'var_declaration':
      case 'const_declaration':
      case 'type_declaration': {
        const specs = (first?.type === 'var_spec_list' ? first : node).children.map((spec) =>
          this.spec(spec),
        );
        return { kind: 'declStmt', start, end, parent, specs };
      }
      case 'send_statement': {
        const channel = this.expression(childOf(node, 0));
        return { kind: 'send', start, end, parent, channel, value: this.expression(childOf(node, 1)) };
      }
      case 'go_statement':
      case 'defer_statement': {
        const call = this.expression(childOf(node, 0));
        return { kind: 'goOrDefer', start, end, parent, keyword: keyword === 'go' ? 'go' : 'defer', call };
      }
      case 'labeled_statement': {
        const statement = this.optional(second);
        const colon = this.token(node.first + 1);
        return {
          kind: 'labeled',
          start,
          end: (statement ?? colon).end,
          parent,
          label: this.ident(node).name,
          statement,
        };
      }
      case 'expression_switch_statement':
      case 'type_switch_statement':
        return this.switchStatement(node, start, end);
      case 'select_statement':
        return {
          kind: 'select',
          start,
          end,
          parent,
          clauses: this.commClauses(this.contentOf(node)),
        };
      default: {
        const label = first && this.ident(first).name;
        return { kind: 'branch', start, end, parent, keyword: keyword as Branch['keyword'], label };
      }
    }
  }

  private spec(node: ParseNode): TypeSpec | ValueSpec {
    const [start, end, parent] = [this.start(node), this.end(node), undefined];
    if (node.type === 'type_spec' || node.type === 'type_alias') {
      const typeParams = node.children.length > 2 ? this.params(childOf(node, 1)) : [];
      const [name, type] = [this.ident(node), this.expression(childOf(node, -1))];
      return {
        kind: 'typeSpec',
        start,
        end,
        parent,
        name,
        typeParams,
        isAlias: node.type === 'type_alias',
        type,
      };
    }
    const keyword = node.type === 'var_spec' ? 'var' : 'const';
    const names = node.children
      .filter((child) => child.type === 'identifier')
      .map((name) => this.ident(name));
    const rest = node.children.slice(names.length);
    const values = rest.at(-1)?.type === 'expression_list' ? this.list(rest.pop()) : [];
    return {
      kind: 'valueSpec',
      start,
      end,
      parent,
      keyword,
      names,
      type: rest[0] && this.expression(rest[0]),
      values,
    };
  }

  private isInit(node: ParseNode | undefined): boolean {
    return node !== undefined && this.token(node.last + 1).kind === ';';
  }

  private ifStatement(node: ParseNode, start: number, end: number): If {
    const at = this.isInit(node.children[0]) ? 1 : 0;
    const init = at === 1 ? this.optional(childOf(node, 0)) : undefined;
    const condition = this.expression(childOf(node, at));
    const body = this.block(childOf(node, at + 1));
    const otherwise = this.optional(node.children[at + 2]) as If['otherwise'];
    return { kind: 'if', start, end, parent: undefined, init, condition, body, otherwise };
  }

  private forStatement(node: ParseNode, start: number, end: number): Stmt {
    const parent = undefined;
    const body = this.block(childOf(node, -1));
    const header = node.children.length > 1 ? childOf(node, 0) : undefined;
    if (header?.type === 'range_clause') {
      const left = header.children.length > 1 ? this.list(childOf(header, 0)) : [];
      const defines = left.length > 0 && this.operatorOf(header) === ':=';
      return {
        kind: 'range',
        start,
        end,
        parent,
        left,
        defines,
        operand: this.expression(childOf(header, -1)),
        body,
      };
    }
    if (header?.type !== 'for_clause') {
      const condition = header && this.expression(header);
      return { kind: 'for', start, end, parent, init: undefined, condition, post: undefined, body };
    }
    const parts = [...header.children];
    const init = this.optional(parts[0]?.first === header.first ? parts.shift() : undefined);
    const post = this.optional(parts.at(-1)?.last === header.last ? parts.pop() : undefined);
    return {
      kind: 'for',
      start,
      end,
      parent,
      init,
      condition: parts[0] && this.expression(parts[0]),
      post,
      body,
    };
  }

  private switchStatement(node: ParseNode, start: number, end: number): Stmt {
    const parent = undefined;
    const header = [...node.children];
    const place = node.type === 'type_switch_statement' ? 'typeSwitch' : 'switch';
    const clauses = this.caseClauses(this.contentOf(node), place);
    const init = this.optional(this.isInit(header[0]) ? header.shift() : undefined);
    const tagNode = header.pop();
    const tag = tagNode && this.expression(tagNode);
    if (!tag || place === 'switch') return { kind: 'switch', start, end, parent, init, tag, clauses };
    const binding = header[0] && this.ident(header[0]);
    return { kind: 'typeSwitch', start, end, parent, init, binding, operand: tag, clauses };
  }

  private caseClauses(tokens: readonly Token[], place: 'switch' | 'typeSwitch'): CaseClause[] {
    return this.clauses(tokens).map(({ start, end, head, statements }) => {
      const cases: Expr[] = [];
      this.read(
        head,
        place,
        (node) => {
          for (const part of node.children) for (const each of this.list(part)) cases.push(each);
        },
        (broken) => cases.push({ kind: 'badExpr', ...spanOfTokens(broken), parent: undefined }),
      );
      return { kind: 'caseClause', start, end, parent: undefined, cases, statements };
    });
  }

  private commClauses(tokens: readonly Token[]): CommClause[] {
    return this.clauses(tokens).map(({ start, end, head, statements }) => {
      let communication: Stmt | undefined;
      this.read(
        head,
        'select',
        (node) => {
          communication = this.optional(node.children[0]);
        },
        () => {
          communication = this.badStmt(head);
        },
      );
      return { kind: 'commClause', start, end, parent: undefined, communication, statements };
    });
  }

  /** A first line that is no clause's head is taken for a broken one. */
  private clauses(tokens: readonly Token[]): Clause[] {
    const groups: { head: Line; lines: Line[] }[] = [];
    for (const line of splitLines(this.text, tokens)) {
      const group = groups.at(-1);
      if (!group || startsClause(line[0]?.kind)) groups.push({ head: line, lines: [] });
      else group.lines.push(line);
    }
    return groups.map(({ head, lines }) => {
      const { start, end } = spanOfTokens(head);
      const statements = this.lines(lines);
      return {
        start,
        end: statements.reduce((last, each) => Math.max(last, each.end), end),
        head,
        statements,
      };
    });
  }
}
