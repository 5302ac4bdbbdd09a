// The fields that a struct literal's keys name.

import { Refusal } from '../../edits/refusal';
import type { Checker } from '../../semantics/checker';
import { literalBase } from '../../semantics/expressions/composite-literals';
import { keyAccess } from '../../semantics/expressions/selections';
import { selectionText } from '../../semantics/members/member-text';
import { identical } from '../../semantics/types/identity';
import { coreType } from '../../semantics/types/type-sets';
import { dereference, type Field, type Struct } from '../../semantics/types/types';
import type { CompositeLit, Expr, KeyValue } from '../../syntax/ast';
import { unparen } from '../../syntax/walk';

/** The first Go in which a promoted field is a legal key. */
export const PROMOTED_KEYS_VERSION = 27;

export interface Key {
  readonly path: readonly Field[];
  readonly field: Field;
}

/** The struct of a literal that has keys and embedded fields. No other literal has anything to rewrite. */
export function embeddingStruct(checker: Checker, literal: CompositeLit): Struct | undefined {
  if (!literal.elements.some((element) => element.kind === 'keyValue' && element.key.kind === 'ident'))
    return undefined;
  const struct = coreType(checker, literalBase(checker, literal));
  return struct.kind === 'struct' && struct.fields.some(({ embedded }) => embedded) ? struct : undefined;
}

export function resolveKey(checker: Checker, element: Expr | KeyValue): Key {
  if (element.kind !== 'keyValue') throw new Refusal('some elements have keys and some do not');
  const access = keyAccess(checker, element);
  if (!access) throw new Refusal("a key is not a field's name");
  const { lookup, name } = access;
  if (lookup.kind === 'incomplete') throw new Refusal(lookup.unresolved.missing);
  if (lookup.kind === 'ambiguous')
    throw new Refusal(`${name.name} is ambiguous: ${lookup.candidates.map(selectionText).join(', ')}`);
  if (lookup.kind === 'absent' || lookup.selection.member.kind !== 'field')
    throw new Refusal(`${name.name} is not a field`);
  return { path: lookup.selection.path, field: lookup.selection.member };
}

export function valueIn(element: Expr | KeyValue): Expr {
  return element.kind === 'keyValue' ? element.value : element;
}

/** The `T{...}` or `&T{...}` of the embedded field's own type, where the element's value is one. */
export function nestedLiteral(
  checker: Checker,
  element: Expr | KeyValue,
  field: Field,
): CompositeLit | undefined {
  let value = unparen(valueIn(element));
  const isAddress = value.kind === 'unary' && value.operator === '&';
  if (value.kind === 'unary' && isAddress) value = unparen(value.operand);
  if (!field.embedded || value.kind !== 'compositeLit' || isAddress !== (field.type().kind === 'pointer'))
    return undefined;
  const type = literalBase(checker, value);
  return identical(checker, type, dereference(field.type())) && coreType(checker, type).kind === 'struct'
    ? value
    : undefined;
}
