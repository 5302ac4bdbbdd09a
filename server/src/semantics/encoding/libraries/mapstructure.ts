// The two mapstructure modules, and viper, which decodes with the newer one.

import { remember } from '../../../base/collections';
import { ALL_KEEP_IT, LAST_DECLARED } from '../contests';
import type { Encoder, EncoderOptions, Fault, FieldView, Operation, Treatment } from '../encoder';
import type { Hook } from '../hooks';
import { TAKES_ANY } from '../hooks';
import type { FieldTag } from '../tags';
import { commaTag, tagValue } from '../tags';
import { asWritten, calls, FALLBACK, INLINED, KEYED, UNEXPORTED } from './common';

type Variant = Pick<Encoder, 'importPaths' | 'unmarshalers' | 'calls'> & {
  /** Whether decoding allocates a nil pointer that it squashes. */
  readonly allocates: boolean;
};

const NIL_POINTER: Fault = {
  effect: 'error',
  cause: 'cannot squash a nil pointer',
  cure: 'Embed it by value, or set it first',
  onlyWhile: 'nil',
};

function treat(view: FieldView, operation: Operation, allocates: boolean, squashesAll: boolean): Treatment {
  const { field, tag, isExported } = view;
  if (!isExported && operation === 'encode') return UNEXPORTED;
  if (tag.options.has('squash')) {
    if (view.shape.kind === 'interface' && allocates && operation === 'decode') return FALLBACK;
    if (view.shape.kind !== 'struct') {
      const cause = 'can squash only a struct';
      return { role: 'unsupported', fault: { effect: 'error', cause, cure: 'Remove the squash option' } };
    }
    const mayStayNil = view.isPointer && !(operation === 'decode' && allocates && isExported);
    if (!isExported && !field.embedded) return UNEXPORTED;
    return mayStayNil ? { role: 'inlined', fault: NIL_POINTER } : INLINED;
  }
  if (tag.options.has('remain')) return FALLBACK;
  // The option leaves a nil pointer nested.
  if (squashesAll && field.embedded && !view.isPointer && view.shape.kind === 'struct') return INLINED;
  if (tag.name === '-') return { role: 'omitted' };
  return isExported ? KEYED : UNEXPORTED;
}

function mapstructure({ allocates, ...variant }: Variant): Encoder {
  const known = new Map<string, Encoder>();
  const configured = ({ squash, tag = 'mapstructure' }: EncoderOptions): Encoder =>
    remember(known, `${squash} ${tag}`, () => ({
      ...variant,
      format: 'mapstructure',
      tag,
      inlineOption: squash ? undefined : 'squash',
      nestsByName: !squash,
      mainOperation: 'decode',
      marshalers: [],
      takesAddress: 'never',
      contests: { encode: LAST_DECLARED, decode: ALL_KEEP_IT },
      // The option squashes an embedded struct even where its tag would omit it.
      readTag: (field): FieldTag => ({
        ...commaTag(tagValue(field, tag)),
        ...(squash && field.embedded && { omitted: false }),
      }),
      keyOf: asWritten,
      treat: (view, operation): Treatment => treat(view, operation, allocates, squash),
      configured,
    }));
  return configured({ squash: false, tag: undefined });
}

const DECODE_CALLS: Encoder['calls'] = {
  ...calls('decode', 1, '.Decode WeakDecode DecodeMetadata WeakDecodeMetadata'),
  ...calls('decode', 0, 'NewDecoder'),
};

const UNMARSHALERS: readonly Hook[] = [{ name: 'UnmarshalMapstructure', signature: TAKES_ANY }];

export const MITCHELLH_MAPSTRUCTURE: Encoder = mapstructure({
  importPaths: ['github.com/mitchellh/mapstructure'],
  unmarshalers: [],
  calls: DECODE_CALLS,
  allocates: false,
});

export const MAPSTRUCTURE: Encoder = mapstructure({
  importPaths: ['github.com/go-viper/mapstructure/v2'],
  unmarshalers: UNMARSHALERS,
  calls: DECODE_CALLS,
  allocates: true,
});

export const VIPER: Encoder = mapstructure({
  importPaths: ['github.com/spf13/viper'],
  unmarshalers: UNMARSHALERS,
  calls: { ...calls('decode', 0, 'Unmarshal UnmarshalExact'), ...calls('decode', 1, 'UnmarshalKey') },
  allocates: true,
});
