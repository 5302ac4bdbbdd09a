// Types that a declaration introduces: defined types, aliases and type parameters.

import { lazy, remember } from '../../base/collections';
import type { Ident, Param, TypeSpec } from '../../syntax/ast';
import { enclosing } from '../../syntax/walk';
import type { Checker } from '../checker';
import { entityOf } from '../names';
import { namesIn, splitReceiver } from '../scopes';
import { typeId } from './identity';
import { Substitution } from './substitution';
import { resolveType } from './type-expressions';
import type { Named } from './types';
import { type Type, type TypeName, type TypeParam, type Unknown, unknown } from './types';
import { predeclaredUnderlying } from './universe';

const CYCLIC: Unknown = unknown('a type is defined by itself');

/** The type that a declaration's name denotes with these type arguments. An alias gives its target. */
export function instantiate(checker: Checker, spec: TypeSpec, args: readonly Type[]): Type {
  const symbol = typeNameOf(checker, spec);
  if (args.length !== namesIn(spec.typeParams).length) {
    return unknown(`${symbol.name} has the wrong number of type arguments`);
  }
  if (!spec.isAlias) return { kind: 'named', symbol, args };
  const target = rightSide(checker, spec, args);
  const isPlain = target.kind === 'typeParam' || target.kind === 'tuple' || target.kind === 'unknown';
  return isPlain ? target : { ...target, alias: { symbol, args } };
}

/** A declaration's type as its own body sees it: a generic one with its parameters as arguments. */
export function declaredType(checker: Checker, spec: TypeSpec): Type {
  return instantiate(checker, spec, typeParamsOf(checker, spec.typeParams));
}

/** The type written in the declaration: `T` in `type U T`. */
export function rightSide(checker: Checker, spec: TypeSpec, args: readonly Type[]): Type {
  const generic = resolveType(checker, spec.type);
  return args.length === 0
    ? generic
    : Substitution.of(typeParamsOf(checker, spec.typeParams), args).apply(generic);
}

/** A type parameter is left as it is: see `coreType` and `constraintOf`. */
export function underlying(checker: Checker, type: Type): Type {
  if (type.kind !== 'named') return type;
  const key = type.args.length === 0 ? type.symbol : typeId(checker, type);
  return checker.once(checker.underlyingTypes, key, CYCLIC, underlyingOfNamed, type);
}

function underlyingOfNamed(checker: Checker, type: Named): Type {
  const { spec } = type.symbol;
  return spec ? underlying(checker, rightSide(checker, spec, type.args)) : predeclaredUnderlying(type);
}

export function typeNameOf(checker: Checker, spec: TypeSpec): TypeName {
  return remember(checker.typeNames, spec, () => ({
    name: spec.name.name,
    package: checker.packageOf(spec),
    spec,
  }));
}

export function typeParamsOf(checker: Checker, list: readonly Param[]): TypeParam[] {
  return namesIn(list).map((identifier) => typeParamOf(checker, identifier));
}

export function typeParamOf(checker: Checker, identifier: Ident): TypeParam {
  return remember(checker.typeParams, identifier, () => ({
    kind: 'typeParam',
    identifier,
    constraint: lazy(() =>
      identifier.parent?.kind === 'param'
        ? resolveType(checker, identifier.parent.type)
        : receiverConstraint(checker, identifier),
    ),
  }));
}

/** A receiver renames its type's parameters, and takes their constraints from there. */
function receiverConstraint(checker: Checker, identifier: Ident): Type {
  const receiver = enclosing(identifier, 'param');
  const parts = receiver && splitReceiver(receiver);
  const entity = parts && entityOf(checker, parts.base);
  if (!parts || entity?.kind !== 'typeName') return unknown("the receiver's type is not declared");
  const declared = typeParamsOf(checker, entity.spec.typeParams);
  const renamed = parts.typeParams.map((name) => typeParamOf(checker, name));
  const original = declared[parts.typeParams.indexOf(identifier)];
  return original
    ? Substitution.of(declared, renamed).apply(original.constraint())
    : unknown('the receiver has too many type parameters');
}
