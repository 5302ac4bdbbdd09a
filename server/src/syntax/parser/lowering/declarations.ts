import type { Expr, FuncDecl, TypeSpec, ValueSpec } from '../../ast';
import type { TokenLine } from '../../lexer/lines';
import { shorterSignatures } from '../../recovery/partial-lines';
import { moveReceiverBehind } from '../grammar-workarounds';
import type { ParseNode } from '../parser';
import { ExpressionLowering } from './expressions';
import { childOf } from './types';

export type FuncHeader = Pick<FuncDecl, 'receiver' | 'name' | 'typeParams' | 'type'>;

/** Lowers signatures and specs. */
export abstract class DeclarationLowering extends ExpressionLowering {
  /** Takes a function's or method's tokens up to its body. */
  signature(tokens: TokenLine): FuncHeader | undefined {
    let signature = this.wholeSignature(tokens);
    for (const shorter of signature ? [] : shorterSignatures(tokens))
      signature ??= this.wholeSignature(shorter);
    return signature;
  }

  private wholeSignature(tokens: TokenLine): FuncHeader | undefined {
    const parts: FuncHeader[] = [];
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

  private functionHead(node: ParseNode): FuncHeader {
    const generic = childOf(node, 1).type === 'type_parameter_list';
    const parameters = generic ? 2 : 1;
    return {
      receiver: undefined,
      name: this.ident(childOf(node, 0)),
      typeParams: generic ? this.params(childOf(node, 1)) : [],
      type: this.funcType(this.start(childOf(node, parameters)), node.children.slice(parameters)),
    };
  }

  protected spec(node: ParseNode): TypeSpec | ValueSpec {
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

  protected list(node: ParseNode | undefined): Expr[] {
    if (!node) return [];
    return node.type === 'expression_list' ? this.expressions(node.children) : [this.expression(node)];
  }
}
