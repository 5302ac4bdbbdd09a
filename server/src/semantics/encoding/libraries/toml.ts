// The two TOML libraries, which flatten an embedded struct unless its tag names it.

import { ALL_KEEP_IT, FIRST_OF_SHALLOWEST, OWN_THEN_FIRST, SHALLOWEST_OR_NONE } from '../contests';
import type { Encoder, FieldView, Treatment } from '../encoder';
import { GIVES_BYTES, MARSHAL_TEXT, TAKES_ANY, UNMARSHAL_TEXT } from '../hooks';
import type { FieldTag } from '../tags';
import { commaTag, tagValue } from '../tags';
import {
  asWritten,
  calls,
  INLINED,
  KEYED,
  MARSHAL_CALLS,
  refusesCode,
  UNEXPORTED,
  UNSUPPORTED,
  unlessUnsettable,
  unreadable,
} from './common';

function isFlattened(view: FieldView): boolean {
  return view.field.embedded && view.tag.name === undefined && view.shape.kind === 'struct';
}

export const BURNTSUSHI_TOML: Encoder = {
  importPaths: ['github.com/BurntSushi/toml'],
  format: 'TOML',
  tag: 'toml',
  nestsByName: true,
  mainOperation: 'encode',
  marshalers: [{ name: 'MarshalTOML', signature: GIVES_BYTES }, MARSHAL_TEXT],
  unmarshalers: [{ name: 'UnmarshalTOML', signature: TAKES_ANY }, UNMARSHAL_TEXT],
  takesAddress: 'addressable',
  followsOnce: { decode: true },
  contests: { encode: ALL_KEEP_IT, decode: SHALLOWEST_OR_NONE },
  calls: {
    ...calls('encode', 0, 'Marshal Encode'),
    ...calls('decode', 0, 'Decoder.Decode'),
    ...calls('decode', 1, 'Unmarshal Decode DecodeFile DecodeReader PrimitiveDecode'),
    ...calls('decode', 2, 'DecodeFS'),
  },
  readTag: (field): FieldTag => commaTag(tagValue(field, 'toml')),
  keyOf: asWritten,
  treat(view, operation): Treatment {
    if (
      isFlattened(view) &&
      operation === 'decode' &&
      view.isExported &&
      view.hasHook(BURNTSUSHI_TOML.unmarshalers)
    ) {
      const cause = 'cannot fill an embedded struct whose unmarshaler does not take over';
      return {
        role: 'inlined',
        fault: { effect: 'panic', cause, cure: 'Give it a name in its tag', needsKey: true },
      };
    }
    if (isFlattened(view)) return unlessUnsettable(INLINED, view, operation, 'panic');
    if (view.isExported) return KEYED;
    if (!view.field.embedded || (operation === 'encode' && view.shape.kind !== 'struct')) return UNEXPORTED;
    return operation === 'encode' ? KEYED : unreadable(view, operation, 'error', 'Export its type');
  },
  refusal: refusesCode('error'),
};

export const PELLETIER_TOML: Encoder = {
  ...BURNTSUSHI_TOML,
  importPaths: ['github.com/pelletier/go-toml/v2'],
  marshalers: [MARSHAL_TEXT],
  unmarshalers: [],
  zeroOptions: ['omitzero'],
  followsOnce: {},
  contests: { encode: FIRST_OF_SHALLOWEST, decode: OWN_THEN_FIRST },
  calls: MARSHAL_CALLS,
  treat(view, operation): Treatment {
    if (isFlattened(view)) return unlessUnsettable(INLINED, view, operation, 'error');
    if (!view.field.embedded || operation === 'encode') return view.isExported ? KEYED : UNEXPORTED;
    return view.shape.kind === 'struct' ? unlessUnsettable(KEYED, view, operation, 'error') : UNSUPPORTED;
  },
};
