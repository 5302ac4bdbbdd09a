// encoding/xml, which flattens every embedded struct whatever its tag says.

import type { Field } from '../../types/types';
import { SHALLOWEST_SO_FAR_OR_ERROR } from '../contests';
import type { Encoder, Fault, FieldView, Operation, Treatment } from '../encoder';
import { MARSHAL_TEXT, UNMARSHAL_TEXT } from '../hooks';
import type { FieldTag } from '../tags';
import { commaTag, tagValue } from '../tags';
import {
  asWritten,
  calls,
  FALLBACK,
  INLINED,
  KEYED,
  MARSHAL_CALLS,
  refusesCode,
  UNEXPORTED,
  unlessUnsettable,
  unreadable,
} from './common';

export const XML_NAME = 'XMLName';

/** The options with which a field is no element or attribute of its own. */
const CONTENT_OPTIONS: readonly string[] = ['chardata', 'cdata', 'innerxml', 'comment', 'any'];

function readTag(field: Field): FieldTag {
  return commaTag(tagValue(field, 'xml'));
}

/** `space name` gives a namespace, and `a>b` a parent element. */
export function xmlLocalName(name: string): string {
  return name.slice(name.indexOf(' ') + 1);
}

/** The name that a struct's own `XMLName` gives to the fields of its type. */
function declaredName({ shape }: FieldView): string | undefined {
  const field = shape.kind === 'struct' ? shape.fields.find(({ name }) => name === XML_NAME) : undefined;
  return field && readTag(field).name;
}

function treat(view: FieldView, operation: Operation): Treatment {
  const { field, tag, isExported } = view;
  if (!field.embedded && !isExported) return UNEXPORTED;
  if (field.embedded && view.shape.kind === 'struct')
    return unlessUnsettable(INLINED, view, operation, 'panic');
  if (field.name === XML_NAME || CONTENT_OPTIONS.some((option) => tag.options.has(option))) return FALLBACK;
  const name = tag.name ?? declaredName(view) ?? field.name;
  const key = xmlLocalName(name).split('>')[0] || field.name;
  const slot = `${tag.options.has('attr') ? '@' : ''}${name}`;
  const base =
    isExported || operation === 'encode' ? KEYED : unreadable(view, operation, 'panic', 'Export its type');
  return { ...base, key, slot };
}

export const XML: Encoder = {
  importPaths: ['encoding/xml'],
  format: 'XML',
  tag: 'xml',
  nestsByName: false,
  mainOperation: 'encode',
  marshalers: [
    {
      name: 'MarshalXML',
      signature: /^func\(\*encoding\/xml\.Encoder, encoding\/xml\.StartElement\) \(error\)$/,
    },
    MARSHAL_TEXT,
  ],
  unmarshalers: [
    {
      name: 'UnmarshalXML',
      signature: /^func\(\*encoding\/xml\.Decoder, encoding\/xml\.StartElement\) \(error\)$/,
    },
    UNMARSHAL_TEXT,
  ],
  takesAddress: 'addressable',
  contests: { encode: SHALLOWEST_SO_FAR_OR_ERROR, decode: SHALLOWEST_SO_FAR_OR_ERROR },
  calls: {
    ...MARSHAL_CALLS,
    ...calls('encode', 0, 'MarshalIndent EncodeElement'),
    ...calls('decode', 0, 'DecodeElement'),
  },
  readTag,
  keyOf: asWritten,
  treat,
  refusal: (shape): Fault | undefined =>
    shape.kind === 'map' ? { effect: 'error', cause: 'cannot encode a map' } : refusesCode('error')(shape),
};
