// A field as one library meets it.

import type { Located } from '../members/paths';
import type { Field } from '../types/types';
import type { Fault, FieldRole } from './encoder';
import type { FieldTag } from './tags';

export type FieldFate =
  | { readonly kind: FieldRole }
  /** Embedded in a type that was met before, and not followed again. */
  | { readonly kind: 'repeated' }
  /** `to` may itself be in a tie, which leaves the key to nobody. */
  | {
      readonly kind: 'lost';
      readonly to: EncodedField;
      readonly because: 'shallower' | 'tagged' | 'earlier' | 'later';
    }
  /** `among` holds this field too. None of them has the key. */
  | { readonly kind: 'tie'; readonly among: readonly EncodedField[] };

export interface EncodedField {
  readonly field: Field;
  /** The inlined field that brought it. */
  readonly parent: EncodedField | undefined;
  readonly depth: number;
  /** The key that it asks for. Absent unless it has the key, or is in a contest for it. */
  readonly key: string | undefined;
  readonly tag: FieldTag;
  readonly fate: FieldFate;
}

export interface Failure extends Fault {
  /** The field at fault, or the rivals for one key. Empty where the struct as a whole is refused. */
  readonly fields: readonly EncodedField[];
}

/** The inlined fields that lead to a field, outermost first. */
export function ancestorsOf({ parent }: EncodedField): EncodedField[] {
  const ancestors: EncodedField[] = [];
  for (let step = parent; step; step = step.parent) ancestors.push(step);
  return ancestors.reverse();
}

/** The fields that lead to a field, without itself. */
export function pathTo(each: EncodedField): Field[] {
  return ancestorsOf(each).map(({ field }) => field);
}

export function locate(each: EncodedField): Located {
  return { path: pathTo(each), member: each.field };
}

export function isWithin(each: EncodedField, outer: EncodedField | undefined): boolean {
  let step = each.parent;
  while (step && step !== outer) step = step.parent;
  return step === outer;
}
