// Rules out most values as structs that embed, by syntax and local names alone. Inferring a type may load a package.

import type { Checker } from '../semantics/checker';
import { entityOf } from '../semantics/names';
import { findLocal } from '../semantics/scopes';
import { isType } from '../semantics/types/type-expressions';
import { isPredeclared } from '../semantics/types/universe';
import type { Expr, Ident } from '../syntax/ast';
import { unparen } from '../syntax/walk';

/** Builtins whose result is a number, a string, a slice, a map or a channel. */
const PLAIN_BUILTINS: ReadonlySet<string> = new Set(['len', 'cap', 'copy', 'make', 'append', 'min', 'max']);
/** A variable is followed through this many initial values. */
const MOST_STEPS = 3;

/** False only for a value that is certainly neither such a struct nor a pointer to one. */
export function mayBeEmbeddingStruct(checker: Checker, expression: Expr, steps = MOST_STEPS): boolean {
  const value = unparen(expression);
  switch (value.kind) {
    case 'ident':
      return mayNameStruct(checker, value, steps);
    case 'call': {
      const { callee } = value;
      if (callee.kind !== 'ident') return callee.kind !== 'sliceType';
      return (
        !meansPredeclared(checker, callee) || !(PLAIN_BUILTINS.has(callee.name) || isType(checker, callee))
      );
    }
    case 'selector':
    case 'index':
    case 'structType':
      return true;
    case 'typeAssertion':
    case 'compositeLit':
      return value.type !== undefined && mayDenoteStruct(checker, value.type);
    case 'unary':
      if (value.operator === '&')
        return value.operand.kind !== 'compositeLit' || mayBeEmbeddingStruct(checker, value.operand);
      return value.operator === '*' || value.operator === '<-';
    default:
      return false;
  }
}

function mayNameStruct(checker: Checker, name: Ident, steps: number): boolean {
  if (name.name === 'nil' || name.name === 'true' || name.name === 'false') return false;
  const identifier = findLocal(checker, name.name, name, name.start)?.identifier;
  if (!identifier) return true;
  const { parent } = identifier;
  if (parent?.kind === 'param') return !parent.variadic && mayDenoteStruct(checker, parent.type);
  if (parent?.kind === 'valueSpec' && parent.type) return mayDenoteStruct(checker, parent.type);
  const [left, right] =
    parent?.kind === 'valueSpec'
      ? [parent.names, parent.values]
      : parent?.kind === 'assign'
        ? [parent.left, parent.right]
        : [];
  const initial = left && left.length === right?.length ? right[left.indexOf(identifier)] : undefined;
  return !initial || steps === 0 || mayBeEmbeddingStruct(checker, initial, steps - 1);
}

function mayDenoteStruct(checker: Checker, written: Expr): boolean {
  const type = unparen(written);
  if (type.kind === 'unary') return mayDenoteStruct(checker, type.operand);
  if (type.kind === 'ident') return !meansPredeclared(checker, type);
  if (type.kind === 'structType') return type.fields.some(({ names }) => names.length === 0);
  return type.kind === 'selector' || type.kind === 'index';
}

function meansPredeclared(checker: Checker, name: Ident): boolean {
  return isPredeclared(name.name) && entityOf(checker, name)?.kind === 'predeclared';
}
