// The YAML libraries that nest an embedded struct unless its tag says `inline`.

import { hiddenWithin, noneAllowed } from '../contests';
import type { Encoder, Fault, FieldView, Operation, Treatment } from '../encoder';
import type { Hook } from '../hooks';
import { MARSHAL_TEXT, UNMARSHAL_TEXT } from '../hooks';
import type { FieldTag } from '../tags';
import { commaTag, tagValue, tagValueOrBare } from '../tags';
import {
  calls,
  FALLBACK,
  INLINED,
  inlinedNonStruct,
  KEYED,
  lowerCase,
  MARSHAL_CALLS,
  refusesCode,
  UNEXPORTED,
  unlessUnsettable,
  unreadable,
} from './common';

const MARSHAL_YAML: Hook = { name: 'MarshalYAML', signature: /^func\(\) \(any, error\)$/ };
const UNMARSHAL_BY_CALLBACK: Hook = {
  name: 'UnmarshalYAML',
  signature: /^func\(func\(any\) \(error\)\) \(error\)$/,
};

const INLINE_OR_EXPORT = 'Inline it, or export its type';

/** Each module calls only the method that takes its own `Node`. */
function unmarshalNode(packagePattern: string): Hook {
  return {
    name: 'UnmarshalYAML',
    signature: new RegExp(`^func\\(\\*${packagePattern}\\.Node\\) \\(error\\)$`),
  };
}

interface Version {
  /** Absent in v2, which has no nodes and cannot inline a pointer. */
  readonly nodeHook?: Hook;
  /** What a struct that the library cannot describe does to each operation. */
  readonly effects: Readonly<Record<Operation, Fault['effect']>>;
}

function treat(view: FieldView, operation: Operation, { nodeHook, effects }: Version): Treatment {
  const { field, tag, isExported } = view;
  const effect = effects[operation];
  if (!field.embedded && !isExported) return UNEXPORTED;
  const unknownOption = [...tag.options].find((option) => !['omitempty', 'flow', 'inline'].includes(option));
  if (unknownOption !== undefined) {
    const cause = `does not know the option ${JSON.stringify(unknownOption)}`;
    return { role: 'unsupported', fault: { effect, cause, cure: 'Remove the option' } };
  }
  if (!tag.options.has('inline'))
    return isExported ? KEYED : unreadable(view, operation, 'panic', INLINE_OR_EXPORT);
  if (view.shape.kind !== 'struct') return inlinedNonStruct(view, effect);
  if (view.isPointer && !nodeHook)
    return {
      role: 'unsupported',
      fault: { effect, cause: 'cannot inline a pointer', cure: 'Embed it by value' },
    };
  if (!nodeHook || !view.hasHook([nodeHook])) return unlessUnsettable(INLINED, view, operation, 'panic');
  if (isExported || operation === 'encode') return { role: 'delegated' };
  const cause = 'cannot call the UnmarshalYAML of an unexported embedded struct';
  return { role: 'delegated', fault: { effect: 'panic', cause, cure: 'Export its type' } };
}

function goYaml(importPaths: Encoder['importPaths'], version: Version): Encoder {
  const { nodeHook, effects } = version;
  return {
    importPaths,
    format: 'YAML',
    tag: 'yaml',
    inlineOption: 'inline',
    nestsByName: true,
    mainOperation: 'encode',
    marshalers: [MARSHAL_YAML, MARSHAL_TEXT],
    // These give `UnmarshalText` only scalars.
    unmarshalers: [...(nodeHook ? [nodeHook] : []), UNMARSHAL_BY_CALLBACK],
    takesAddress: 'never',
    zeroOptions: ['omitempty'],
    contests: { encode: noneAllowed(effects.encode), decode: noneAllowed(effects.decode) },
    calls: { ...MARSHAL_CALLS, ...calls('decode', 1, 'UnmarshalStrict') },
    readTag: (field): FieldTag => commaTag(tagValueOrBare(field, 'yaml')),
    keyOf: lowerCase,
    treat: (view, operation): Treatment => treat(view, operation, version),
    refusal: refusesCode(effects.encode),
  };
}

const PANICS: Version['effects'] = { encode: 'panic', decode: 'panic' };

export const YAML_V2: Encoder = goYaml(
  ['gopkg.in/yaml.v2', 'go.yaml.in/yaml/v2', 'sigs.k8s.io/yaml/goyaml.v2'],
  {
    effects: PANICS,
  },
);

export const YAML_V3: Encoder = goYaml(['gopkg.in/yaml.v3'], {
  nodeHook: unmarshalNode(String.raw`gopkg\.in/yaml\.v3`),
  effects: PANICS,
});

export const GO_YAML_V3: Encoder = goYaml(['go.yaml.in/yaml/v3'], {
  nodeHook: unmarshalNode(String.raw`go\.yaml\.in/yaml/v3`),
  effects: PANICS,
});

const V4: Encoder = goYaml(['go.yaml.in/yaml/v4'], {
  nodeHook: unmarshalNode(String.raw`go\.yaml\.in/yaml/v4(/internal/libyaml)?`),
  effects: { encode: 'error', decode: 'panic' },
});

export const YAML_V4: Encoder = {
  ...V4,
  unmarshalers: [...V4.unmarshalers, UNMARSHAL_TEXT],
  calls: {
    ...MARSHAL_CALLS,
    ...calls('encode', 0, 'Dump'),
    ...calls('decode', 1, 'Load'),
    ...calls('decode', 0, 'Loader.Load'),
  },
};

function treatAsGoccy(view: FieldView, operation: Operation): Treatment {
  const { field, tag, isExported } = view;
  if (!field.embedded && !isExported) return UNEXPORTED;
  if (!tag.options.has('inline'))
    return isExported || operation === 'encode'
      ? KEYED
      : unreadable(view, operation, 'panic', 'Export its type');
  if (!isExported && operation === 'decode') {
    const cause = 'cannot set an unexported embedded field';
    return { role: 'inlined', fault: { effect: 'error', cause, cure: 'Export its type' } };
  }
  if (view.shape.kind === 'interface') return FALLBACK;
  return view.shape.kind === 'struct' ? INLINED : inlinedNonStruct(view, 'error');
}

export const GOCCY_YAML: Encoder = {
  ...YAML_V2,
  importPaths: ['github.com/goccy/go-yaml'],
  marshalers: [
    { name: 'MarshalYAML', signature: /^func\((context\.Context)?\) \((any|\[\]uint8), error\)$/ },
    MARSHAL_TEXT,
  ],
  unmarshalers: [
    {
      name: 'UnmarshalYAML',
      signature:
        /^func\((context\.Context, )?(func\(any\) \(error\)|\[\]uint8|\S+\/go-yaml\/ast\.Node)\) \(error\)$/,
    },
    UNMARSHAL_TEXT,
  ],
  zeroOptions: ['omitempty', 'omitzero'],
  contests: { encode: hiddenWithin(Number.POSITIVE_INFINITY), decode: hiddenWithin(1) },
  calls: {
    ...MARSHAL_CALLS,
    ...calls('encode', 0, 'MarshalWithOptions'),
    ...calls('encode', 1, 'MarshalContext EncodeContext'),
    ...calls('decode', 1, 'UnmarshalWithOptions DecodeContext NodeToValue'),
    ...calls('decode', 2, 'UnmarshalContext'),
  },
  readTag: (field): FieldTag => commaTag(tagValue(field, 'yaml') || tagValue(field, 'json')),
  treat: treatAsGoccy,
  refusal: refusesCode('error'),
};
