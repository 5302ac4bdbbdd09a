// How a function's text declares and mentions its variables.

import type { Checker } from '../../semantics/checker';
import { entityOf } from '../../semantics/names';
import type { Expr, FuncDecl, FuncLit, Ident, Node } from '../../syntax/ast';
import { enclosing } from '../../syntax/walk';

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
  return targets.some((target) => contains(target, expr));
}

export function contains(outer: Node, inner: Node): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}
