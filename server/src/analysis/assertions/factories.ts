// A factory makes the kind of value that its caller names, so the caller knows more than the result's type shows.

import { withinLimits } from '../../base/limits';
import type { Checker } from '../../semantics/checker';
import { typeOf } from '../../semantics/expressions/expressions';
import { namedTypeId } from '../../semantics/symbol-id';
import { identical } from '../../semantics/types/identity';
import type { Type } from '../../semantics/types/types';
import { dereference, pointerTo } from '../../semantics/types/types';
import { ERROR } from '../../semantics/types/universe';
import type { Expr, Node } from '../../syntax/ast';
import { enclosing, walk } from '../../syntax/walk';
import type { NodeContext } from '../analysis';
import { isInterface } from '../dynamic-types';
import { functionAround } from '../flow/variables';
import { implementsInterface } from '../overrides/method-sets';
import { conversionTarget } from '../overrides/method-uses';

/** One kind beside the value's own may have been overlooked as well. */
const FEWEST_OTHER_KINDS = 2;

/**
 * Whether `origin` is one choice of a switch, several of whose other choices `fails` too. Code that
 * cannot go on with any of them is not meant for all that the switch makes.
 */
export function isAmongFailingKinds(checker: Checker, origin: Expr, fails: (kind: Type) => boolean): boolean {
  const choice = enclosing(origin, 'caseClause')?.parent;
  const index = valuesOf(origin.parent).indexOf(origin);
  const own = choice && chosenKind(checker, origin);
  if (!choice || !own) return false;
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

/**
 * Whether the function around `origin` also returns or assigns another kind of value as the same
 * interface. Which kind goes where then rests on conditions, and the search for uses follows none.
 */
export function isOneOfSeveralKinds(at: NodeContext): boolean {
  const { checker, node: origin } = at;
  const func = functionAround(origin);
  const own = chosenKind(checker, origin as Expr);
  const target = own && withinLimits(() => conversionTarget(at));
  if (!func || !own || !target) return false;
  const isOther = (value: Expr): boolean => {
    const kind = kindOf(checker, value);
    if (!kind || namedTypeId(dereference(kind)) === namedTypeId(dereference(own))) return false;
    const other = conversionTarget({ ...at, node: value });
    return other !== undefined && identical(checker, other, target);
  };
  let found = false;
  withinLimits(() =>
    walk(func, (node) => {
      found ||= valuesOf(node).some(isOther);
    }),
  );
  return found;
}

/** The type of a value that is returned or assigned. No caller picks the error that it gets. */
function chosenKind(checker: Checker, origin: Expr): Type | undefined {
  const kind = valuesOf(origin.parent).includes(origin) ? kindOf(checker, origin) : undefined;
  return kind && !implementsInterface(checker, pointerTo(dereference(kind)), ERROR) ? kind : undefined;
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
