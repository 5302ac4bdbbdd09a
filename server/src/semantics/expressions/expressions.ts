// The type of a value. Only what the answer depends on is looked at, and the code is taken to be valid.

import type { BasicLit, Binary, Expr, Index, Selector, Unary } from '../../syntax/ast';
import { unparen } from '../../syntax/walk';
import type { Checker } from '../checker';
import { signatureOf } from '../members/declared-methods';
import { type Entity, entityOf } from '../names';
import { underlying } from '../types/declared-types';
import { Substitution } from '../types/substitution';
import { buildSignature, isType, resolveType, SYNTAX_ERROR } from '../types/type-expressions';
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
import { basic, defaultType, PREDECLARED_VALUES, untyped, widerUntyped } from '../types/universe';
import { typeOfCall } from './calls';
import { typeOfLiteral } from './composite-literals';
import { selectorAccess } from './selections';
import { typeOfConstant, typeOfVariable } from './variables';

const CYCLIC: Unknown = unknown('a variable is defined by itself');
const NOT_A_VALUE: Unknown = unknown('a type or package stands where a value is wanted');

const LITERAL_TYPES: Readonly<Record<BasicLit['form'], Type>> = {
  int: untyped('int'),
  float: untyped('float64'),
  imaginary: untyped('complex128'),
  rune: untyped('rune'),
  string: untyped('string'),
};

const COMPARISONS: ReadonlySet<string> = new Set(['==', '!=', '<', '<=', '>', '>=']);

export function typeOf(checker: Checker, expr: Expr): Type {
  if (expr.kind === 'basicLit') return LITERAL_TYPES[expr.form];
  // The uses of a variable share one type, but for those to which a type switch gives their own.
  const entity = expr.kind === 'ident' ? entityOf(checker, expr) : undefined;
  return entity?.kind === 'variable' && !entity.clause
    ? checker.once(checker.variableTypes, entity.identifier, CYCLIC, typeOfEntity, entity)
    : checker.once(checker.valueTypes, expr, CYCLIC, infer, expr);
}

/** Whether `&expr` is allowed other than as a literal's address, and so whether it has its pointer's methods. */
export function isAddressable(checker: Checker, expression: Expr): boolean {
  const expr = unparen(expression);
  const entity = entityOf(checker, expr);
  if (entity) return entity.kind === 'variable';
  if (expr.kind === 'unary') return expr.operator === '*';
  if (expr.kind !== 'selector' && expr.kind !== 'index') return false;
  const { kind } = coreType(checker, typeOf(checker, expr.operand));
  if (expr.kind === 'index') {
    return (
      kind === 'slice' || kind === 'pointer' || (kind === 'array' && isAddressable(checker, expr.operand))
    );
  }
  const lookup = selectorAccess(checker, expr)?.lookup;
  if (lookup?.kind !== 'found' || lookup.selection.member.kind !== 'field') return false;
  const isIndirect =
    kind === 'pointer' || lookup.selection.path.some((field) => field.type().kind === 'pointer');
  return isIndirect || isAddressable(checker, expr.operand);
}

/** The type of an operation on two operands, as for `+` or `min`. */
export function matchOperands(left: Type, right: Type): Type {
  if (isUntyped(left)) return isUntyped(right) ? widerUntyped(left, right) : right;
  return left.kind === 'unknown' && !isUntyped(right) ? right : left;
}

/** What indexing, slicing and `range` work on: a pointer to an array stands for the array. */
export function containerOf(checker: Checker, type: Type): Type {
  const core = coreType(checker, type);
  return core.kind === 'pointer' ? underlying(checker, core.element) : core;
}

function infer(checker: Checker, expr: Expr): Type {
  switch (expr.kind) {
    case 'ident':
    case 'selector': {
      const entity = entityOf(checker, expr);
      if (entity) return typeOfEntity(checker, entity);
      return expr.kind === 'selector' ? typeOfSelector(checker, expr) : NOT_A_VALUE;
    }
    case 'paren':
      return typeOf(checker, expr.operand);
    case 'compositeLit':
      return typeOfLiteral(checker, expr);
    case 'funcLit':
      return buildSignature(checker, expr.type);
    case 'index':
      return typeOfIndex(checker, expr);
    case 'sliceExpr': {
      const operand = typeOf(checker, expr.operand);
      const container = containerOf(checker, operand);
      if (container.kind === 'array') return { kind: 'slice', element: container.element };
      return container.kind === 'unknown' ? container : defaultType(operand);
    }
    case 'typeAssertion':
      return resolveType(checker, expr.type);
    case 'call':
      return typeOfCall(checker, expr);
    case 'unary':
      return typeOfUnary(checker, expr);
    case 'binary':
      return typeOfBinary(checker, expr);
    default:
      return expr.kind === 'badExpr' ? SYNTAX_ERROR : NOT_A_VALUE;
  }
}

function typeOfEntity(checker: Checker, entity: Entity): Type {
  switch (entity.kind) {
    case 'variable':
      return typeOfVariable(checker, entity.identifier, entity.clause);
    case 'constant':
      return typeOfConstant(checker, entity.identifier, entity.spec);
    case 'function':
      return signatureOf(checker, entity.declaration);
    case 'predeclared':
      return PREDECLARED_VALUES.get(entity.name) ?? NOT_A_VALUE;
    case 'unknown':
      return entity;
    default:
      return NOT_A_VALUE;
  }
}

function typeOfSelector(checker: Checker, selector: Selector): Type {
  const access = selectorAccess(checker, selector);
  if (!access) return NOT_A_VALUE;
  const { lookup, receiver } = access;
  if (lookup.kind === 'incomplete') return lookup.unlessClashing?.member.type() ?? unknown(lookup.unresolved);
  if (lookup.kind !== 'found') return unknown(`${selector.member.name} selects no single member`);
  const { member } = lookup.selection;
  if (member.kind === 'field' || !isType(checker, selector.operand)) return member.type();
  const method = member.type();
  return { ...method, params: [{ name: '', type: (): Type => receiver }, ...method.params] };
}

function typeOfIndex(checker: Checker, { operand, indices }: Index): Type {
  const container = containerOf(checker, typeOf(checker, operand));
  switch (container.kind) {
    case 'signature':
      return withTypeArguments(
        container,
        indices.map((index) => resolveType(checker, index)),
      );
    case 'array':
    case 'slice':
    case 'map':
      return container.element;
    case 'basic':
      return basic('byte');
    default:
      return invalid(container, 'a value that cannot be indexed is indexed');
  }
}

function withTypeArguments(generic: Signature, typeArgs: readonly Type[]): Signature {
  return typeArgs.length < generic.typeParams.length
    ? { ...generic, typeArgs }
    : Substitution.of(generic.typeParams, typeArgs).applyToParts(generic);
}

function typeOfUnary(checker: Checker, { operator, operand }: Unary): Type {
  const type = typeOf(checker, operand);
  if (operator === '&') return pointerTo(type);
  if (operator !== '*' && operator !== '<-') return type;
  const core = coreType(checker, type);
  const fits = core.kind === (operator === '*' ? 'pointer' : 'chan');
  return fits && 'element' in core
    ? core.element
    : invalid(core, `${operator} does not apply to its operand`);
}

function typeOfBinary(checker: Checker, { operands, operators }: Binary): Type {
  if (COMPARISONS.has(operators[0] ?? '')) return untyped('bool');
  let result: Type | undefined;
  for (const [index, operand] of operands.entries()) {
    const operator = operators[index - 1];
    if (operator === '<<' || operator === '>>') continue;
    result = result ? matchOperands(result, typeOf(checker, operand)) : typeOf(checker, operand);
    if (result.kind !== 'unknown' && !isUntyped(result)) break;
  }
  return result ?? SYNTAX_ERROR;
}
