// The tag that makes a library flatten a field, or nest it. Each function gives the whole new tag,
// without its quotes, or nothing where the library has no such tag. `tag` is the one to start from,
// where that is no longer the one in the source.

import type { Program } from '../../workspace/program';
import { tagOf } from '../types/identity';
import type { Field } from '../types/types';
import type { Encoder } from './encoder';
import { tagValue, tagWith } from './tags';

/** Flattens the field, be it embedded or named. */
export function flatteningTag(
  program: Program,
  field: Field,
  encoder: Encoder,
  tag?: string,
): string | undefined {
  const option = encoder.inlineOption ?? encoder.namedInlineOption?.(program);
  if (option === undefined || encoder.tag === undefined) return undefined;
  const current = tagValue(field, encoder.tag) ?? '';
  // A flattened field has no name, and the other options have no effect on it or are rejected.
  const value = encoder.tagHasSettings ? [current, option].filter(Boolean).join(';') : `,${option}`;
  return tagWith(tag ?? tagOf(field), encoder.tag, value);
}

/** Gives the field this key, or leaves it out with `-`. */
export function namingTag(field: Field, encoder: Encoder, key: string, tag?: string): string | undefined {
  if (encoder.tag === undefined) return undefined;
  const current = tagValue(field, encoder.tag) ?? '';
  const options = current.split(',').slice(1);
  const named = encoder.tagHasSettings
    ? [
        `column:${key}`,
        ...current.split(';').filter((each) => each !== '' && !/^\s*column:/i.test(each)),
      ].join(';')
    : [key, ...options.filter((option) => option !== encoder.inlineOption)].join(',');
  return tagWith(tag ?? tagOf(field), encoder.tag, key === '-' ? key : named);
}
