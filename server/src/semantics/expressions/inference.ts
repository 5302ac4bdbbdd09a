// Infers the type arguments of a call, in the specification's order: explicit arguments, typed
// operands, constraints, and last untyped constants.

import { lazy } from '../../base/collections';
import type { Call } from '../../syntax/ast';
import type { Checker } from '../checker';
import { underlying } from '../types/declared-types';
import { identical } from '../types/identity';
import { Substitution } from '../types/substitution';
import { constraintOf, typeTerms } from '../types/type-sets';
import { type Basic, isUntyped, type Signature, type Term, type Type, type TypeParam } from '../types/types';
import { defaultType, widerUntyped } from '../types/universe';
import { argumentTypes, parameterType } from './calls';
import { Unifier } from './unifier';

export function inferInstance(checker: Checker, generic: Signature, call: Call): Signature {
  const typeArgs = lazy(() => inferTypeArguments(checker, generic, call));
  return new Substitution((param) => {
    const index = generic.typeParams.indexOf(param);
    return index < 0 ? undefined : (generic.typeArgs[index] ?? typeArgs()[index]);
  }).applyToParts(generic);
}

function inferTypeArguments(checker: Checker, generic: Signature, call: Call): Type[] {
  const unifier = new Unifier(checker);
  const signature = unifier.open(generic);
  const constants = new Map<TypeParam, Basic>();
  for (const [index, argument] of argumentTypes(checker, call.args).entries()) {
    const param = parameterType(signature, call, index);
    if (!param) break;
    if (argument.kind === 'unknown' && call.args.length === 1) {
      // It may have several results, and so stand for any parameter.
      for (const each of signature.params) unifier.unify(each.type(), argument);
    } else if (!isUntyped(argument)) {
      const isGeneric = argument.kind === 'signature' && argument.typeParams.length > 0;
      unifier.unify(param, isGeneric ? { ...unifier.open(argument), typeParams: [] } : argument);
    } else if (param.kind === 'typeParam' && argument.name !== 'nil') {
      constants.set(param, widerUntyped(constants.get(param) ?? argument, argument));
    }
  }
  applyConstraints(checker, unifier);
  for (const [param, constant] of constants) {
    if (unifier.isOpen(param)) unifier.unify(param, defaultType(constant));
  }
  return signature.typeParams.map((param) => unifier.solutionOf(param));
}

/** One parameter's constraint can bind another, whose constraint can bind a third. */
function applyConstraints(checker: Checker, unifier: Unifier): void {
  for (let before = -1; before !== unifier.progress; ) {
    before = unifier.progress;
    for (const param of unifier.variables) {
      const bound = unifier.boundTo(param);
      const core = coreTerm(checker, param);
      if (bound) {
        if (core) unifier.unifyShape(core.type, bound);
        unifier.unifyMethods(constraintOf(checker, param), bound);
      } else if (core && !core.tilde) {
        unifier.unify(param, core.type);
      }
    }
  }
}

/** The one shape that all types of a constraint share. It is exact only for a sole term without a tilde. */
function coreTerm(checker: Checker, param: TypeParam): Term | undefined {
  const terms = typeTerms(checker, param.constraint());
  const [first, ...others] = terms === 'all' ? [] : terms;
  if (!first || others.length === 0) return first;
  const shape = underlying(checker, first.type);
  const agrees = (term: Term): boolean => {
    const other = underlying(checker, term.type);
    return shape.kind === 'chan' && other.kind === 'chan'
      ? identical(checker, shape.element, other.element)
      : identical(checker, shape, other);
  };
  return others.every(agrees) ? { tilde: true, type: shape } : undefined;
}
