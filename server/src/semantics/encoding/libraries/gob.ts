// encoding/gob, for which an embedded field is a field like any other.

import type { Type } from '../../types/types';
import { isExported } from '../../types/types';
import type { Encoder, Fault, Treatment } from '../encoder';
import { GIVES_BYTES, MARSHAL_BINARY, TAKES_BYTES, UNMARSHAL_BINARY } from '../hooks';
import { calls, KEYED, NO_EXPORTED_FIELDS, PLAIN_FIELDS, UNEXPORTED, UNSUPPORTED } from './common';

function isFuncOrChannel(type: Type): boolean {
  return type.kind === 'signature' || type.kind === 'chan';
}

export const GOB: Encoder = {
  ...PLAIN_FIELDS,
  importPaths: ['encoding/gob'],
  format: 'gob',
  marshalers: [{ name: 'GobEncode', signature: GIVES_BYTES }, MARSHAL_BINARY],
  unmarshalers: [{ name: 'GobDecode', signature: TAKES_BYTES }, UNMARSHAL_BINARY],
  takesAddress: 'addressable',
  calls: { ...calls('encode', 0, 'Encode Register'), ...calls('decode', 0, 'Decode') },
  treat: (view): Treatment =>
    !view.isExported ? UNEXPORTED : isFuncOrChannel(view.shape) ? UNSUPPORTED : KEYED,
  refusal: (shape): Fault | undefined =>
    shape.kind === 'struct' &&
    shape.fields.length > 0 &&
    shape.fields.every((field) => !isExported(field.name) || isFuncOrChannel(field.type()))
      ? NO_EXPORTED_FIELDS
      : undefined,
};
