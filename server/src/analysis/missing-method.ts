// Why a struct does not implement an interface.

import type { Checker } from '../semantics/checker';
import type { Lookup } from '../semantics/members/lookup';
import { isInMethodSet, lookupMember } from '../semantics/members/lookup';
import { identical, isKnown } from '../semantics/types/identity';
import { interfaceMethods } from '../semantics/types/type-sets';
import type { Interface, Method, Type } from '../semantics/types/types';

export interface MissingMethod {
  readonly wanted: Method;
  /** What the name selects on the struct instead. */
  readonly lookup: Exclude<Lookup, { kind: 'incomplete' }>;
}

/**
 * A method that the type certainly lacks, an ambiguous one if there is any. What is unknown may be there.
 * Signatures are not compared where `isOpen`, since they mention type parameters that are yet to be inferred.
 */
export function missingMethod(
  checker: Checker,
  actual: Type,
  wanted: Interface,
  isOpen: boolean,
): MissingMethod | undefined {
  const ambiguous = ambiguousMethod(checker, actual, wanted);
  if (ambiguous) return ambiguous;
  for (const [method] of interfaceMethods(checker, wanted).byName.values()) {
    const lookup = lookupMember(checker, actual, method.name, method.package);
    if (lookup.kind === 'incomplete') continue;
    if (lookup.kind !== 'found' || !isInMethodSet(actual, lookup.selection))
      return { wanted: method, lookup };
    const [have, want] = [lookup.selection.member.type(), method.type()];
    const isComparable = !isOpen && isKnown(checker, have) && isKnown(checker, want);
    if (isComparable && !identical(checker, have, want)) return { wanted: method, lookup };
  }
  return undefined;
}

/** A method of the interface that several embedded fields promote at one depth, so that the type has none. */
export function ambiguousMethod(
  checker: Checker,
  actual: Type,
  wanted: Interface,
): MissingMethod | undefined {
  for (const [method] of interfaceMethods(checker, wanted).byName.values()) {
    const lookup = lookupMember(checker, actual, method.name, method.package);
    if (lookup.kind === 'ambiguous') return { wanted: method, lookup };
  }
  return undefined;
}
