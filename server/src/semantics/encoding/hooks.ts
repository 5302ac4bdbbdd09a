// The methods to which a library hands a value, instead of reading its fields.

import type { Program, UnresolvedReason } from '../../workspace/program';
import type { Checker } from '../checker';
import { isInMethodSet, type Selection } from '../members/lookup';
import { lookupMethod } from '../members/well-known';
import { underlying } from '../types/declared-types';
import { pointerTo, type Type } from '../types/types';

export interface Hook {
  readonly name: string;
  /** What the method's `signatureKey` must match. */
  readonly signature: RegExp;
  /** Set where only some toolchains call it. */
  isCalledIn?(program: Program): boolean;
}

export const GIVES_BYTES: RegExp = /^func\(\) \(\[\]uint8, error\)$/;
export const TAKES_BYTES: RegExp = /^func\(\[\]uint8\) \(error\)$/;
export const TAKES_ANY: RegExp = /^func\(any\) \(error\)$/;
export const GIVES_STRING: RegExp = /^func\(\) \(string\)$/;

export const MARSHAL_TEXT: Hook = { name: 'MarshalText', signature: GIVES_BYTES };
export const UNMARSHAL_TEXT: Hook = { name: 'UnmarshalText', signature: TAKES_BYTES };
export const MARSHAL_BINARY: Hook = { name: 'MarshalBinary', signature: GIVES_BYTES };
export const UNMARSHAL_BINARY: Hook = { name: 'UnmarshalBinary', signature: TAKES_BYTES };
export const IS_ZERO: Hook = { name: 'IsZero', signature: /^func\(\) \(bool\)$/ };

export interface Takeover {
  /** The method that runs, if any. */
  readonly method: Selection | undefined;
  /** Set where a method that would be preferred may be lacking. */
  readonly unresolved: UnresolvedReason | undefined;
}

export function hooksCalledIn(program: Program, hooks: readonly Hook[]): Hook[] {
  return hooks.filter((hook) => hook.isCalledIn?.(program) ?? true);
}

/** The first of the hooks that the receiver's method set holds. */
export function takeover(checker: Checker, receiver: Type, hooks: readonly Hook[]): Takeover {
  for (const { name, signature } of hooksCalledIn(checker.program, hooks)) {
    const lookup = lookupMethod(checker, receiver, name, signature);
    if (lookup.kind === 'incomplete') return { method: undefined, unresolved: lookup.unresolved };
    if (lookup.kind === 'found' && isInMethodSet(receiver, lookup.selection))
      return { method: lookup.selection, unresolved: undefined };
  }
  return { method: undefined, unresolved: undefined };
}

/** As `takeover`, with every method that an addressable value has. An interface has only its own. */
export function takeoverByAddress(checker: Checker, type: Type, hooks: readonly Hook[]): Takeover {
  const isAbstract = underlying(checker, type).kind === 'interface';
  return takeover(checker, isAbstract ? type : pointerTo(type), hooks);
}
