// The parts that many descriptions share.

import type { Type } from '../../types/types';
import { ALL_KEEP_IT } from '../contests';
import type { Encoder, EncoderFunction, Fault, FieldView, Operation, Treatment } from '../encoder';
import type { FieldTag } from '../tags';
import { NO_TAG } from '../tags';

export const KEYED: Treatment = { role: 'keyed' };
export const INLINED: Treatment = { role: 'inlined' };
export const FALLBACK: Treatment = { role: 'fallback' };
export const UNEXPORTED: Treatment = { role: 'unexported' };
export const UNSUPPORTED: Treatment = { role: 'unsupported' };

export const UNSETTABLE_POINTER = 'cannot allocate an embedded pointer to an unexported struct';

export function asWritten(name: string): string {
  return name;
}

export function lowerCase(name: string): string {
  return name.toLowerCase();
}

/** Table entries for the functions of these names, which take the value as their argument of this index. */
export function calls(
  operation: Operation,
  argument: EncoderFunction['argument'],
  names: string,
): Record<string, EncoderFunction> {
  return Object.fromEntries(names.split(' ').map((name) => [name, { operation, argument }]));
}

export const MARSHAL_CALLS: Readonly<Record<string, EncoderFunction>> = {
  ...calls('encode', 0, 'Marshal Encode'),
  ...calls('decode', 0, 'Decode'),
  ...calls('decode', 1, 'Unmarshal'),
};

/** Reflection cannot set an unexported field, and so cannot allocate one that is a pointer. */
export function unlessUnsettable(
  treatment: Treatment,
  view: FieldView,
  operation: Operation,
  effect: Fault['effect'],
): Treatment {
  if (operation === 'encode' || view.isExported || !view.isPointer) return treatment;
  const cure = 'Embed it by value, export its type, or set it first';
  return {
    ...treatment,
    fault: { effect, cause: UNSETTABLE_POINTER, cure, onlyWhile: 'nil', needsKey: true },
  };
}

/** For an unexported embedded field that a library takes for an ordinary one. */
export function unreadable(
  view: FieldView,
  operation: Operation,
  effect: Fault['effect'],
  cure: string,
): Treatment {
  const cause = `cannot ${operation === 'encode' ? 'read' : 'set'} an unexported embedded field`;
  if (operation === 'decode') return { role: 'keyed', fault: { effect, cause, cure, needsKey: true } };
  return { role: 'keyed', fault: { effect, cause, cure, onlyWhile: view.isPointer ? 'set' : undefined } };
}

/** For a library that cannot write a func, a channel or a complex number. */
export function refusesCode(effect: Fault['effect']): (shape: Type) => Fault | undefined {
  return (shape): Fault | undefined => {
    const isComplex = shape.kind === 'basic' && shape.name.startsWith('complex');
    const what =
      shape.kind === 'signature'
        ? 'a func'
        : shape.kind === 'chan'
          ? 'a channel'
          : isComplex && 'a complex number';
    return what ? { effect, cause: `cannot encode ${what}` } : undefined;
  };
}

export function isStringMap(view: FieldView): boolean {
  const { shape } = view;
  const key = shape.kind === 'map' ? view.underlying(shape.key) : undefined;
  return key?.kind === 'basic' && key.name === 'string';
}

/** The `inline` option on anything but a struct. */
export function inlinedNonStruct(view: FieldView, effect: Fault['effect']): Treatment {
  if (!view.isPointer && isStringMap(view)) return FALLBACK;
  const cause = 'can inline only a struct, or a map with string keys';
  return { role: 'unsupported', fault: { effect, cause, cure: 'Remove the inline option' } };
}

/** For a caller of methods that reads no tags and flattens nothing. */
export const PLAIN_FIELDS: Omit<Encoder, 'importPaths' | 'format' | 'marshalers' | 'unmarshalers'> = {
  tag: undefined,
  nestsByName: false,
  mainOperation: 'encode',
  takesAddress: 'never',
  contests: { encode: ALL_KEEP_IT, decode: ALL_KEEP_IT },
  calls: {},
  readTag: (): FieldTag => NO_TAG,
  keyOf: asWritten,
  treat: (view): Treatment => (view.isExported ? KEYED : UNEXPORTED),
};

export const NO_EXPORTED_FIELDS: Fault = {
  effect: 'error',
  cause: 'rejects a struct without exported fields',
};
