// The methods to which encoding/json hands a value, instead of reading its fields.

import type { UnresolvedReason } from '../../../workspace/program';
import type { Checker } from '../../checker';
import { isInMethodSet, type Selection } from '../../members/lookup';
import { lookupMethod } from '../../members/well-known';
import { pointerTo, type Type } from '../../types/types';

/** A method's name, and what its `signatureKey` must match. */
export type MethodShape = readonly [name: string, signature: RegExp];

export const GIVES_BYTES: RegExp = /^func\(\) \(\[\]uint8, error\)$/;
export const TAKES_BYTES: RegExp = /^func\(\[\]uint8\) \(error\)$/;

/** In the order in which encoding/json prefers them, as are the unmarshalers. */
export const JSON_MARSHALERS: readonly MethodShape[] = [
  ['MarshalJSONTo', /^func\(\*encoding\/json\/jsontext\.Encoder\) \(error\)$/],
  ['MarshalJSON', GIVES_BYTES],
  ['AppendText', /^func\(\[\]uint8\) \(\[\]uint8, error\)$/],
  ['MarshalText', GIVES_BYTES],
];

export const JSON_UNMARSHALERS: readonly MethodShape[] = [
  ['UnmarshalJSONFrom', /^func\(\*encoding\/json\/jsontext\.Decoder\) \(error\)$/],
  ['UnmarshalJSON', TAKES_BYTES],
  ['UnmarshalText', TAKES_BYTES],
];

export interface Takeover {
  /** The method that runs, if any. */
  readonly method: Selection | undefined;
  /** Set where a method that would be preferred may be lacking. */
  readonly unresolved: UnresolvedReason | undefined;
}

/** The first of the methods that the receiver's method set holds. */
export function takeover(checker: Checker, receiver: Type, methods: readonly MethodShape[]): Takeover {
  for (const [name, signature] of methods) {
    const lookup = lookupMethod(checker, receiver, name, signature);
    if (lookup.kind === 'incomplete') return { method: undefined, unresolved: lookup.unresolved };
    if (lookup.kind === 'found' && isInMethodSet(receiver, lookup.selection))
      return { method: lookup.selection, unresolved: undefined };
  }
  return { method: undefined, unresolved: undefined };
}

export function anyJsonMethod(checker: Checker, type: Type): Takeover {
  return takeover(checker, pointerTo(type), [...JSON_MARSHALERS, ...JSON_UNMARSHALERS]);
}
