// What the model needs to know of a library that walks struct fields. `libraries/` has the descriptions.

import type { Program } from '../../workspace/program';
import type { Field, Type } from '../types/types';
import type { ContestRule } from './contests';
import type { Hook } from './hooks';
import type { FieldTag } from './tags';

/** From a struct to data, or back. */
export type Operation = 'encode' | 'decode';

export const OPERATIONS: readonly Operation[] = ['encode', 'decode'];

/** How a value meets an encoder: written with the methods of `T`, written with those of `*T`, or read. */
export type Direction = 'value' | 'pointer' | 'decode';

export const DIRECTIONS: readonly Direction[] = ['value', 'pointer', 'decode'];

export function operationOf(direction: Direction): Operation {
  return direction === 'decode' ? 'decode' : 'encode';
}

export function directionsOf(operation: Operation): readonly Direction[] {
  return operation === 'decode' ? ['decode'] : ['value', 'pointer'];
}

/** A reason why a library returns an error or panics. */
export interface Fault {
  readonly effect: 'error' | 'panic';
  /** A clause whose subject is the library, such as `cannot inline a pointer`. */
  readonly cause: string;
  /** An imperative sentence, without its full stop. */
  readonly cure?: string;
  /** Set where it depends on whether the field, a pointer, is nil. */
  readonly onlyWhile?: 'nil' | 'set';
  /** Set where it takes input with a key of the field, or of a field within it. */
  readonly needsKey?: true;
}

export type FieldRole =
  /** It asks for a key. */
  | 'keyed'
  /** A struct whose fields stand in its place. */
  | 'inlined'
  /** It takes what no other field does, such as an inlined map. Its keys are known only at run time. */
  | 'fallback'
  /** An inlined struct that decodes itself from the whole input, and is not written. */
  | 'delegated'
  /** Left out for its lower-case name. */
  | 'unexported'
  /** Left out for its type. */
  | 'unsupported'
  /** Tagged `"-"`. */
  | 'omitted';

/** What a library does with one field, before any contest for its key. */
export interface Treatment {
  readonly role: FieldRole;
  /** In place of the tag's name, or the one made from the field's. */
  readonly key?: string;
  /** What two fields must share to be rivals, where that is not the key. */
  readonly slot?: string;
  /** Goes before the keys of the fields within. */
  readonly prefix?: string;
  readonly fault?: Fault;
}

/** A field as a description sees it. Its type is loaded only if the description asks for it. */
export interface FieldView {
  readonly field: Field;
  readonly tag: FieldTag;
  /** The fields of its struct, itself among them. */
  readonly siblings: readonly Field[];
  /** Whether it lies within a flattened pointer. */
  readonly isBehindPointer: boolean;
  readonly program: Program;
  readonly isExported: boolean;
  readonly isPointer: boolean;
  /** Without its pointer. */
  readonly type: Type;
  /** The underlying type of `type`. */
  readonly shape: Type;
  underlying(type: Type): Type;
  /** Whether a pointer to `type`, or to another type, has any of these methods. */
  hasHook(hooks: readonly Hook[], type?: Type): boolean;
}

/** A function or method that hands an argument to the library. */
export interface EncoderFunction {
  readonly operation: Operation;
  readonly argument: number | 'any';
}

export interface Encoder {
  /** The first names the library. The others are copies of it that behave alike. */
  readonly importPaths: readonly [string, ...string[]];
  /** What users call its data: `JSON`, `YAML`. */
  readonly format: string;
  /** Its key in struct tags. */
  readonly tag: string | undefined;
  /** The tag option that flattens an embedded struct, where that is not the default. */
  readonly inlineOption?: string;
  /** Set where the tag is `key:value;key`, and not `name,option`. */
  readonly tagHasSettings?: true;
  /** Whether a name in the tag puts an embedded struct under that key. */
  readonly nestsByName: boolean;
  /** The operation that the library is mostly used for, whose keys are shown. */
  readonly mainOperation: Operation;
  /** In the order of preference, as are the unmarshalers. */
  readonly marshalers: readonly Hook[];
  readonly unmarshalers: readonly Hook[];
  /** Which values have the methods of their pointer called when they are written. */
  readonly takesAddress: 'never' | 'addressable' | 'always';
  /** Set where those methods count only for a field's type, and not for the value that is handed over. */
  readonly hooksOnlyInFields?: true;
  /** False where it calls the methods of the value that it is handed, and never looks into it. */
  readonly walksFields?: false;
  /** Methods that it calls on a struct beside walking its fields, such as `TableName`. */
  readonly callbacks?: readonly Hook[];
  /** The tag options under which it leaves out a field whose `IsZero` says so. */
  readonly zeroOptions?: readonly string[];
  /** Set where it follows the embedded fields of a struct only the first time that it meets the struct. */
  readonly followsOnce?: Partial<Record<Operation, true>>;
  readonly contests: Readonly<Record<Operation, ContestRule>>;
  /** By the name of the function or method. `Type.Method`, and `.Function` for a function alone, go before a plain name. */
  readonly calls: Readonly<Record<string, EncoderFunction>>;
  readTag(field: Field, program: Program): FieldTag;
  /** The key of a field whose tag gives none. */
  keyOf(name: string): string;
  /** Not asked about a field that its tag omits. */
  treat(view: FieldView, operation: Operation): Treatment;
  /** The tag option that flattens a named field, for a library that flattens embedded ones unasked. */
  namedInlineOption?(program: Program): string | undefined;
  /** Why it cannot write any value of this underlying type. */
  refusal?(shape: Type): Fault | undefined;
  /** The same library under the options of one call. */
  configured?(options: EncoderOptions): Encoder;
}

export interface EncoderOptions {
  /** Flatten every embedded struct. */
  readonly squash: boolean;
  readonly tag: string | undefined;
}

export function encoderName({ importPaths: [name] }: Encoder): string {
  return name;
}
