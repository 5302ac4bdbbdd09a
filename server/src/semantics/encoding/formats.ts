// The encoders that hand a value to one of its methods, and fmt, which does the same.

import type { Checker } from '../checker';
import { embeddingKey } from '../members/embedding';
import { underlying } from '../types/declared-types';
import { refuseEndlessEmbedding } from '../types/type-sets';
import { dereference, type Field, isExported, pointerTo, type Type } from '../types/types';
import {
  GIVES_BYTES,
  JSON_MARSHALERS,
  JSON_UNMARSHALERS,
  type MethodShape,
  TAKES_BYTES,
  type Takeover,
  takeover,
} from './json/marshalers';
import { jsonTag, tagValue } from './json/tags';

/** How a value meets an encoder: written with the methods of `T`, written with those of `*T`, or read. */
export type Direction = 'value' | 'pointer' | 'decode';

export const DIRECTIONS: readonly Direction[] = ['value', 'pointer', 'decode'];

export interface Format {
  readonly name: string;
  /** Its key in struct tags. */
  readonly tag?: string;
  /** In the order of preference, as are the unmarshalers. */
  readonly marshalers: readonly MethodShape[];
  readonly unmarshalers: readonly MethodShape[];
  /** Whether it calls the pointer methods of a value that is addressable. */
  readonly takesAddress: boolean;
  /** Whether the fields of this struct field stand in its place. */
  inlines?(field: Field): boolean;
}

const MARSHAL_TEXT: MethodShape = ['MarshalText', GIVES_BYTES];
const UNMARSHAL_TEXT: MethodShape = ['UnmarshalText', TAKES_BYTES];
const MARSHAL_BINARY: MethodShape = ['MarshalBinary', GIVES_BYTES];
const UNMARSHAL_BINARY: MethodShape = ['UnmarshalBinary', TAKES_BYTES];
const GIVES_STRING = /^func\(\) \(string\)$/;

export const JSON_FORMAT: Format = {
  name: 'JSON',
  tag: 'json',
  marshalers: JSON_MARSHALERS,
  unmarshalers: JSON_UNMARSHALERS,
  takesAddress: true,
  inlines(field): boolean {
    const { name, options } = jsonTag(field);
    return name === undefined && (field.embedded || options.has('embed'));
  },
};

export const XML: Format = {
  name: 'XML',
  tag: 'xml',
  marshalers: [
    ['MarshalXML', /^func\(\*encoding\/xml\.Encoder, encoding\/xml\.StartElement\) \(error\)$/],
    MARSHAL_TEXT,
  ],
  unmarshalers: [
    ['UnmarshalXML', /^func\(\*encoding\/xml\.Decoder, encoding\/xml\.StartElement\) \(error\)$/],
    UNMARSHAL_TEXT,
  ],
  takesAddress: true,
  inlines: (field): boolean => field.embedded,
};

/** The signatures are those of the common YAML modules. They give `UnmarshalText` scalars only. */
export const YAML: Format = {
  name: 'YAML',
  tag: 'yaml',
  marshalers: [['MarshalYAML', /^func\(\) \((any|\[\]uint8), error\)$/], MARSHAL_TEXT],
  unmarshalers: [
    ['UnmarshalYAML', /^func\((func\(any\) \(error\)|\*\S*yaml\S*\.Node|\[\]uint8)\) \(error\)$/],
  ],
  takesAddress: false,
  inlines: (field): boolean => /,inline\b/.test(tagValue(field, 'yaml') ?? ''),
};

export const GOB: Format = {
  name: 'gob',
  marshalers: [['GobEncode', GIVES_BYTES], MARSHAL_BINARY],
  unmarshalers: [['GobDecode', TAKES_BYTES], UNMARSHAL_BINARY],
  takesAddress: true,
};

export const TEXT: Format = {
  name: 'text',
  marshalers: [MARSHAL_TEXT],
  unmarshalers: [UNMARSHAL_TEXT],
  takesAddress: false,
};

const BINARY: Format = {
  name: 'binary',
  marshalers: [MARSHAL_BINARY],
  unmarshalers: [UNMARSHAL_BINARY],
  takesAddress: false,
};

export const FMT: Format = {
  name: 'fmt',
  marshalers: [
    ['Format', /^func\(fmt\.State, int32\) \(\)$/],
    ['Error', GIVES_STRING],
    ['String', GIVES_STRING],
  ],
  unmarshalers: [],
  takesAddress: false,
};

export const ENCODINGS: readonly Format[] = [JSON_FORMAT, XML, YAML, GOB, TEXT, BINARY];

/** The format that each method is named for, which is the last of `ENCODINGS` that calls it. */
export const ENCODING_METHODS: ReadonlyMap<string, Format> = new Map(
  ENCODINGS.flatMap((format) =>
    [...format.marshalers, ...format.unmarshalers].map(([name]) => [name, format] as const),
  ),
);

export function methodsFor(format: Format, direction: Direction): readonly MethodShape[] {
  return direction === 'decode' ? format.unmarshalers : format.marshalers;
}

export function receiverFor(type: Type, direction: Direction): Type {
  return direction === 'value' ? type : pointerTo(type);
}

export function takeoverOf(checker: Checker, type: Type, format: Format, direction: Direction): Takeover {
  return takeover(checker, receiverFor(type, direction), methodsFor(format, direction));
}

export function tagIn(format: Format, field: Field): string | undefined {
  return format.tag === undefined ? undefined : tagValue(field, format.tag);
}

/** The paths to the fields that a format would write of these, looking into the structs that it inlines. */
export function encodedFields(checker: Checker, fields: readonly Field[], format: Format): Field[][] {
  const found: Field[][] = [];
  const seen = new Set<Type | number>();
  const pending = fields.map((field) => [field]).reverse();
  for (let path = pending.pop(); path; path = pending.pop()) {
    const field = path.at(-1);
    if (!field || tagIn(format, field) === '-' || !(field.embedded || isExported(field.name))) continue;
    const type = format.inlines?.(field) ? dereference(field.type()) : undefined;
    const struct = type && underlying(checker, type);
    if (type && struct?.kind === 'struct') {
      const key = embeddingKey(checker, type);
      if (seen.has(key)) continue;
      refuseEndlessEmbedding(seen.add(key).size);
      for (const inner of struct.fields.toReversed()) pending.push([...path, inner]);
    } else if (isExported(field.name)) found.push(path);
  }
  return found;
}
