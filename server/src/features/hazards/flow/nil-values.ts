// Whether an expression makes a new value with nil at the end of a path.

import { builtinOf } from '../../../semantics/calls';
import type { Checker } from '../../../semantics/checker';
import { canBeNil } from '../../../semantics/lookup';
import { keyAccess } from '../../../semantics/selections';
import { isType } from '../../../semantics/type-expressions';
import type { Field } from '../../../semantics/types';
import { isNil } from '../../../semantics/variables';
import type { CompositeLit, Expr } from '../../../syntax/ast';
import { unparen } from '../../../syntax/walk';
import { startsWith } from '../phrases';

export function leavesNil(checker: Checker, expression: Expr, path: readonly Field[]): boolean {
  const expr = unparen(expression);
  if (path.length === 0) return isNil(checker, expr);
  if (expr.kind === 'unary') return '&*'.includes(expr.operator) && leavesNil(checker, expr.operand, path);
  if (expr.kind === 'compositeLit') return literalLeavesNil(checker, expr, path);
  const [operand] = expr.kind === 'call' && builtinOf(checker, expr) === 'new' ? expr.args : [];
  if (!operand) return false;
  return isType(checker, operand) ? isHeldByValue(checker, path) : leavesNil(checker, operand, path);
}

/** Whether the path's last field lies in the struct's own memory, so that a copy has its own and a zero value nil. */
export function isHeldByValue(checker: Checker, path: readonly Field[]): boolean {
  return path.slice(0, -1).every((field) => !canBeNil(checker, field));
}

function literalLeavesNil(checker: Checker, { elements }: CompositeLit, path: readonly Field[]): boolean {
  for (const [index, element] of elements.entries()) {
    if (element.kind !== 'keyValue') {
      if (index === path[0]?.index) return leavesNil(checker, element, path.slice(1));
      continue;
    }
    const lookup = keyAccess(checker, element)?.lookup;
    if (lookup?.kind !== 'found') return false;
    const steps = [...lookup.selection.path, lookup.selection.member];
    if (startsWith(path, steps)) return leavesNil(checker, element.value, path.slice(steps.length));
  }
  return elements.every(({ kind }) => kind === 'keyValue') && isHeldByValue(checker, path);
}
