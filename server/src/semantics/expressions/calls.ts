// The types of calls, conversions and built-in functions.

import type { Call, Expr } from '../../syntax/ast';
import type { Checker } from '../checker';
import { entityOf } from '../names';
import { isType, resolveType } from '../types/type-expressions';
import { coreType } from '../types/type-sets';
import {
  invalid,
  isUntyped,
  pointerTo,
  type Signature,
  type Type,
  type Unknown,
  unknown,
} from '../types/types';
import { ANY, basic, defaultType, untyped } from '../types/universe';
import { matchOperands, typeOf } from './expressions';
import { inferInstance } from './inference';

const TOO_FEW: Unknown = unknown('a call has too few arguments');

export function typeOfCall(checker: Checker, call: Call): Type {
  if (isType(checker, call.callee)) return resolveType(checker, call.callee);
  const builtin = builtinOf(checker, call);
  if (builtin) return typeOfBuiltin(checker, builtin, call.args);
  const signature = calledSignature(checker, call);
  if (signature.kind === 'unknown') return signature;
  const [only, second] = signature.results;
  return only && !second ? only.type() : { kind: 'tuple', items: signature.results };
}

/** The name of the built-in function that a call invokes, such as `len` or `unsafe.Sizeof`. */
export function builtinOf(checker: Checker, { callee }: Call): string | undefined {
  const entity = entityOf(checker, callee);
  return entity?.kind === 'predeclared' && !isType(checker, callee) ? entity.name : undefined;
}

/** The signature of an ordinary call. Type arguments are inferred only if a type that needs them is read. */
function calledSignature(checker: Checker, call: Call): Signature | Unknown {
  const callee = coreType(checker, typeOf(checker, call.callee));
  if (callee.kind !== 'signature') return invalid(callee, 'a value that is no function is called');
  return callee.typeParams.length > 0 ? inferInstance(checker, callee, call) : callee;
}

/** The type that a call's argument at `index` is assigned to. */
export function parameterType({ params, variadic }: Signature, call: Call, index: number): Type | undefined {
  if (!variadic || index < params.length - 1) return params[index]?.type();
  const element = params.at(-1)?.type();
  return element && call.spread ? { kind: 'slice', element } : element;
}

/** The types of a call's arguments. A sole argument with several results supplies them all. */
export function argumentTypes(checker: Checker, args: readonly Expr[]): Type[] {
  const types = args.map((arg) => typeOf(checker, arg));
  const [first] = types;
  return first?.kind === 'tuple' && types.length === 1 ? first.items.map((item) => item.type()) : types;
}

function typeOfBuiltin(checker: Checker, name: string, args: readonly Expr[]): Type {
  const [first] = args;
  const firstType = (): Type => argumentTypes(checker, args.slice(0, 1))[0] ?? TOO_FEW;
  const commonType = (): Type => argumentTypes(checker, args).reduce(matchOperands, firstType());
  switch (name) {
    case 'new':
      if (!first) return TOO_FEW;
      return pointerTo(isType(checker, first) ? resolveType(checker, first) : defaultType(firstType()));
    case 'make':
      return first ? resolveType(checker, first) : TOO_FEW;
    case 'append':
      return firstType();
    case 'min':
    case 'max':
      return commonType();
    case 'len':
    case 'cap':
    case 'copy':
      return basic('int');
    case 'complex':
      return byPrecision(checker, commonType(), 'complex64', 'complex128');
    case 'real':
    case 'imag':
      return byPrecision(checker, firstType(), 'float32', 'float64');
    case 'recover':
      return ANY;
    case 'unsafe.Sizeof':
    case 'unsafe.Alignof':
    case 'unsafe.Offsetof':
      return basic('uintptr');
    case 'unsafe.Add':
      return basic('unsafe.Pointer');
    case 'unsafe.String':
      return basic('string');
    case 'unsafe.StringData':
      return pointerTo(basic('byte'));
    case 'unsafe.Slice':
      return { kind: 'slice', element: elementOf(checker, firstType()) };
    case 'unsafe.SliceData':
      return pointerTo(elementOf(checker, firstType()));
    default:
      return { kind: 'tuple', items: [] };
  }
}

function elementOf(checker: Checker, type: Type): Type {
  const core = coreType(checker, type);
  return 'element' in core ? core.element : invalid(core, 'an argument has no elements');
}

function byPrecision(checker: Checker, operand: Type, single: string, double: string): Type {
  if (isUntyped(operand)) return untyped(double);
  const core = coreType(checker, operand);
  if (core.kind !== 'basic') return invalid(core, 'an argument is no number');
  return basic(core.name === 'float32' || core.name === 'complex64' ? single : double);
}
