// The methods of a struct type: those that it declares, overrides and gets by promotion.

import { remember } from '../../base/collections';
import type { Checker } from '../../semantics/checker';
import { declaredMethods } from '../../semantics/members/declared-methods';
import { embeddingLevels } from '../../semantics/members/embedding';
import type { Selection } from '../../semantics/members/lookup';
import { isInMethodSet, lookupMember, ownMembers } from '../../semantics/members/lookup';
import { perChecker } from '../../semantics/per-checker';
import { underlying } from '../../semantics/types/declared-types';
import { identical } from '../../semantics/types/identity';
import { interfaceMethods } from '../../semantics/types/type-sets';
import type { Method, Type } from '../../semantics/types/types';
import { isAccessible } from '../../semantics/types/types';
import type { FuncDecl } from '../../syntax/ast';
import type { Package } from '../../workspace/program';
import type { DeclaredStruct } from '../struct-types';

export interface MethodSelection extends Selection {
  readonly member: Method;
}

export interface DeclaredMethod extends Method {
  readonly declaration: FuncDecl;
}

export interface MethodOverride {
  readonly method: DeclaredMethod;
  /** What would be promoted without it. Its signature may differ. */
  readonly overridden: MethodSelection;
}

export function isDeclared(method: Method | undefined): method is DeclaredMethod {
  return method?.declaration?.kind === 'funcDecl';
}

export function methodNamed(
  checker: Checker,
  type: Type,
  name: string,
  from: Package | undefined,
): MethodSelection | undefined {
  const lookup = lookupMember(checker, type, name, from);
  if (lookup.kind !== 'found') return undefined;
  const { member } = lookup.selection;
  return member.kind === 'method' ? { ...lookup.selection, member } : undefined;
}

export function ownMethods(checker: Checker, type: Type): DeclaredMethod[] {
  return type.kind === 'named' ? declaredMethods(checker, type).filter(isDeclared) : [];
}

export function overrideBy(
  checker: Checker,
  { struct }: DeclaredStruct,
  method: DeclaredMethod,
): MethodOverride | undefined {
  // The bare struct has the promoted methods, and none that the type declares.
  const overridden = methodNamed(checker, struct, method.name, method.package);
  return overridden && { method, overridden };
}

export function overridesOf(checker: Checker, subject: DeclaredStruct): MethodOverride[] {
  return ownMethods(checker, subject.type).flatMap((method) => overrideBy(checker, subject, method) ?? []);
}

export function keepsSignature(checker: Checker, { method, overridden }: MethodOverride): boolean {
  return identical(checker, method.type(), overridden.member.type());
}

/** The promoted methods that the type's own package can name, nearest first. */
export function promotedMethods(checker: Checker, subject: DeclaredStruct): readonly MethodSelection[] {
  return remember(promotions(checker), subject, () => listPromotedMethods(checker, subject));
}

const promotions: (checker: Checker) => WeakMap<DeclaredStruct, MethodSelection[]> = perChecker(
  () => new WeakMap(),
);

function listPromotedMethods(checker: Checker, { type, syntax }: DeclaredStruct): MethodSelection[] {
  const from = checker.packageOf(syntax);
  const names = new Set<string>();
  for (const { embeddings } of embeddingLevels(checker, type)) {
    for (const embedding of embeddings.filter(({ depth }) => depth > 0)) {
      for (const { member } of ownMembers(checker, embedding.type).members)
        if (member.kind === 'method' && isAccessible(member, from)) names.add(member.name);
    }
  }
  return [...names].flatMap((name) => {
    const selection = methodNamed(checker, type, name, from);
    return selection && selection.path.length > 0 ? [selection] : [];
  });
}

/** The methods of an interface type. Nothing for another type, or where some may be unknown. */
export function methodsOfInterface(checker: Checker, type: Type): Method[] | undefined {
  const inner = underlying(checker, type);
  if (inner.kind !== 'interface') return undefined;
  const { byName, unresolved } = interfaceMethods(checker, inner);
  return unresolved ? undefined : [...byName.values()].map(([method]) => method);
}

/** Whether the method set of `type` holds a method of this name and signature. */
export function hasMethod(checker: Checker, type: Type, wanted: Method): boolean {
  const found = methodNamed(checker, type, wanted.name, wanted.package);
  return (
    found !== undefined &&
    isInMethodSet(type, found) &&
    identical(checker, found.member.type(), wanted.type())
  );
}

export function implementsInterface(checker: Checker, type: Type, target: Type): boolean {
  return methodsOfInterface(checker, target)?.every((method) => hasMethod(checker, type, method)) ?? false;
}
