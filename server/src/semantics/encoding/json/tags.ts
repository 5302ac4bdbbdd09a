// Struct tags, as `reflect` and encoding/json read them.

import { lazy } from '../../../base/collections';
import { stringValue } from '../../../syntax/literals';
import { tagOf } from '../../types/identity';
import type { Field } from '../../types/types';

export interface JsonTag {
  /** `json:"-"`. */
  readonly omitted: boolean;
  /** Absent where the tag gives none, or none that is valid. */
  readonly name: string | undefined;
  /** Such as `omitempty` and `embed`, without their values. */
  readonly options: ReadonlySet<string>;
}

const PAIR = / *([!#-9;-~\u0080-\uffff]+):("(?:[^"\\]|\\.)*")/gsy;
const VALID_STRING =
  /^"(?:[^\\\n]|\\(?:[abfnrtv\\"]|x[\da-fA-F]{2}|[0-3][0-7]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}))*"$/u;
/** A pattern with Unicode's letters is slow to make, so none is made before the first hover. */
const WORD = String.raw`[\p{L}_][\p{L}\p{N}_]*`;
/** A name runs to the first comma. One that holds a quote or a backslash is cut to its leading word. */
const namePattern = lazy(() => new RegExp(`^(?:[^,\\\\'"\`]+(?=,|$)|${WORD})`, 'u'));
const optionPattern = lazy(
  () => new RegExp(`(format):(?:${WORD}|'(?:[^'\\\\]|\\\\.)+')|(case):(?:${WORD})|(${WORD})|[^,]+`, 'gu'),
);

/** The value under one key of a field's tag. What follows a malformed pair is not seen. */
export function tagValue(field: Field, key: string): string | undefined {
  if (!field.declaration.tag) return undefined;
  for (const [, name, quoted = ''] of tagOf(field).matchAll(PAIR)) {
    if (name === key) return VALID_STRING.test(quoted) ? stringValue(quoted) : undefined;
  }
  return undefined;
}

export function jsonTag(field: Field): JsonTag {
  const value = tagValue(field, 'json') ?? '';
  const name = namePattern().exec(value)?.[0];
  const options = new Set<string>();
  for (const [, format, casing, word] of value.slice(name?.length ?? 0).matchAll(optionPattern())) {
    // Without a value, `format` and `case` have no effect.
    const option = format ?? casing ?? (word === 'format' || word === 'case' ? undefined : word);
    if (option) options.add(option);
  }
  return { omitted: value === '-', name, options };
}
