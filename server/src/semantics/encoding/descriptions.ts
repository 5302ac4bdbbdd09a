// The model's answers in words and as plain data, for hovers, views and the command line.

import { append } from '../../base/collections';
import type { Checker } from '../checker';
import { pathText, selectionText } from '../members/member-text';
import type { Field, Type } from '../types/types';
import type { EncodedField } from './encoded-field';
import { locate, pathTo } from './encoded-field';
import type { Encoder } from './encoder';
import { encoderName } from './encoder';
import { FORMAT_OPTION } from './libraries/json';
import type { EncodedKey, Encoding, TypeFailure } from './model';
import { encodingOf } from './model';

export interface PlainKey {
  readonly key: string;
  /** The fields that lead to the one that has the key, without itself. */
  readonly path: readonly string[];
  readonly name: string;
}

export function plainKey({ key, path, field }: EncodedKey): PlainKey {
  return { key, path: path.map(({ name }) => name), name: field.name };
}

/** `Base.ID`. */
export function fieldText(each: EncodedField): string {
  return selectionText(locate(each));
}

/** The fields at fault, each down to the cause: `Hooks.Run`. */
export function culpritsOf({ fields, within }: TypeFailure): string[] {
  return fields.map((each) => pathText([...pathTo(each), each.field, ...within]));
}

/** Why a type has no keys at all. */
export function obstacleText({ hook, failure, operation }: Encoding): string | undefined {
  if (hook) return `${selectionText(hook)} takes over`;
  if (!failure) return undefined;
  const culprits = culpritsOf(failure).join(' and ');
  const action = operation === 'encode' ? 'encoding' : 'decoding';
  if (failure.cause === FORMAT_OPTION) return `the format option of ${culprits} makes ${action} fail`;
  const outcome = failure.effect === 'panic' ? 'panics' : 'fails';
  return `${action} ${outcome}${culprits && ` at ${culprits}`}: the library ${failure.cause}`;
}

/**
 * `Flat in JSON; nested under "base" in YAML`, for an embedded field of `holder`. Nothing where the
 * encoders treat it alike, or where that is not known.
 */
export function placementText(
  checker: Checker,
  holder: Type,
  field: Field,
  encoders: readonly Encoder[],
): string | undefined {
  const formats = new Map<string, string[]>();
  const forms = new Set<string>();
  for (const encoder of encoders) {
    const { plan, hook, unresolved } = encodingOf(checker, holder, encoder);
    const met = plan.fields.find((each) => each.depth === 0 && each.field.index === field.index);
    if (!met || hook || unresolved) continue;
    const { kind } = met.fate;
    const isFlat = kind === 'inlined' || kind === 'fallback';
    const form = isFlat ? 'flat' : kind === 'keyed' ? 'nested' : 'left out';
    const placement = form === 'nested' ? `nested under ${JSON.stringify(met.key)}` : form;
    // Libraries of one format can differ, and are then told apart.
    const isShared = encoders.some((other) => other !== encoder && other.format === encoder.format);
    forms.add(form);
    append(formats, placement, isShared ? encoderName(encoder) : encoder.format);
  }
  if (forms.size < 2) return undefined;
  const text = [...formats].map(([placement, names]) => `${placement} in ${names.join(', ')}`).join('; ');
  return text.charAt(0).toUpperCase() + text.slice(1);
}
