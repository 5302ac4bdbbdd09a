// encoding/json, its v2, and the YAML library that converts to and from JSON.
// Under the jsonv2 experiment, the default from Go 1.27, encoding/json is built on v2 and shares its rules.

import { lazy } from '../../../base/collections';
import type { Program } from '../../../workspace/program';
import { namedTypeId } from '../../symbol-id';
import type { Field } from '../../types/types';
import { isExported } from '../../types/types';
import type { ContestRule, Verdict } from '../contests';
import { hiddenWithin, SHALLOWEST_OR_NONE } from '../contests';
import type { Encoder, Fault, FieldView, Operation, Treatment } from '../encoder';
import type { Hook } from '../hooks';
import { GIVES_BYTES, IS_ZERO, MARSHAL_TEXT, TAKES_BYTES, UNMARSHAL_TEXT } from '../hooks';
import type { FieldTag } from '../tags';
import { commaTag, NO_TAG, tagValue } from '../tags';
import {
  asWritten,
  calls,
  INLINED,
  isStringMap,
  KEYED,
  MARSHAL_CALLS,
  NO_EXPORTED_FIELDS,
  refusesCode,
  UNEXPORTED,
  unlessUnsettable,
} from './common';

export const FORMAT_OPTION = 'does not support the format option';

function isBuiltOnV2(program: Program): boolean {
  return program.hasExperiment('jsonv2');
}

/** The option that flattens a named field or a map, where the toolchain has one. */
function jsonEmbedOption(program: Program): string | undefined {
  if (!isBuiltOnV2(program)) return undefined;
  return program.release >= 27 ? 'embed' : 'inline';
}

const MARSHALERS: readonly Hook[] = [
  {
    name: 'MarshalJSONTo',
    signature: /^func\(\*encoding\/json\/jsontext\.Encoder\) \(error\)$/,
    isCalledIn: isBuiltOnV2,
  },
  { name: 'MarshalJSON', signature: GIVES_BYTES },
  { name: 'AppendText', signature: /^func\(\[\]uint8\) \(\[\]uint8, error\)$/, isCalledIn: isBuiltOnV2 },
  MARSHAL_TEXT,
];

const UNMARSHALERS: readonly Hook[] = [
  {
    name: 'UnmarshalJSONFrom',
    signature: /^func\(\*encoding\/json\/jsontext\.Decoder\) \(error\)$/,
    isCalledIn: isBuiltOnV2,
  },
  { name: 'UnmarshalJSON', signature: TAKES_BYTES },
  UNMARSHAL_TEXT,
];

const HOOKS: readonly Hook[] = [...MARSHALERS, ...UNMARSHALERS];

/** A pattern with Unicode's letters is slow to make, so none is made before the first hover. */
const WORD = String.raw`[\p{L}_][\p{L}\p{N}_]*`;
/** A name runs to the first comma. One that holds a quote or a backslash is cut to its leading word. */
const namePattern = lazy(() => new RegExp(`^(?:[^,\\\\'"\`]+(?=,|$)|${WORD})`, 'u'));
const optionPattern = lazy(
  () => new RegExp(`(format):(?:${WORD}|'(?:[^'\\\\]|\\\\.)+')|(case):(?:${WORD})|(${WORD})|[^,]+`, 'gu'),
);
const V1_NAME = String.raw`^[\p{L}\p{Nd}!#$%&()*+\-./:;<=>?@[\]^_{|}~ ]+$`;
const v1NamePattern = lazy(() => new RegExp(V1_NAME, 'u'));

function readTag(field: Field, program: Program): FieldTag {
  const value = tagValue(field, 'json');
  if (!value) return NO_TAG;
  if (!isBuiltOnV2(program)) {
    const tag = commaTag(value);
    return tag.name === undefined || v1NamePattern().test(tag.name) ? tag : { ...tag, name: undefined };
  }
  const name = namePattern().exec(value)?.[0];
  const options = new Set<string>();
  for (const [, format, casing, word] of value.slice(name?.length ?? 0).matchAll(optionPattern())) {
    // Without a value, `format` and `case` have no effect.
    const option = format ?? casing ?? (word === 'format' || word === 'case' ? undefined : word);
    if (option) options.add(option);
  }
  return { omitted: value === '-', name, options };
}

function hasEmbedOption({ tag, program }: FieldView): boolean {
  const option = jsonEmbedOption(program);
  return option !== undefined && tag.options.has(option);
}

function treatShape(view: FieldView): Treatment {
  const { field, tag, isExported } = view;
  if (!field.embedded && !isExported) return UNEXPORTED;
  const mayInline = tag.name === undefined && (field.embedded || hasEmbedOption(view));
  if (isExported && !mayInline) return KEYED;
  const isStruct = view.shape.kind === 'struct';
  if (isStruct && mayInline) return INLINED;
  if (!isExported) {
    // Reflection can read the fields of an unexported embedded struct, but cannot call its methods.
    const needsMethod = (): boolean =>
      view.hasHook(HOOKS) || (tag.options.has('omitzero') && view.hasHook([IS_ZERO]));
    return isStruct && !(isBuiltOnV2(view.program) && needsMethod()) ? KEYED : UNEXPORTED;
  }
  if (!hasEmbedOption(view)) return KEYED;
  const { shape } = view;
  const takesAnyKey =
    namedTypeId(view.type) === 'encoding/json/jsontext.Value' ||
    (shape.kind === 'map' && isStringMap(view) && !view.hasHook(HOOKS, shape.key));
  // No key can hold a comma, so only fallbacks contest this slot.
  return takesAnyKey ? { role: 'fallback', slot: ',' } : KEYED;
}

function treat(view: FieldView, operation: Operation): Treatment {
  const treatment = treatShape(view);
  const { tag, program } = view;
  if (treatment.role === 'keyed' && tag.options.has('format') && jsonEmbedOption(program) === 'embed')
    return { role: 'keyed', fault: { effect: 'error', cause: FORMAT_OPTION } };
  return treatment.role === 'unexported' ? treatment : unlessUnsettable(treatment, view, operation, 'error');
}

/** What v2 rejects, and encoding/json lets pass. */
function v2Fault(view: FieldView, { role }: Treatment): Omit<Fault, 'effect'> | undefined {
  const { field, tag } = view;
  const hasOption = hasEmbedOption(view);
  const giveName = 'Give it a name in its json tag';
  if (!field.embedded && !view.isExported) {
    const isTagged = tagValue(field, 'json') !== undefined;
    const isUnseen = (each: Field): boolean =>
      !each.embedded && !isExported(each.name) && tagValue(each, 'json') === undefined;
    if (field.index === 0 && view.siblings.every(isUnseen)) return NO_EXPORTED_FIELDS;
    return isTagged
      ? { cause: 'rejects a json tag on an unexported field', cure: 'Remove the tag' }
      : undefined;
  }
  if (tag.name !== undefined && hasOption)
    return { cause: 'rejects a name on a field that is flattened', cure: 'Remove the name or the option' };
  if (tag.name !== undefined) {
    const cause = 'cannot reach an unexported embedded field that has methods to call, or is no struct';
    return role === 'unexported' ? { cause, cure: 'Export its type' } : undefined;
  }
  if (!field.embedded && !hasOption) return undefined;
  if (role !== 'inlined' && (field.embedded || role !== 'fallback'))
    return { cause: 'rejects an embedded field that is no struct and has no JSON name', cure: giveName };
  const option = ['omitempty', 'omitzero', 'string', 'case', 'format'].find((each) => tag.options.has(each));
  if (option)
    return { cause: `rejects the ${option} option on an embedded struct`, cure: 'Remove the option' };
  if (role === 'inlined' && view.hasHook(HOOKS))
    return { cause: 'rejects an embedded struct whose marshal methods do not take over', cure: giveName };
  return undefined;
}

export const JSON_V1: Encoder = {
  importPaths: ['encoding/json'],
  format: 'JSON',
  tag: 'json',
  nestsByName: true,
  mainOperation: 'encode',
  marshalers: MARSHALERS,
  unmarshalers: UNMARSHALERS,
  takesAddress: 'addressable',
  zeroOptions: ['omitzero'],
  followsOnce: { encode: true, decode: true },
  contests: { encode: SHALLOWEST_OR_NONE, decode: SHALLOWEST_OR_NONE },
  calls: { ...MARSHAL_CALLS, ...calls('encode', 0, 'MarshalIndent') },
  readTag,
  keyOf: asWritten,
  treat,
  namedInlineOption: jsonEmbedOption,
  refusal: refusesCode('error'),
};

/** Two fields of one struct with one key are an error, and any other rivals are treated as in v1. */
const V2_CONTEST: ContestRule = (rivals): Verdict => {
  const withinOneStruct = hiddenWithin(1)(rivals);
  return withinOneStruct.failure ? withinOneStruct : SHALLOWEST_OR_NONE(rivals);
};

export const JSON_V2: Encoder = {
  ...JSON_V1,
  importPaths: ['encoding/json/v2'],
  takesAddress: 'always',
  contests: { encode: V2_CONTEST, decode: V2_CONTEST },
  calls: {
    ...calls('encode', 0, 'Marshal'),
    ...calls('encode', 1, 'MarshalWrite MarshalEncode'),
    ...calls('decode', 1, 'Unmarshal UnmarshalRead UnmarshalDecode'),
  },
  treat(view, operation): Treatment {
    const treatment = treat(view, operation);
    const fault = v2Fault(view, treatment);
    return fault ? { ...treatment, fault: { ...fault, effect: 'error' } } : treatment;
  },
};

export const KUBERNETES_YAML: Encoder = {
  ...JSON_V1,
  importPaths: ['sigs.k8s.io/yaml', 'github.com/ghodss/yaml', 'github.com/invopop/yaml'],
  calls: { ...calls('encode', 0, 'Marshal'), ...calls('decode', 1, 'Unmarshal UnmarshalStrict') },
};
