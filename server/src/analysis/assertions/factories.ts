// A factory makes the kind of value that its caller names, so the caller knows more than the result's type shows.

import { withinLimits } from '../../base/limits';
import type { Checker } from '../../semantics/checker';
import { typeOf } from '../../semantics/expressions/expressions';
import { namedTypeId } from '../../semantics/symbol-id';
import type { Type } from '../../semantics/types/types';
import { dereference, pointerTo } from '../../semantics/types/types';
import { ERROR } from '../../semantics/types/universe';
import type { Expr, Node } from '../../syntax/ast';
import { enclosing, walk } from '../../syntax/walk';
import { isInterface } from '../dynamic-types';
import { implementsInterface } from '../overrides/method-sets';

/** One kind beside the value's own may have been overlooked as well. */
const FEWEST_OTHER_KINDS = 2;

/**
 * Whether `origin` is one choice of a switch, several of whose other choices `fails` too. Code that
 * cannot go on with any of them is not meant for all that the switch makes.
 */
export function isAmongFailingKinds(checker: Checker, origin: Expr, fails: (kind: Type) => boolean): boolean {
  const choice = enclosing(origin, 'caseClause')?.parent;
  const index = valuesOf(origin.parent).indexOf(origin);
  const own = index < 0 ? undefined : kindOf(checker, origin);
  // No caller picks the error that it gets.
  if (!choice || !own || implementsInterface(checker, pointerTo(dereference(own)), ERROR)) return false;
  const failing = new Set<string | undefined>();
  withinLimits(() =>
    walk(choice, (node) => {
      const value = node.kind === origin.parent?.kind ? valuesOf(node)[index] : undefined;
      const kind = value && kindOf(checker, value);
      if (kind && fails(kind)) failing.add(namedTypeId(dereference(kind)));
    }),
  );
  failing.delete(namedTypeId(dereference(own)));
  return failing.size >= FEWEST_OTHER_KINDS;
}

function valuesOf(statement: Node | undefined): readonly Expr[] {
  if (statement?.kind === 'return') return statement.results;
  return statement?.kind === 'assign' && statement.operator === '=' ? statement.right : [];
}

function kindOf(checker: Checker, value: Expr): Type | undefined {
  const whole = typeOf(checker, value);
  const type = whole.kind === 'tuple' ? whole.items[0]?.type() : whole;
  return type && dereference(type).kind === 'named' && !isInterface(checker, type) ? type : undefined;
}
