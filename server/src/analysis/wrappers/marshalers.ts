// The standard encoders look for their methods by reflection, so no assertion shows what they ask of a wrapper.

import type { Field } from '../../semantics/types/types';
import { dereference } from '../../semantics/types/types';
import { isTestFile } from '../../workspace/packages/folder-build';
import type { FileContext, NodeContext } from '../analysis';
import { methodNamed } from '../overrides/method-sets';
import type { DeclaredStruct } from '../struct-types';
import { usesOfStruct } from './assertions';
import { wrappedInterfaces } from './capabilities';
import { dynamicTypesOf, valuesStoredIn } from './wrapped-values';

export interface EncoderCall {
  readonly at: NodeContext;
  /** Where the value went into an interface. */
  readonly origin: NodeContext;
  /** Whether it got there through places that other values share. */
  readonly isApproximate: boolean;
}

export interface HiddenMarshaler extends EncoderCall {
  readonly field: Field;
  readonly name: string;
}

const ENCODERS: ReadonlyMap<string, RegExp> = new Map([
  ['MarshalJSON', /^encoding\/json\.(Marshal(Indent)?|Encoder\.Encode)$/],
  ['MarshalXML', /^encoding\/xml\.(Marshal(Indent)?|Encoder\.Encode)$/],
  ['MarshalText', /^encoding\/(json|xml)\.(Marshal(Indent)?|Encoder\.Encode)$/],
]);

/** The calls outside tests that give a value of the struct to an encoder which looks for this method. */
export async function encoderCallsFor(
  context: FileContext,
  subject: DeclaredStruct,
  method: string,
): Promise<EncoderCall[]> {
  const { analysis } = context;
  const encoder = ENCODERS.get(method);
  if (!encoder) return [];
  return (await usesOfStruct(context, subject)).uses.flatMap((use) => {
    if (use.kind !== 'argument' || use.nested || !encoder.test(use.callee) || isTestFile(use.site.path))
      return [];
    const [at, origin] = [analysis.resolve(use.site), analysis.resolve(use.origin)];
    return at && origin ? [{ at, origin, isApproximate: use.isApproximate }] : [];
  });
}

/** A marshaler of a value that is seen to be wrapped, where the wrapper has none and is encoded. */
export async function hiddenMarshalerOf(
  context: FileContext,
  subject: DeclaredStruct,
): Promise<HiddenMarshaler | undefined> {
  const { checker } = context;
  const [field, deeper] = wrappedInterfaces(checker, subject)[0]?.path ?? [];
  const names = [...ENCODERS.keys()];
  // A tag shows that the struct is meant to be encoded field by field.
  if (!field || deeper || subject.struct.fields.some(({ declaration }) => declaration.tag)) return undefined;
  if (names.some((name) => methodNamed(checker, subject.type, name, undefined))) return undefined;
  for (const name of names) {
    const [call] = await encoderCallsFor(context, subject, name);
    const held = call ? (await dynamicTypesOf(await valuesStoredIn(context, field))).types : [];
    if (call && held.some((each) => methodNamed(each.checker, dereference(each.type), name, undefined)))
      return { ...call, field, name };
  }
  return undefined;
}
