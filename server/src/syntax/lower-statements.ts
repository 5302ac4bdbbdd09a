import type {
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
import { namesDeclaredIn } from './declared-names';
import { ExpressionLowering } from './lower-expressions';
import { childOf } from './lower-types';
import type { ParseNode } from './parser';
import { isPhantom } from './tokens';

export type Signature = Pick<FuncDecl, 'receiver' | 'name' | 'typeParams' | 'type'>;

/** Turns the parser's tree of some tokens into the syntax of ast.ts, without the links to parents. */
export class Lowering extends ExpressionLowering {
  /** Takes the source file of a function, and of its receiver if `moveReceiverBehind` found one. */
  signature(file: ParseNode): Signature {
    const [function_, method] = [childOf(file, 0), file.children[1]];
    const generic = childOf(function_, 1).type === 'type_parameter_list';
    const parts = function_.children.slice(generic ? 2 : 1);
    return {
      receiver: method && this.params(childOf(method, 1))[0],
      name: this.ident(childOf(function_, 0)),
      typeParams: generic ? this.params(childOf(function_, 1)) : [],
      type: this.funcType(this.start(childOf(function_, generic ? 2 : 1)), parts),
    };
  }

  block(node: ParseNode): Block {
    const statements = this.statements(node.children[0]);
    return { kind: 'block', start: this.start(node), end: this.end(node), parent: undefined, statements };
  }

  private statements(list: ParseNode | undefined): Stmt[] {
    const statements: Stmt[] = [];
    for (const node of list?.children ?? []) {
      if (node.type !== 'empty_statement') statements.push(this.statement(node));
    }
    return statements;
  }

  statement(node: ParseNode): Stmt {
    this.descend();
    const statement = this.lowerStatement(node, this.start(node), this.end(node));
    this.ascend();
    return statement;
  }

  private optional(node: ParseNode | undefined): Stmt | undefined {
    return node && node.type !== 'empty_statement' ? this.statement(node) : undefined;
  }

  private list(node: ParseNode | undefined): Expr[] {
    if (!node) return [];
    return node.type === 'expression_list' ? this.expressions(node.children) : [this.expression(node)];
  }

  private lowerStatement(node: ParseNode, start: number, end: number): Stmt {
    const parent = undefined;
    const { kind: keyword, replaces } = this.token(node.first);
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
        if (replaces) {
          const names = namesDeclaredIn(replaces).map((name) => this.identOf(name));
          return { kind: 'badStmt', start, end, parent, names };
        }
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
          clauses: node.children.map((clause) => this.commClause(clause)),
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
    const init = at === 1 ? this.statement(childOf(node, 0)) : undefined;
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
    const header = node.children.filter((child) => !child.type.endsWith('_case'));
    const clauses = node.children
      .slice(header.length)
      .filter((clause) => !isPhantom(this.token(clause.first)))
      .map((clause) => this.caseClause(clause));
    const init = this.optional(this.isInit(header[0]) ? header.shift() : undefined);
    const tagNode = header.pop();
    const tag = tagNode && this.expression(tagNode);
    if (!tag || node.type !== 'type_switch_statement')
      return { kind: 'switch', start, end, parent, init, tag, clauses };
    const binding = header[0] && this.ident(header[0]);
    return { kind: 'typeSwitch', start, end, parent, init, binding, operand: tag, clauses };
  }

  /** A clause ends with its last statement, or else its colon. */
  private clauseParts(node: ParseNode): { head: ParseNode[]; statements: Stmt[]; end: number } {
    const head = [...node.children];
    const list = head.at(-1)?.type === 'statement_list' ? head.pop() : undefined;
    const statements = this.statements(list);
    return {
      head,
      statements,
      end: (statements.at(-1) ?? this.token(list ? list.first - 1 : node.last)).end,
    };
  }

  private caseClause(node: ParseNode): CaseClause {
    const { head, statements, end } = this.clauseParts(node);
    const cases = head.flatMap((part) => this.list(part));
    return { kind: 'caseClause', start: this.start(node), end, parent: undefined, cases, statements };
  }

  private commClause(node: ParseNode): CommClause {
    const { head, statements, end } = this.clauseParts(node);
    const communication = this.optional(head[0]);
    return { kind: 'commClause', start: this.start(node), end, parent: undefined, communication, statements };
  }
}
