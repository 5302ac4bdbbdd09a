// Struct tags, as `reflect` reads them.

import { stringValue } from '../../syntax/literals';
import { tagOf } from '../types/identity';
import type { Field } from '../types/types';

export interface FieldTag {
  /** Tagged `"-"`. */
  readonly omitted: boolean;
  /** Absent where the tag gives none, or none that is valid. */
  readonly name: string | undefined;
  /** Such as `omitempty` and `inline`, without their values. */
  readonly options: ReadonlySet<string>;
}

export const NO_TAG: FieldTag = { omitted: false, name: undefined, options: new Set() };

const PAIR = / *([!#-9;-~\u0080-\uffff]+):("(?:[^"\\]|\\.)*")/gsy;
const VALID_STRING =
  /^"(?:[^\\\n]|\\(?:[abfnrtv\\"]|x[\da-fA-F]{2}|[0-3][0-7]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}))*"$/u;

/** The value under one key of a field's tag. What follows a malformed pair is not seen. */
export function tagValue(field: Field, key: string): string | undefined {
  if (!field.declaration.tag) return undefined;
  for (const [, name, quoted = ''] of tagOf(field).matchAll(PAIR)) {
    if (name === key) return VALID_STRING.test(quoted) ? stringValue(quoted) : undefined;
  }
  return undefined;
}

/** A tag with `value` under `key`. Nothing where the tag is malformed, so that a new pair would not be read. */
export function tagWith(whole: string, key: string, value: string): string | undefined {
  const tag = whole.trimEnd();
  const pair = `${key}:${JSON.stringify(value)}`;
  let end = 0;
  for (const [written, name = '', quoted = ''] of tag.matchAll(PAIR)) {
    end += written.length;
    if (name === key) return tag.slice(0, end - quoted.length - name.length - 1) + pair + tag.slice(end);
  }
  return end === tag.length ? `${tag} ${pair}`.trimStart() : undefined;
}

/** As `tagValue`, for the libraries that take a whole tag without a colon for their own. */
export function tagValueOrBare(field: Field, key: string): string | undefined {
  const whole = tagOf(field);
  return tagValue(field, key) ?? (whole === '' || whole.includes(':') ? undefined : whole);
}

/** Reads the usual `name,option,option`. */
export function commaTag(value: string | undefined): FieldTag {
  if (!value) return NO_TAG;
  const [name, ...options] = value.split(',');
  return { omitted: value === '-', name: name || undefined, options: new Set(options) };
}
