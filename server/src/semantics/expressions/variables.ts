// The types of variables and constants, from their declarations.

import type { CaseClause, Expr, Ident, Range, TypeSwitch, ValueSpec } from '../../syntax/ast';
import type { Checker } from '../checker';
import { entityOf } from '../names';
import { resolveType, SYNTAX_ERROR } from '../types/type-expressions';
import { coreType } from '../types/type-sets';
import { invalid, type Type, type Unknown, unknown } from '../types/types';
import { basic, defaultType } from '../types/universe';
import { containerOf, typeOf } from './expressions';

const MISMATCH: Unknown = unknown('an assignment has the wrong number of values');

export function typeOfVariable(checker: Checker, identifier: Ident, clause: CaseClause | undefined): Type {
  const { parent } = identifier;
  switch (parent?.kind) {
    case 'param': {
      const type = resolveType(checker, parent.type);
      return parent.variadic ? { kind: 'slice', element: type } : type;
    }
    case 'valueSpec':
      if (parent.type) return resolveType(checker, parent.type);
      return assignedType(checker, parent.names, parent.values, identifier);
    case 'assign':
      return assignedType(checker, parent.left, parent.right, identifier);
    case 'range':
      return rangeTypes(checker, parent)[parent.left.indexOf(identifier)] ?? MISMATCH;
    case 'typeSwitch':
      return typeInClause(checker, parent, clause);
    default:
      return SYNTAX_ERROR;
  }
}

export function typeOfConstant(checker: Checker, identifier: Ident, spec: ValueSpec): Type {
  const { type, value } = constantSource(identifier, spec);
  if (type) return resolveType(checker, type);
  return value ? typeOf(checker, value) : MISMATCH;
}

/** The type and value written for a constant, which may be those of an earlier one in its group. */
export function constantSource(
  identifier: Ident,
  spec: ValueSpec,
): { type: Expr | undefined; value: Expr | undefined; iota: number } {
  const { parent } = spec;
  let source: ValueSpec | undefined = spec;
  let iota = 0;
  if (parent?.kind === 'root') {
    const { repeats } = parent.declaration;
    const repeated = repeats?.file.parse(repeats).content;
    if (repeated?.kind === 'valueSpec') source = repeated;
    iota = parent.declaration.iota;
  } else if (parent?.kind === 'declStmt') {
    iota = parent.specs.indexOf(spec);
    source = parent.specs
      .slice(0, iota + 1)
      .findLast((earlier): earlier is ValueSpec => earlier.kind === 'valueSpec' && earlier.values.length > 0);
  }
  return { type: source?.type, value: source?.values[spec.names.indexOf(identifier)], iota };
}

function assignedType(checker: Checker, left: readonly Expr[], right: readonly Expr[], target: Ident): Type {
  const index = left.indexOf(target);
  const isPairwise = left.length === right.length;
  const source = isPairwise ? right[index] : right.length === 1 ? right[0] : undefined;
  if (!source) return MISMATCH;
  const type = typeOf(checker, source);
  if (type.kind === 'tuple')
    return (type.items.length === left.length && type.items[index]?.type()) || MISMATCH;
  if (isPairwise || index === 0 || type.kind === 'unknown') return defaultType(type);
  return left.length === 2 ? basic('bool') : MISMATCH;
}

export function rangeTypes(checker: Checker, { operand }: Range): Type[] {
  const type = typeOf(checker, operand);
  const container = containerOf(checker, type);
  switch (container.kind) {
    case 'array':
    case 'slice':
      return [basic('int'), container.element];
    case 'map':
      return [container.key, container.element];
    case 'chan':
      return [container.element];
    case 'basic':
      return container.name === 'string' ? [basic('int'), basic('rune')] : [defaultType(type)];
    case 'signature': {
      const yieldType = coreType(checker, container.params[0]?.type() ?? MISMATCH);
      if (yieldType.kind === 'signature') return yieldType.params.map((param) => param.type());
      return [yieldType, yieldType].map((each) =>
        invalid(each, 'a function that is no iterator is ranged over'),
      );
    }
    default:
      return [container, container].map((each) =>
        invalid(each, 'a value that has no elements is ranged over'),
      );
  }
}

function typeInClause(checker: Checker, typeSwitch: TypeSwitch, clause: CaseClause | undefined): Type {
  const [only, second] = clause?.cases ?? [];
  return only && !second && !isNil(checker, only)
    ? resolveType(checker, only)
    : typeOf(checker, typeSwitch.operand);
}

export function isNil(checker: Checker, expr: Expr): boolean {
  const entity = entityOf(checker, expr);
  return entity?.kind === 'predeclared' && entity.name === 'nil';
}
