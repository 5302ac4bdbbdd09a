// The BSON codec of the MongoDB driver.

import { SHALLOWEST_OR_ERROR } from '../contests';
import type { Encoder, Treatment } from '../encoder';
import { GIVES_BYTES, TAKES_BYTES } from '../hooks';
import type { FieldTag } from '../tags';
import { commaTag, tagValueOrBare } from '../tags';
import {
  calls,
  INLINED,
  inlinedNonStruct,
  KEYED,
  lowerCase,
  MARSHAL_CALLS,
  refusesCode,
  UNEXPORTED,
} from './common';

/** The first version has a type of its own for the kind of a value, and the second a byte. */
function bson(module: string, kind: string): Encoder {
  return {
    importPaths: [`${module}/bson`, `${module}/mongo`],
    format: 'BSON',
    tag: 'bson',
    inlineOption: 'inline',
    nestsByName: true,
    mainOperation: 'encode',
    marshalers: [
      { name: 'MarshalBSON', signature: GIVES_BYTES },
      { name: 'MarshalBSONValue', signature: new RegExp(`^func\\(\\) \\(${kind}, \\[\\]uint8, error\\)$`) },
    ],
    unmarshalers: [
      { name: 'UnmarshalBSON', signature: TAKES_BYTES },
      { name: 'UnmarshalBSONValue', signature: new RegExp(`^func\\(${kind}, \\[\\]uint8\\) \\(error\\)$`) },
    ],
    takesAddress: 'addressable',
    zeroOptions: ['omitempty'],
    contests: { encode: SHALLOWEST_OR_ERROR, decode: SHALLOWEST_OR_ERROR },
    calls: {
      ...MARSHAL_CALLS,
      ...calls('encode', 0, 'MarshalExtJSON MarshalValue'),
      ...calls('encode', 1, 'InsertOne InsertMany'),
      ...calls('encode', 2, 'ReplaceOne FindOneAndReplace UpdateOne UpdateMany UpdateByID FindOneAndUpdate'),
      ...calls('decode', 0, 'RawValue.Unmarshal'),
      ...calls('decode', 1, 'Cursor.All'),
      ...calls('decode', 2, 'UnmarshalExtJSON'),
    },
    readTag(field): FieldTag {
      const tag = commaTag(tagValueOrBare(field, 'bson'));
      // The driver also takes the name for an option.
      return tag.name === 'inline' ? { ...tag, options: new Set([...tag.options, 'inline']) } : tag;
    },
    keyOf: lowerCase,
    treat(view, operation): Treatment {
      if (!view.isExported) return UNEXPORTED;
      if (!view.tag.options.has('inline')) return KEYED;
      if (view.shape.kind !== 'struct') return inlinedNonStruct(view, 'error');
      if (operation === 'encode' || view.isPointer || !view.isBehindPointer) return INLINED;
      const cause = 'cannot fill an inlined struct within an inlined pointer that is nil';
      return {
        role: 'inlined',
        fault: { effect: 'panic', cause, cure: 'Embed the outer one by value', needsKey: true },
      };
    },
    refusal: refusesCode('error'),
  };
}

export const BSON_V1: Encoder = bson('go.mongodb.org/mongo-driver', String.raw`\S+/bsontype\.Type`);
export const BSON_V2: Encoder = bson('go.mongodb.org/mongo-driver/v2', 'uint8');
