// Promoted methods that call a method on their own receiver, and so miss the outer type's override of it.

import { lazy } from '../../base/collections';
import { withinLimits } from '../../base/limits';
import type { Checker } from '../../semantics/checker';
import { calledFunction } from '../../semantics/expressions/callees';
import { typeOf } from '../../semantics/expressions/expressions';
import { isSameMember, startsWith } from '../../semantics/members/paths';
import { namesIn } from '../../semantics/scopes';
import { identical } from '../../semantics/types/identity';
import { dereference } from '../../semantics/types/types';
import { ERROR } from '../../semantics/types/universe';
import type { FuncDecl, Selector } from '../../syntax/ast';
import { textOf, walk } from '../../syntax/walk';
import type { DeclaredStruct } from '../struct-types';
import {
  effectiveOverrides,
  isReceiver,
  isVariable,
  methodsReachedFrom,
  methodsUsedBy,
} from './method-bodies';
import type { MethodOverride, MethodSelection } from './method-sets';
import { isDeclared, methodsOfInterface, ownMethods, promotedMethods } from './method-sets';

export interface SelfCall {
  readonly override: MethodOverride;
  readonly promoted: MethodSelection;
  /** Where the promoted method, or a helper of it, selects the overridden one. */
  readonly site: Selector;
  /** Whether that is in a function which is given the receiver as an interface. */
  readonly isPassedOn: boolean;
}

export function selfCallsOf(checker: Checker, subject: DeclaredStruct): SelfCall[] {
  const overrides = effectiveOverrides(checker, subject);
  if (overrides.length === 0) return [];
  const mentioned = overrides.filter((each) => mayBeCalledWithin(checker, each));
  const own = new Set(ownMethods(checker, subject.type).map(({ name }) => name));
  return promotedMethods(checker, subject).flatMap((promoted) => {
    const within = overrides.filter(({ overridden }) => startsWith(overridden.path, promoted.path));
    if (within.length === 0 || !isDeclared(promoted.member)) return [];
    const { declaration } = promoted.member;
    const reached = lazy(() => methodsReachedFrom(checker, declaration, ({ name }) => !own.has(name)));
    const inHelpers = selectedByCallees(checker, declaration);
    return within.flatMap((override) => {
      const direct = mentioned.includes(override)
        ? reached().find(({ member }) => isSameMember(member, override.overridden.member))?.syntax
        : undefined;
      const site = direct ?? inHelpers.find(({ member }) => member.name === override.method.name);
      return site && !isBuiltOn(checker, override, promoted)
        ? [{ override, promoted, site, isPassedOn: !direct }]
        : [];
    });
  });
}

/** What the functions to which a method passes its receiver as an interface select on it. */
function selectedByCallees(checker: Checker, method: FuncDecl): Selector[] {
  const found: Selector[] = [];
  const self = method.receiver?.names[0]?.name;
  // Spares parsing the many methods that pass their receiver nowhere.
  if (!self || !new RegExp(`[(,]\\s*${self}\\s*[,)]`).test(textOf(method))) return found;
  withinLimits(() =>
    walk(method, (node) => {
      if (node.kind !== 'call') return;
      const index = node.args.findIndex((arg) => isReceiver(checker, arg, method));
      const callee = index >= 0 ? calledFunction(checker, node) : undefined;
      const parameter = callee && namesIn(callee.type.params)[index];
      if (!callee || !parameter) return;
      walk(callee, (each) => {
        const isSelection = each.kind === 'selector' && isVariable(checker, each.operand, parameter);
        // A parameter of the embedded type itself promises no other method than that type's.
        if (isSelection && methodsOfInterface(checker, typeOf(checker, each.operand))) found.push(each);
      });
    }),
  );
  return found;
}

/**
 * Whether an override shows that it should run in place of the overridden method everywhere: it gives another answer,
 * extends that method, or fills in a stub. One that replaces a working action may just do its own part of the work.
 */
export function expectsDispatch(
  checker: Checker,
  { method, overridden: { member } }: MethodOverride,
): boolean {
  return (
    method.type().results.some((result) => !identical(checker, result.type(), ERROR)) ||
    methodsReachedFrom(checker, method.declaration, () => true).some((used) =>
      isSameMember(used.member, member),
    ) ||
    (isDeclared(member) && isStub(checker, member.declaration))
  );
}

/** A getter that the outer type's own methods call has its use without dispatch, and may only share the name. */
export function servesOuterType(
  checker: Checker,
  { type }: DeclaredStruct,
  { method, overridden }: MethodOverride,
): boolean {
  const { params, results } = method.type();
  if (params.length > 0 || results.length !== 1 || results[0]?.type().kind !== 'basic') return false;
  if (isDeclared(overridden.member) && isStub(checker, overridden.member.declaration)) return false;
  return ownMethods(checker, type).some(
    ({ name, declaration }) =>
      name !== method.name &&
      methodsUsedBy(checker, declaration).some(({ member }) => isSameMember(member, method)),
  );
}

/** A stub or a default makes no use of its receiver. */
function isStub(checker: Checker, method: FuncDecl): boolean {
  let usesReceiver = false;
  const body = withinLimits(() => method.body);
  if (!body) return false;
  walk(body, (node) => {
    usesReceiver ||= node.kind === 'ident' && isReceiver(checker, node, method);
  });
  return !usesReceiver;
}

/** Spares parsing the methods of embedded types in which none mentions the name. */
function mayBeCalledWithin(checker: Checker, { method, overridden }: MethodOverride): boolean {
  return overridden.path.some((field) =>
    ownMethods(checker, dereference(field.type())).some(
      ({ name, declaration }) => name !== method.name && textOf(declaration).includes(method.name),
    ),
  );
}

/** An override that calls the promoted method relies on it not calling back. */
function isBuiltOn(checker: Checker, { method }: MethodOverride, promoted: MethodSelection): boolean {
  return methodsReachedFrom(checker, method.declaration, () => true).some(({ member }) =>
    isSameMember(member, promoted.member),
  );
}
