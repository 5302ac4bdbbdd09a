// The values of constants, as far as the lengths of arrays need them: integers and strings.

import { encodeSource } from '../base/encoding';
import type { BasicLit, Binary, Call, Expr, Unary } from '../syntax/ast';
import { stringValue } from '../syntax/literals';
import { unparen } from '../syntax/walk';
import type { Checker } from './checker';
import { builtinOf } from './expressions/calls';
import { containerOf, typeOf } from './expressions/expressions';
import { selectorAccess } from './expressions/selections';
import { constantSource } from './expressions/variables';
import { layoutOf, offsetOf } from './layout';
import type { Entity } from './names';
import { entityOf } from './names';
import { underlying } from './types/declared-types';
import { isType, resolveType } from './types/type-expressions';
import type { Type } from './types/types';
import { canonicalName } from './types/universe';

export type Constant = bigint | string;

/** The compiler's own bound on an integer constant. It also keeps a doubling string in check. */
const MOST_BITS = 512n;
const MOST_CHARACTERS = 1 << 20;

export function integerValue(checker: Checker, expr: Expr): bigint | undefined {
  const value = evaluate(checker, expr, undefined);
  return typeof value === 'bigint' ? value : undefined;
}

function evaluate(checker: Checker, expr: Expr, iota: number | undefined): Constant | undefined {
  switch (expr.kind) {
    case 'basicLit':
      return literalValue(expr);
    case 'paren':
      return evaluate(checker, expr.operand, iota);
    case 'ident':
    case 'selector':
      return namedValue(checker, expr, iota);
    case 'unary':
      return unaryValue(checker, expr, iota);
    case 'binary':
      return binaryValue(checker, expr, iota);
    case 'call':
      return callValue(checker, expr, iota);
    default:
      return undefined;
  }
}

function literalValue({ form, text }: BasicLit): Constant | undefined {
  if (form === 'string') return stringValue(text);
  if (form === 'rune') return /^'[ -[\]-~]'$/.test(text) ? BigInt(text.charCodeAt(1)) : undefined;
  const digits = text.replaceAll('_', '');
  if (form === 'float') return Number.isSafeInteger(Number(digits)) ? BigInt(Number(digits)) : undefined;
  const integer = digits.replace(/^0(?=\d)/, '0o');
  return /^(\d+|0x[\da-f]+|0o[0-7]+|0b[01]+)$/i.test(integer) ? BigInt(integer) : undefined;
}

function namedValue(checker: Checker, name: Expr, iota: number | undefined): Constant | undefined {
  const entity = entityOf(checker, name);
  if (entity?.kind === 'predeclared' && entity.name === 'iota' && iota !== undefined) return BigInt(iota);
  if (entity?.kind !== 'constant') return undefined;
  return checker.once(checker.constants, entity.identifier, null, declaredValue, entity) ?? undefined;
}

function declaredValue(
  checker: Checker,
  { identifier, spec }: Extract<Entity, { kind: 'constant' }>,
): Constant | null {
  const source = constantSource(identifier, spec);
  return (source.value && evaluate(checker, source.value, source.iota)) ?? null;
}

function unaryValue(
  checker: Checker,
  { operator, operand }: Unary,
  iota: number | undefined,
): Constant | undefined {
  const value = evaluate(checker, operand, iota);
  if (typeof value !== 'bigint') return undefined;
  if (operator !== '^') return operator === '-' ? -value : operator === '+' ? value : undefined;
  const type = typeOf(checker, operand);
  const name = basicName(checker, type);
  if (!name?.startsWith('uint')) return name && ~value;
  const layout = layoutOf(checker, type);
  return layout && BigInt.asUintN(layout.size * 8, ~value);
}

function binaryValue(checker: Checker, binary: Binary, iota: number | undefined): Constant | undefined {
  const [first, ...rest] = binary.operands.map((operand) => evaluate(checker, operand, iota));
  // Dividing floats can leave a fraction, which is not modelled.
  const isExact = (): boolean =>
    !/^(float|complex|$)/.test(basicName(checker, typeOf(checker, binary)) ?? '');
  return rest.reduce((left, right, index) => {
    const operator = binary.operators[index] ?? '';
    if (typeof left === 'string' && typeof right === 'string') {
      return operator === '+' && left.length < MOST_CHARACTERS ? left + right : undefined;
    }
    if (typeof left !== 'bigint' || typeof right !== 'bigint') return undefined;
    if (operator === '/' && right !== 0n && left % right !== 0n && !isExact()) return undefined;
    const result = integerOperation(left, operator, right);
    return result !== undefined && BigInt.asIntN(Number(MOST_BITS), result) === result ? result : undefined;
  }, first);
}

function integerOperation(left: bigint, operator: string, right: bigint): bigint | undefined {
  const isShiftable = right >= 0n && right <= MOST_BITS;
  switch (operator) {
    case '+':
      return left + right;
    case '-':
      return left - right;
    case '*':
      return left * right;
    case '/':
      return right === 0n ? undefined : left / right;
    case '%':
      return right === 0n ? undefined : left % right;
    case '&':
      return left & right;
    case '|':
      return left | right;
    case '^':
      return left ^ right;
    case '&^':
      return left & ~right;
    case '<<':
      return isShiftable ? left << right : undefined;
    case '>>':
      return isShiftable ? left >> right : undefined;
    default:
      return undefined;
  }
}

function callValue(checker: Checker, call: Call, iota: number | undefined): Constant | undefined {
  const [first] = call.args;
  if (!first) return undefined;
  if (isType(checker, call.callee)) {
    const value = evaluate(checker, first, iota);
    const isString = basicName(checker, resolveType(checker, call.callee)) === 'string';
    return isString === (typeof value === 'string') ? value : undefined;
  }
  const builtin = builtinOf(checker, call);
  switch (builtin) {
    case 'len':
    case 'cap': {
      const container = containerOf(checker, typeOf(checker, first));
      if (container.kind === 'array') return container.length();
      const text = evaluate(checker, first, iota);
      return typeof text === 'string' ? BigInt(encodeSource(text).length) : undefined;
    }
    case 'min':
    case 'max': {
      const values = call.args.map((arg) => evaluate(checker, arg, iota));
      if (!values.every((value) => typeof value === 'bigint')) return undefined;
      return values.reduce((best, value) => (value < best === (builtin === 'min') ? value : best));
    }
    default: {
      const bytes = measure(checker, builtin, first);
      return bytes === undefined ? undefined : BigInt(bytes);
    }
  }
}

function measure(checker: Checker, builtin: string | undefined, argument: Expr): number | undefined {
  if (builtin === 'unsafe.Sizeof') return layoutOf(checker, typeOf(checker, argument))?.size;
  if (builtin === 'unsafe.Alignof') return layoutOf(checker, typeOf(checker, argument))?.alignment;
  const selector = unparen(argument);
  if (builtin !== 'unsafe.Offsetof' || selector.kind !== 'selector') return undefined;
  const lookup = selectorAccess(checker, selector)?.lookup;
  if (lookup?.kind !== 'found' || lookup.selection.member.kind !== 'field') return undefined;
  const struct = containerOf(checker, typeOf(checker, selector.operand));
  return offsetOf(checker, struct, [...lookup.selection.path, lookup.selection.member]);
}

function basicName(checker: Checker, type: Type): string | undefined {
  const inner = underlying(checker, type);
  return inner.kind === 'basic' ? canonicalName(inner) : undefined;
}
