// Whether an expression makes a new value with nil at the end of a path.

import type { Checker } from '../../semantics/checker';
import { builtinOf } from '../../semantics/expressions/calls';
import { keyAccess } from '../../semantics/expressions/selections';
import { isNil } from '../../semantics/expressions/variables';
import { canBeNil } from '../../semantics/members/lookup';
import { startsWith } from '../../semantics/members/paths';
import { isType } from '../../semantics/types/type-expressions';
import type { Field } from '../../semantics/types/types';
import type { CompositeLit, Expr, Ident } from '../../syntax/ast';
import { unparen } from '../../syntax/walk';

/** Whether a variable, where it is named, holds nil at the end of a path. */
export type NilOracle = (name: Ident, path: readonly Field[]) => boolean;

export function leavesNil(
  checker: Checker,
  start: Expr,
  whole: readonly Field[],
  holdsNil: NilOracle,
): boolean {
  let path = whole;
  for (let expr = unparen(start); ; ) {
    if (path.length === 0) return isNil(checker, expr);
    if (expr.kind === 'ident' && !isType(checker, expr)) return holdsNil(expr, path);
    const part = isType(checker, expr) ? 'zero' : partOf(checker, expr, path);
    if (typeof part !== 'object') return part === 'zero' && isHeldByValue(checker, path);
    [expr, path] = [unparen(part.value), path.slice(part.steps)];
  }
}

/** Whether the path's last field lies in the struct's own memory, so that a copy has its own and a zero value nil. */
export function isHeldByValue(checker: Checker, path: readonly Field[]): boolean {
  return path.slice(0, -1).every((field) => !canBeNil(checker, field));
}

/** The expression that decides what lies at the end of the path, and how many of its steps lead there. */
type Part = { readonly value: Expr; readonly steps: number } | 'zero' | undefined;

function partOf(checker: Checker, expr: Expr, path: readonly Field[]): Part {
  if (expr.kind === 'compositeLit') return elementOf(checker, expr, path);
  if (expr.kind === 'unary')
    return '&*'.includes(expr.operator) ? { value: expr.operand, steps: 0 } : undefined;
  const [value] = expr.kind === 'call' && builtinOf(checker, expr) === 'new' ? expr.args : [];
  return value && { value, steps: 0 };
}

function elementOf(checker: Checker, { elements }: CompositeLit, path: readonly Field[]): Part {
  for (const [index, element] of elements.entries()) {
    if (element.kind !== 'keyValue') {
      if (index === path[0]?.index) return { value: element, steps: 1 };
      continue;
    }
    const lookup = keyAccess(checker, element)?.lookup;
    if (lookup?.kind !== 'found') return undefined;
    const steps = [...lookup.selection.path, lookup.selection.member];
    if (startsWith(path, steps)) return { value: element.value, steps: steps.length };
  }
  return elements.every(({ kind }) => kind === 'keyValue') ? 'zero' : undefined;
}
