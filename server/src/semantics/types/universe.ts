// Go's predeclared names. Those of package unsafe count among them, under their qualified names.

import type { Basic, Interface, Method, Named, Signature, Type } from './types';

export function basic(name: string): Basic {
  return { kind: 'basic', name, untyped: false };
}

export function untyped(defaultName: string): Basic {
  return { kind: 'basic', name: defaultName, untyped: true };
}

/** The type that a variable takes from a value of this type. */
export function defaultType(type: Type): Type {
  return type.kind === 'basic' && type.untyped ? basic(type.name) : type;
}

const UNTYPED_NUMBERS: readonly string[] = ['int', 'rune', 'float64', 'complex128'];

/** The type of an operation on two untyped constants. */
export function widerUntyped(a: Basic, b: Basic): Basic {
  return UNTYPED_NUMBERS.indexOf(b.name) > UNTYPED_NUMBERS.indexOf(a.name) ? b : a;
}

/** The name of a basic type, with `byte` and `rune` resolved. */
export function canonicalName({ name }: Basic): string {
  return name === 'byte' ? 'uint8' : name === 'rune' ? 'int32' : name;
}

function predeclaredNamed(name: string): Named {
  return { kind: 'named', symbol: { name, package: undefined, spec: undefined }, args: [] };
}

const ERROR_SIGNATURE: Signature = {
  kind: 'signature',
  typeParams: [],
  typeArgs: [],
  params: [],
  results: [{ name: '', type: (): Type => basic('string') }],
  variadic: false,
};

const ERROR_METHOD: Method = {
  kind: 'method',
  name: 'Error',
  package: undefined,
  declaration: undefined,
  pointerReceiver: false,
  type: (): Signature => ERROR_SIGNATURE,
};

const EMPTY_INTERFACE: Interface = { kind: 'interface', elements: [], unresolved: undefined };
const ERROR_INTERFACE: Interface = { ...EMPTY_INTERFACE, elements: [ERROR_METHOD] };

export const ERROR: Named = predeclaredNamed('error');
export const ANY: Interface = { ...EMPTY_INTERFACE, alias: predeclaredNamed('any') };

export function predeclaredUnderlying(type: Named): Interface {
  return type.symbol === ERROR.symbol ? ERROR_INTERFACE : EMPTY_INTERFACE;
}

const BASIC_NAMES: string =
  'bool string int int8 int16 int32 int64 uint uint8 uint16 uint32 uint64 uintptr byte rune ' +
  'float32 float64 complex64 complex128 unsafe.Pointer';

export const PREDECLARED_TYPES: ReadonlyMap<string, Type> = new Map<string, Type>([
  ...BASIC_NAMES.split(' ').map((name): [string, Type] => [name, basic(name)]),
  ['error', ERROR],
  ['any', ANY],
  ['comparable', predeclaredNamed('comparable')],
]);

export const PREDECLARED_VALUES: ReadonlyMap<string, Type> = new Map([
  ['true', untyped('bool')],
  ['false', untyped('bool')],
  ['iota', untyped('int')],
  ['nil', untyped('nil')],
]);

const BUILTINS: ReadonlySet<string> = new Set(
  'append cap clear close complex copy delete imag len make max min new panic print println real recover'.split(
    ' ',
  ),
);

export function isPredeclared(name: string): boolean {
  return PREDECLARED_TYPES.has(name) || PREDECLARED_VALUES.has(name) || BUILTINS.has(name);
}
