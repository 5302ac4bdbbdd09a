import type { Block, CompositeLit, Expr, KeyValue, Unary } from '../../ast';
import { splitElements, type TokenLine } from '../../lexer/lines';
import { isSynthetic, spanOfTokens } from '../../lexer/tokens';
import type { ParseNode } from '../parser';
import { childOf, TypeLowering } from './types';

const PRECEDENCE: ReadonlyMap<string, number> = new Map(
  ['||', '&&', '== != < <= > >=', '+ - | ^', '* / % << >> & &^'].flatMap((operators, level) =>
    operators.split(' ').map((operator): [string, number] => [operator, level]),
  ),
);

/**
 * Applies a call, index or selector to its operand. Where the grammar took `*T` or `<-chan T` for
 * the operand, as in `*T(x)`, Go binds the suffix first.
 */
function suffixed(operand: Expr, end: number, apply: (operand: Expr) => Expr): Expr {
  if (operand.kind === 'unary') return { ...operand, end, operand: suffixed(operand.operand, end, apply) };
  return apply(operand);
}

/** Type arguments belong to the last name of a type: `[]T[int]` is a slice of `T[int]`. */
function indexed(operand: Expr, end: number, indices: readonly Expr[]): Expr {
  switch (operand.kind) {
    case 'unary':
      return { ...operand, end, operand: indexed(operand.operand, end, indices) };
    case 'sliceType':
    case 'arrayType':
    case 'mapType':
    case 'chanType':
      return { ...operand, end, element: indexed(operand.element, end, indices) };
    default:
      return { kind: 'index', start: operand.start, end, parent: undefined, operand, indices };
  }
}

export abstract class ExpressionLowering extends TypeLowering {
  abstract block(node: ParseNode): Block;

  expression(node: ParseNode): Expr {
    if (node.first === node.last && node.children.length === 0) return this.operand(node);
    this.descend();
    const expression = this.compound(node, this.start(node), this.end(node));
    this.ascend();
    return expression;
  }

  protected expressions(nodes: readonly ParseNode[]): Expr[] {
    return nodes.map((node) => this.expression(node));
  }

  private operand(node: ParseNode): Expr {
    if (node.type === 'int_literal' || node.type === 'interpreted_string_literal') return this.basicLit(node);
    const token = this.token(node.first);
    if (token.isBad) return { kind: 'badExpr', start: token.start, end: token.end, parent: undefined };
    return this.identOf(token);
  }

  private compound(node: ParseNode, start: number, end: number): Expr {
    const parent = undefined;
    switch (node.type) {
      case 'selector_expression':
      case 'qualified_type': {
        const member = this.ident(childOf(node, 1));
        return suffixed(this.expression(childOf(node, 0)), end, (operand) => {
          return { kind: 'selector', start: operand.start, end, parent, operand, member };
        });
      }
      case 'call_expression':
        return this.call(node, end);
      case 'type_conversion_expression':
        return this.conversion(node, end);
      case 'binary_expression':
        return this.binary(node, start, end);
      case 'unary_expression':
      case 'pointer_type':
      case 'negated_type': {
        const operator = this.token(node.first).kind as Unary['operator'];
        return { kind: 'unary', start, end, parent, operator, operand: this.expression(childOf(node, 0)) };
      }
      case 'index_expression':
      case 'type_instantiation_expression':
        return indexed(this.expression(childOf(node, 0)), end, this.expressions(node.children.slice(1)));
      case 'generic_type':
        return indexed(this.expression(childOf(node, 0)), end, this.expressions(childOf(node, 1).children));
      case 'slice_expression': {
        const bounds = this.expressions(node.children.slice(1));
        return suffixed(this.expression(childOf(node, 0)), end, (operand) => {
          return { kind: 'sliceExpr', start: operand.start, end, parent, operand, bounds };
        });
      }
      case 'type_assertion_expression': {
        const type = this.expression(childOf(node, 1));
        if (isSynthetic(this.token(childOf(node, 0).last + 1))) return type;
        return suffixed(this.expression(childOf(node, 0)), end, (operand) => {
          return { kind: 'typeAssertion', start: operand.start, end, parent, operand, type };
        });
      }
      case 'parenthesized_expression':
      case 'parenthesized_type': {
        const operand = this.expression(childOf(node, 0));
        return isSynthetic(this.token(node.first)) ? operand : { kind: 'paren', start, end, parent, operand };
      }
      case 'composite_literal':
        return this.compositeLit(this.expression(childOf(node, 0)), childOf(node, 1));
      case 'literal_value':
        return this.compositeLit(undefined, node);
      case 'func_literal': {
        const type = this.funcType(start, node.children.slice(0, -1));
        return { kind: 'funcLit', start, end, parent, type, body: this.block(childOf(node, -1)) };
      }
      case 'type_elem':
      case 'type_constraint': {
        if (node.children.length === 1) return this.expression(childOf(node, 0));
        const operands = this.expressions(node.children);
        return { kind: 'binary', start, end, parent, operands, operators: operands.slice(1).map(() => '|') };
      }
      case 'variadic_argument':
        return this.expression(childOf(node, 0));
      default:
        return this.typeLiteral(node, start, end);
    }
  }

  private call(node: ParseNode, end: number): Expr {
    let operand = this.expression(childOf(node, 0));
    if (node.children.length > 2) {
      const typeArguments = childOf(node, 1);
      operand = indexed(operand, this.end(typeArguments), this.expressions(typeArguments.children));
    }
    const list = childOf(node, -1);
    if (isSynthetic(this.token(list.first))) return operand;
    const spread = list.children.at(-1)?.type === 'variadic_argument';
    return this.applied(operand, end, this.expressions(list.children), spread);
  }

  private conversion(node: ParseNode, end: number): Expr {
    const typeNode = childOf(node, 0);
    const type = this.expression(typeNode);
    const args = [this.expression(childOf(node, 1))];
    return this.applied(this.splitArrow(type, typeNode), end, args, false);
  }

  /** `<-chan T(x)` receives from a conversion. */
  private splitArrow(type: Expr, node: ParseNode): Expr {
    if (type.kind === 'unary' && node.type === 'pointer_type') {
      return { ...type, operand: this.splitArrow(type.operand, childOf(node, 0)) };
    }
    if (type.kind !== 'chanType' || type.direction !== 'receive') return type;
    const operand: Expr = { ...type, start: this.token(node.first + 1).start, direction: 'both' };
    return { kind: 'unary', start: type.start, end: type.end, parent: undefined, operator: '<-', operand };
  }

  private applied(operand: Expr, end: number, args: readonly Expr[], spread: boolean): Expr {
    return suffixed(operand, end, (callee) => {
      return { kind: 'call', start: callee.start, end, parent: undefined, callee, args, spread };
    });
  }

  /** Follows the left operands in a loop, since there may be thousands. */
  private binary(node: ParseNode, start: number, end: number): Expr {
    const operands: Expr[] = [];
    const operators: string[] = [];
    const level = PRECEDENCE.get(this.operatorOf(node));
    let left = node;
    do {
      operators.push(this.operatorOf(left));
      operands.push(this.expression(childOf(left, 1)));
      left = childOf(left, 0);
    } while (left.type === 'binary_expression' && PRECEDENCE.get(this.operatorOf(left)) === level);
    operands.push(this.expression(left));
    operands.reverse();
    operators.reverse();
    return { kind: 'binary', start, end, parent: undefined, operands, operators };
  }

  /** The token behind the node's first child. */
  protected operatorOf(node: ParseNode): string {
    return this.token(childOf(node, 0).last + 1).kind;
  }

  private compositeLit(type: Expr | undefined, body: ParseNode): CompositeLit {
    const open = this.start(body);
    const elements: (Expr | KeyValue)[] = [];
    const keep = (node: ParseNode): number => elements.push(this.element(node));
    const giveUp = (line: TokenLine): number =>
      elements.push({ kind: 'badExpr', ...spanOfTokens(line), parent: undefined });
    for (const line of splitElements(this.contentOf(body))) this.read(line, 'literal', keep, giveUp);
    const start = type?.start ?? open;
    return { kind: 'compositeLit', start, end: this.end(body), parent: undefined, type, open, elements };
  }

  private element(node: ParseNode): Expr | KeyValue {
    if (node.type !== 'keyed_element') return this.expression(childOf(node, 0));
    const key = this.expression(childOf(childOf(node, 0), 0));
    const value = this.expression(childOf(childOf(node, 1), 0));
    return { kind: 'keyValue', start: key.start, end: value.end, parent: undefined, key, value };
  }
}
