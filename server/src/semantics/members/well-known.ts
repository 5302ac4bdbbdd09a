// Recognises the types and methods that the standard library and its peers look for.

import type { Checker } from '../checker';
import { namedTypeId } from '../symbol-id';
import type { Member, Type, Variable } from '../types/types';
import { canonicalName } from '../types/universe';
import { type Lookup, lookupMember } from './lookup';

/**
 * A method's signature in one spelling, such as `func([]uint8) (int, error)`. A type that no
 * well-known method mentions reads `_`, and an unknown one `?`.
 */
export function signatureKey(member: Member): string {
  return member.kind === 'method' ? typeKey(member.type()) : 'field';
}

/** An exported method, as a type assertion would find it: one with another signature is absent. */
export function lookupMethod(checker: Checker, type: Type, name: string, signature: RegExp): Lookup {
  const lookup = lookupMember(checker, type, name, undefined);
  if (lookup.kind !== 'found') return lookup;
  const key = signatureKey(lookup.selection.member);
  if (signature.test(key)) return lookup;
  if (!key.includes('?')) return { kind: 'absent' };
  const unresolved = { missing: `the signature of ${name} names a type that is unknown` };
  return { kind: 'incomplete', unresolved, unlessClashing: undefined };
}

function typeKey(type: Type, depth = 0): string {
  // No well-known signature is deeper, and aliases can double a type at every level.
  if (depth > 2) return '_';
  const keyOf = (part: Type): string => typeKey(part, depth + 1);
  const list = (variables: readonly Variable[]): string =>
    variables.map((variable) => keyOf(variable.type())).join(', ');
  switch (type.kind) {
    case 'basic':
      return canonicalName(type);
    case 'named':
      return namedTypeId(type) ?? '_';
    case 'pointer':
      return `*${keyOf(type.element)}`;
    case 'slice':
      return `[]${keyOf(type.element)}`;
    case 'interface':
      return type.elements.length === 0 ? 'any' : '_';
    case 'signature':
      if (type.typeParams.length > 0 || type.variadic) return '_';
      return `func(${list(type.params)}) (${list(type.results)})`;
    default:
      return type.kind === 'unknown' ? '?' : '_';
  }
}
