// The methods of `T` that `type U T` loses to promoted ones of the same name.

import { lazy } from '../../base/collections';
import { withinLimits } from '../../base/limits';
import type { Checker } from '../../semantics/checker';
import type { Selection } from '../../semantics/members/lookup';
import { entityOf } from '../../semantics/names';
import { rightSide } from '../../semantics/types/declared-types';
import { identical } from '../../semantics/types/identity';
import { resolveType } from '../../semantics/types/type-expressions';
import type { Method, Named } from '../../semantics/types/types';
import { dereference, isAccessible, isExported } from '../../semantics/types/types';
import type { Expr, TypeSpec } from '../../syntax/ast';
import { enclosing, textOf, walk } from '../../syntax/walk';
import { qualified } from '../index/type-syntax';
import type { DeclaredStruct } from '../struct-types';
import { RENDERING_METHOD } from '../struct-types';
import { callOf } from './method-bodies';
import type { DeclaredMethod } from './method-sets';
import { methodNamed, ownMethods } from './method-sets';

export interface Bypass {
  /** The method of `T`. */
  readonly lost: Method;
  /** What `U` has in its place. */
  readonly gained: Selection;
}

export interface ShedMethods {
  readonly base: Named;
  readonly bypasses: readonly Bypass[];
}

/** Nothing where there are none, or `U` is there to shed them. */
export function shedMethodsOf(
  checker: Checker,
  { syntax, type, isDerived }: DeclaredStruct,
): ShedMethods | undefined {
  if (!isDerived || syntax.kind !== 'typeSpec' || type.kind !== 'named') return undefined;
  const base = rightSide(checker, syntax, type.args);
  if (base.kind !== 'named') return undefined;
  const bypasses = bypassesOf(checker, type, base);
  return bypasses.length === 0 || shedsOnPurpose(checker, syntax, base, bypasses)
    ? undefined
    : { base, bypasses };
}

function bypassesOf(checker: Checker, type: Named, base: Named): Bypass[] {
  const from = type.symbol.package;
  const isFacade = lazy(() =>
    ownMethods(checker, type).some((method) =>
      mentionsOf(checker, method, base.symbol.spec).some(isConversion),
    ),
  );
  // The author of a type whose methods convert to its base knows the difference. Other packages and encoders do not.
  const maySurprise = ({ name }: Method): boolean =>
    (isExported(name) && (isExported(type.symbol.name) || RENDERING_METHOD.test(name))) || !isFacade();
  return ownMethods(checker, base).flatMap((lost) => {
    const gained = isAccessible(lost, from) ? methodNamed(checker, type, lost.name, from) : undefined;
    // With another signature nothing is silent: the calls do not compile.
    const isBypass = gained?.path.length && identical(checker, gained.member.type(), lost.type());
    return isBypass && maySurprise(lost) ? [{ lost, gained }] : [];
  });
}

/** A type that the methods of `T` declare or use is there to get away from them. */
function shedsOnPurpose(checker: Checker, spec: TypeSpec, base: Named, bypasses: readonly Bypass[]): boolean {
  const receiver = enclosing(spec, 'funcDecl')?.receiver;
  if (receiver) {
    const owner = dereference(resolveType(checker, receiver.type));
    return owner.kind === 'named' && owner.symbol === base.symbol;
  }
  return ownMethods(checker, base).some(
    (method) =>
      (RENDERING_METHOD.test(method.name) || bypasses.some(({ lost }) => lost.name === method.name)) &&
      mentionsOf(checker, method, spec).length > 0,
  );
}

/** The names in a method that resolve to a type. */
function mentionsOf(checker: Checker, { declaration }: DeclaredMethod, spec: TypeSpec | undefined): Expr[] {
  const found: Expr[] = [];
  if (!spec || !textOf(declaration).includes(spec.name.name)) return found;
  withinLimits(() =>
    walk(declaration, (node) => {
      if (node.kind !== 'ident' || node.name !== spec.name.name) return;
      const entity = entityOf(checker, qualified(node));
      if (entity?.kind === 'typeName' && entity.spec === spec) found.push(qualified(node));
    }),
  );
  return found;
}

/** `T(x)`, `(*T)(x)` and `T[A](x)`. */
function isConversion(type: Expr): boolean {
  const { parent } = type;
  const isPart =
    parent?.kind === 'unary' ||
    parent?.kind === 'paren' ||
    (parent?.kind === 'index' && parent.operand === type);
  return isPart ? isConversion(parent) : callOf(type) !== undefined;
}
