// What each name selects on a type, as plain data that can be compared between builds and revisions.

import { membersBelow } from '../../analysis/promotion/embedded-field';
import { remember } from '../../base/collections';
import type { Checker } from '../../semantics/checker';
import type { Lookup, Selection } from '../../semantics/members/lookup';
import { isInMethodSet, lookupMember } from '../../semantics/members/lookup';
import { perChecker } from '../../semantics/per-checker';
import type { SymbolId } from '../../semantics/symbol-id';
import { memberSymbolId } from '../../semantics/symbol-id';
import type { Type } from '../../semantics/types/types';
import { isExported } from '../../semantics/types/types';
import type { Package, UnresolvedReason } from '../../workspace/program';
import { portableTypeKey } from './portable-type-key';

export interface ResolvedMember {
  readonly id: SymbolId;
  readonly kind: 'field' | 'method';
  /** The names of the embedded fields that lead to it. */
  readonly path: readonly string[];
  /** For a method, a text that is equal for equal signatures. It holds `?` for an unknown type. */
  readonly signature: string | undefined;
  /** The smallest method set that has it: that of the value, or that of the pointer. A field is in none. */
  readonly methodSet: 'value' | 'pointer' | 'none';
}

export type Resolution =
  | { readonly kind: 'found'; readonly member: ResolvedMember }
  | { readonly kind: 'ambiguous'; readonly candidates: readonly ResolvedMember[] }
  | { readonly kind: 'absent' }
  | { readonly kind: 'incomplete'; readonly unresolved: UnresolvedReason };

export interface MemberChange {
  readonly name: string;
  /** For an unexported name, the import path of the package in which it is this member's. */
  readonly importPath: string | undefined;
  readonly before: Resolution;
  readonly after: Resolution;
}

/** A type, with the checker that it belongs to. */
export interface CheckedType {
  readonly checker: Checker;
  readonly type: Type;
}

/** A member's name. Unexported names of different packages are different names. */
export interface MemberName {
  readonly name: string;
  readonly importPath: string | undefined;
}

export function memberName(name: string, pkg: Package | undefined): MemberName {
  return { name, importPath: isExported(name) ? undefined : pkg?.importPath };
}

/**
 * The names that resolve differently on the two types: to another member, by another path, with another
 * signature, or in another method set. A name that is incomplete on either side is listed too, since it may
 * have changed. May throw `LimitExceeded`.
 */
export function compareMembers(
  before: CheckedType,
  after: CheckedType,
  names: readonly MemberName[],
): MemberChange[] {
  return names
    .map((name) => ({ ...name, before: resolveMember(before, name), after: resolveMember(after, name) }))
    .filter(
      (change) =>
        change.before.kind === 'incomplete' || JSON.stringify(change.before) !== JSON.stringify(change.after),
    );
}

/** The lookup behind a `Resolution`, for its declarations and their places. */
export function lookupByName({ checker, type }: CheckedType, { name, importPath }: MemberName): Lookup {
  const from = importPath === undefined ? undefined : embeddedPackage(checker, type, importPath);
  return lookupMember(checker, type, name, from);
}

export function resolveMember(checked: CheckedType, name: MemberName): Resolution {
  const { checker, type } = checked;
  const lookup = lookupByName(checked, name);
  const resolved = (selection: Selection): ResolvedMember => {
    const { member, path } = selection;
    const isMethod = member.kind === 'method';
    return {
      id: memberSymbolId(checker, member),
      kind: member.kind,
      path: path.map((field) => field.name),
      signature: isMethod ? portableTypeKey(checker, member.type()) : undefined,
      methodSet: isInMethodSet(type, selection) ? 'value' : isMethod ? 'pointer' : 'none',
    };
  };
  switch (lookup.kind) {
    case 'found':
      return { kind: 'found', member: resolved(lookup.selection) };
    case 'ambiguous':
      return { kind: 'ambiguous', candidates: lookup.candidates.map(resolved).sort(byPath) };
    case 'incomplete':
      return { kind: 'incomplete', unresolved: lookup.unresolved };
    case 'absent':
      return lookup;
  }
}

/** The order of a struct's fields is no part of what a name selects. */
function byPath(a: ResolvedMember, b: ResolvedMember): number {
  return `${a.path}` < `${b.path}` ? -1 : 1;
}

const packagesByType: (checker: Checker) => Map<Type, Map<string, Package>> = perChecker(() => new Map());

/** Each build has its own object for a package, so it is found among those of the type's members. */
function embeddedPackage(checker: Checker, type: Type, importPath: string): Package | undefined {
  return remember(packagesByType(checker), type, () => {
    const packages = new Map<string, Package>();
    for (const member of membersBelow(checker, type))
      if (member.package) packages.set(member.package.importPath, member.package);
    return packages;
  }).get(importPath);
}
