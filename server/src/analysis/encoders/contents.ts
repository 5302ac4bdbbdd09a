// The values within a value, whose types an interface hides from the encoder's operand.

import { append, remember } from '../../base/collections';
import type { Checker } from '../../semantics/checker';
import { encodedFields, takeoverOf } from '../../semantics/encoding/formats';
import { builtinOf } from '../../semantics/expressions/calls';
import { literalBase } from '../../semantics/expressions/composite-literals';
import { underlying } from '../../semantics/types/declared-types';
import { isType } from '../../semantics/types/type-expressions';
import type { Type } from '../../semantics/types/types';
import type { Block, CompositeLit, Expr, Ident } from '../../syntax/ast';
import { unparen, walk } from '../../syntax/walk';
import { functionAround, initializerOf, variableOf } from '../flow/variables';
import type { Sink } from './sinks';

/** A value, and the type of the place that it is put in. */
export type Placed = readonly [value: Expr, slot: Type];

export function isOpaque(checker: Checker, type: Type): boolean {
  return underlying(checker, type).kind === 'interface';
}

export function contentsOf(checker: Checker, expr: Expr, type: Type, sink: Sink): Placed[] {
  if (expr.kind === 'compositeLit') return encodedElements(checker, expr, sink);
  if (expr.kind === 'unary') return expr.operator === '&' ? [[expr.operand, type]] : [];
  if (expr.kind !== 'call') return [];
  if (isType(checker, expr.callee)) return expr.args.map((arg) => [arg, type]);
  const element = builtinOf(checker, expr) === 'append' && elementOf(checker, type);
  return element ? expr.args.map((arg, index) => [arg, index === 0 || expr.spread ? type : element]) : [];
}

/** What a variable is declared with, and what its function assigns to it or to its elements. */
export function storedIn(checker: Checker, variable: Ident, type: Type): Placed[] {
  const { parent } = variable;
  const first =
    parent?.kind === 'range' && parent.left[1] === variable ? parent.operand : initializerOf(variable);
  const stored: Placed[] = first ? [[first, type]] : [];
  const element = elementOf(checker, type) ?? type;
  const body = isOpaque(checker, element) && functionAround(variable)?.body;
  for (const { name, value, isElement } of (body && assignmentsIn(body).get(variable.name)) || []) {
    if (variableOf(checker, name) === variable) stored.push([value, isElement ? element : type]);
  }
  return stored;
}

function elementOf(checker: Checker, type: Type): Type | undefined {
  const inner = underlying(checker, type);
  return 'element' in inner ? inner.element : undefined;
}

type Assignments = Map<string, { name: Ident; value: Expr; isElement: boolean }[]>;

const assignments: WeakMap<Block, Assignments> = new WeakMap();

function assignmentsIn(body: Block): Assignments {
  return remember(assignments, body, () => {
    const byName: Assignments = new Map();
    walk(body, (node) => {
      if (node.kind !== 'assign' || node.operator !== '=' || node.left.length !== node.right.length) return;
      for (const [index, left] of node.left.entries()) {
        const [name, value] = [unparen(left.kind === 'index' ? left.operand : left), node.right[index]];
        if (name.kind === 'ident' && value)
          append(byName, name.name, { name, value, isElement: left.kind === 'index' });
      }
    });
    return byName;
  });
}

function encodedElements(checker: Checker, literal: CompositeLit, { format, direction }: Sink): Placed[] {
  const type = literalBase(checker, literal);
  const inner = underlying(checker, type);
  if (takeoverOf(checker, type, format, direction === 'decode' ? direction : 'pointer').method) return [];
  return literal.elements.flatMap((element, index): Placed[] => {
    const value = element.kind === 'keyValue' ? element.value : element;
    if (value.kind === 'basicLit') return [];
    if (inner.kind !== 'struct') return 'element' in inner ? [[value, inner.element]] : [];
    const key = element.kind === 'keyValue' && element.key.kind === 'ident' ? element.key.name : undefined;
    const field = key === undefined ? inner.fields[index] : inner.fields.find(({ name }) => name === key);
    return field && encodedFields(checker, [field], format).length > 0 ? [[value, field.type()]] : [];
  });
}
