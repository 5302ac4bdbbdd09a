// How a function's text declares and mentions its variables.

import { encloses } from '../../base/span';
import type { Checker } from '../../semantics/checker';
import { destinationOf } from '../../semantics/expressions/destinations';
import { isNil } from '../../semantics/expressions/variables';
import { entityOf } from '../../semantics/names';
import type { Type } from '../../semantics/types/types';
import type { Block, Expr, FuncDecl, FuncLit, Ident, Node, Return } from '../../syntax/ast';
import { enclosing, unparen, walk } from '../../syntax/walk';

/** The name in the declaration of the variable that an expression names. */
export function variableOf(checker: Checker, expr: Expr): Ident | undefined {
  // A parameter is in scope only within the body, and not where it is declared.
  if (expr.kind === 'ident' && expr.parent?.kind === 'param' && expr.parent.names.includes(expr)) return expr;
  const entity = entityOf(checker, expr);
  return entity?.kind === 'variable' ? entity.identifier : undefined;
}

/** The value that a variable is declared with, where it has one to itself. */
export function initializerOf(variable: Ident): Expr | undefined {
  const { parent } = variable;
  if (parent?.kind !== 'valueSpec' && parent?.kind !== 'assign') return undefined;
  const [names, values]: [readonly Expr[], readonly Expr[]] =
    parent.kind === 'assign' ? [parent.left, parent.right] : [parent.names, parent.values];
  return names.length === values.length ? values[names.indexOf(variable)] : undefined;
}

export function functionAround(node: Node): FuncDecl | FuncLit | undefined {
  return enclosing(node, 'funcDecl', 'funcLit');
}

/** The node that an expression is a part of, past any parentheses. */
export function consumerOf(expr: Expr): Node | undefined {
  let { parent } = expr;
  while (parent?.kind === 'paren') parent = parent.parent;
  return parent;
}

export function isAddressTaken(expr: Expr): boolean {
  const consumer = consumerOf(expr);
  return consumer?.kind === 'unary' && consumer.operator === '&';
}

export function isAssigned(expr: Expr): boolean {
  const consumer = consumerOf(expr);
  const targets = consumer?.kind === 'assign' || consumer?.kind === 'range' ? consumer.left : [];
  return targets.some((target) => encloses(target, expr));
}

/** The other operand of `x == nil` or `x != nil`. */
export function comparedWithNil(checker: Checker, node: Node | undefined): Expr | undefined {
  if (node?.kind !== 'binary' || node.operands.length !== 2) return undefined;
  const [left, right] = node.operands.map(unparen);
  if (!left || !right) return undefined;
  return isNil(checker, right) ? left : isNil(checker, left) ? right : undefined;
}

/** Whether an expression is itself the left side of an assignment. */
export function isAssignmentTarget(expr: Expr): boolean {
  const consumer = consumerOf(expr);
  const targets = consumer?.kind === 'assign' || consumer?.kind === 'range' ? consumer.left : [];
  return targets.some((target) => unparen(target) === unparen(expr));
}

/** What a value is assigned to. Of several results, `result` says which. */
export function assignedTo(value: Expr, result = 0): Expr | undefined {
  const consumer = consumerOf(value);
  if (consumer?.kind !== 'assign' && consumer?.kind !== 'valueSpec') return undefined;
  const [targets, values]: [readonly Expr[], readonly Expr[]] =
    consumer.kind === 'assign' ? [consumer.left, consumer.right] : [consumer.names, consumer.values];
  const index = values.findIndex((each) => encloses(each, value));
  const target = index < 0 ? undefined : targets[index + result];
  return target && unparen(target);
}

/** The name at the start of `x.a.b`, `(*x).a` or `&x.a`. */
export function rootNameOf(expression: Expr): Ident | undefined {
  const expr = unparen(expression);
  if (expr.kind === 'selector' || expr.kind === 'unary') return rootNameOf(expr.operand);
  return expr.kind === 'ident' ? expr : undefined;
}

/** The parameter that gets an argument. A variadic or unnamed one is none. */
export function parameterAt({ type }: FuncDecl | FuncLit, index: number): Ident | undefined {
  return type.params.flatMap(({ names, variadic }) => (variadic ? [] : names))[index];
}

/** The `return` statements of a function, without those of its closures. */
export function returnsOf(body: Block): Return[] {
  const returns: Return[] = [];
  walk(body, (node) => {
    if (node.kind === 'return') returns.push(node);
    return node.kind !== 'funcLit';
  });
  return returns;
}

/** As in `var _ Interface = T{}`, which only asks the compiler a question. */
export function isAssignedToBlank(value: Expr): boolean {
  const target = assignedTo(value);
  return target?.kind === 'ident' && target.name === '_';
}

/** The type of the parameter, field, variable or result that gets a value. */
export function wantedType(checker: Checker, value: Expr): Type | undefined {
  const { parent } = value;
  const peers =
    parent?.kind === 'call' ? parent.args : parent?.kind === 'compositeLit' ? parent.elements : [value];
  return destinationOf(checker, value, peers.indexOf(value)).type;
}
