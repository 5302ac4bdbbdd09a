// How the encoding/json of Go 1.27 sees a struct.

import type { UnresolvedReason } from '../../../workspace/program';
import type { Checker } from '../../checker';
import type { Selection } from '../../members/lookup';
import { pointerTo, type Type } from '../../types/types';
import { type JsonField, jsonFields } from './fields';
import { JSON_MARSHALERS, JSON_UNMARSHALERS, takeover } from './marshalers';

export interface JsonModel {
  /** Every field that the encoder meets, in the order of writing. They count only where no method takes over. */
  readonly fields: readonly JsonField[];
  /** The method that encodes a `T` that is not addressable, as in `json.Marshal(t)`. */
  readonly valueMarshaler: Selection | undefined;
  /** The method that encodes a `*T`, or a `T` in a slice or behind a pointer. */
  readonly pointerMarshaler: Selection | undefined;
  readonly unmarshaler: Selection | undefined;
  /** A field with the `format` option, for which encoding/json refuses the whole struct. */
  readonly refused: JsonField | undefined;
  /** Set where the answer is incomplete, and so proves nothing. */
  readonly unresolved: UnresolvedReason | undefined;
}

/** `type` is `T`, not `*T`. A type that is no struct has no fields. Throws `LimitExceeded`. */
export function jsonModel(checker: Checker, type: Type): JsonModel {
  const { fields, unresolved } = jsonFields(checker, type);
  const value = takeover(checker, type, JSON_MARSHALERS);
  const pointer = takeover(checker, pointerTo(type), JSON_MARSHALERS);
  const decoding = takeover(checker, pointerTo(type), JSON_UNMARSHALERS);
  return {
    fields,
    valueMarshaler: value.method,
    pointerMarshaler: pointer.method,
    unmarshaler: decoding.method,
    refused: fields.find(({ key, tag }) => key !== undefined && tag.options.has('format')),
    unresolved: unresolved ?? value.unresolved ?? pointer.unresolved ?? decoding.unresolved,
  };
}
