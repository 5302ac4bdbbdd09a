import type { Branch, If, Stmt } from '../../ast';
import type { ParseNode } from '../parser';
import { BlockLowering } from './blocks';
import { childOf } from './types';

/** Turns nested tokens into the syntax of ast.ts, without the links to parents. */
export class Lowering extends BlockLowering {
  protected statement(node: ParseNode): Stmt {
    this.descend();
    const statement = this.lowerStatement(node, this.start(node), this.end(node));
    this.ascend();
    return statement;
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
}
