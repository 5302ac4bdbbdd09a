// The two places where source code names a member: a selector, and the key of a struct literal.

import type { Ident, KeyValue, Selector } from '../../syntax/ast';
import type { Checker } from '../checker';
import { type Lookup, lookupMember } from '../members/lookup';
import { entityOf } from '../names';
import { isType, resolveType } from '../types/type-expressions';
import { coreType } from '../types/type-sets';
import type { Type } from '../types/types';
import { literalBase } from './composite-literals';
import { typeOf } from './expressions';

export interface Access {
  readonly syntax: Selector | KeyValue;
  readonly name: Ident;
  /** The type of the selector's operand, or of the literal. */
  readonly receiver: Type;
  readonly lookup: Lookup;
}

/** The access that an identifier makes, if it is a selector's member or a struct literal's key. */
export function accessAt(checker: Checker, name: Ident): Access | undefined {
  const { parent } = name;
  if (parent?.kind === 'selector' && parent.member === name) return selectorAccess(checker, parent);
  return parent?.kind === 'keyValue' && parent.key === name ? keyAccess(checker, parent) : undefined;
}

/** Nothing for a qualified name, such as `io.Reader`. */
export function selectorAccess(checker: Checker, syntax: Selector): Access | undefined {
  const { operand, member: name } = syntax;
  if (operand.kind === 'ident' && entityOf(checker, operand)?.kind === 'package') return undefined;
  const receiver = isType(checker, operand) ? resolveType(checker, operand) : typeOf(checker, operand);
  return {
    syntax,
    name,
    receiver,
    lookup: lookupMember(checker, receiver, name.name, checker.packageOf(name)),
  };
}

/** Nothing for the key of a map, slice or array. */
export function keyAccess(checker: Checker, syntax: KeyValue): Access | undefined {
  const { key: name, parent } = syntax;
  if (name.kind !== 'ident' || parent?.kind !== 'compositeLit') return undefined;
  const receiver = literalBase(checker, parent);
  // A key is looked up in the underlying struct, where the type's own methods hide nothing.
  const struct = coreType(checker, receiver);
  if (struct.kind !== 'struct' && struct.kind !== 'unknown') return undefined;
  return {
    syntax,
    name,
    receiver,
    lookup: lookupMember(checker, struct, name.name, checker.packageOf(name)),
  };
}
