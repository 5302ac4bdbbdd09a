// Whether a program can tell that the values of a literal were regrouped.

import { remember } from '../../base/collections';
import type { Checker } from '../../semantics/checker';
import { builtinOf } from '../../semantics/expressions/calls';
import { literalBase } from '../../semantics/expressions/composite-literals';
import { containerOf, typeOf } from '../../semantics/expressions/expressions';
import { keyAccess, selectorAccess } from '../../semantics/expressions/selections';
import { isNil } from '../../semantics/expressions/variables';
import { selectedMember } from '../../semantics/members/lookup';
import { entityOf } from '../../semantics/names';
import { perChecker } from '../../semantics/per-checker';
import { identical } from '../../semantics/types/identity';
import { isType } from '../../semantics/types/type-expressions';
import { coreType } from '../../semantics/types/type-sets';
import type { Field, Type } from '../../semantics/types/types';
import type { Binary, Call, Expr, Ident, Node, Root } from '../../syntax/ast';
import { enclosing, rootOf, unparen, walk } from '../../syntax/walk';

export interface Assignment {
  readonly value: Expr;
  readonly field: Field;
}

/**
 * What evaluating a value may do: call or receive, read what a call can change, follow a nil pointer, or
 * fail another check at run time.
 */
type EvaluationEffect = 'calls' | 'reads' | 'dereferences' | 'panics';

/** The effects whose order a program can notice. All nil pointers cause the same panic. */
const CONFLICTS: Readonly<Record<EvaluationEffect, readonly EvaluationEffect[]>> = {
  calls: ['calls', 'reads', 'dereferences', 'panics'],
  reads: ['calls'],
  dereferences: ['calls', 'panics'],
  panics: ['calls', 'dereferences', 'panics'],
};

const CALLING_BUILTINS: ReadonlySet<string> = new Set(['append', 'copy', 'recover']);
/** These check their sizes. */
const PANICKING_BUILTINS: ReadonlySet<string> = new Set(['make', 'unsafe.Slice', 'unsafe.String']);

/** The assignments are in their new order, and their offsets give the old one. */
export function changesEvaluation(checker: Checker, assignments: readonly Assignment[]): boolean {
  if (assignments.every(({ value }, index) => value.start > (assignments[index - 1]?.value.start ?? -1)))
    return false;
  const values = assignments.map((assignment) => ({
    start: assignment.value.start,
    effects: effectsOf(checker, assignment.value),
    isLast: isReadLast(checker, assignment),
  }));
  return (
    swapsEffects(values.filter(({ isLast }) => !isLast)) ||
    swapsEffects(values.filter(({ effects }) => !effects.has('calls')))
  );
}

function swapsEffects(values: readonly { start: number; effects: ReadonlySet<EvaluationEffect> }[]): boolean {
  const latest: Record<EvaluationEffect, number> = { calls: -1, reads: -1, dereferences: -1, panics: -1 };
  for (const { start, effects } of values) {
    if ([...effects].some((effect) => CONFLICTS[effect].some((other) => start < latest[other]))) return true;
    for (const effect of effects) latest[effect] = Math.max(latest[effect], start);
  }
  return false;
}

/**
 * Within a function, the compiler reads a plain variable or field after all the calls of the literal,
 * wherever it stands. It may read one in its turn to put it in an interface, or at the top level.
 */
function isReadLast(checker: Checker, { value, field }: Assignment): boolean {
  let operand = unparen(value);
  while (operand.kind === 'selector' && selectsField(checker, operand)) operand = unparen(operand.operand);
  return (
    entityOf(checker, operand)?.kind === 'variable' &&
    enclosing(value, 'funcDecl', 'funcLit') !== undefined &&
    identical(checker, typeOf(checker, value), field.type())
  );
}

function effectsOf(checker: Checker, value: Expr): Set<EvaluationEffect> {
  const effects = new Set<EvaluationEffect>();
  walk(value, (node) => {
    if (effects.has('calls') || node.kind === 'funcLit' || node.kind.endsWith('Type')) return false;
    const own = ownEffect(checker, node);
    if (own) effects.add(own);
    // The address of a variable is the same at any time.
    return !(node.kind === 'unary' && node.operator === '&' && node.operand.kind === 'ident');
  });
  return effects;
}

function ownEffect(checker: Checker, node: Node): EvaluationEffect | false {
  switch (node.kind) {
    case 'call':
      return callEffect(checker, node);
    case 'unary':
      return node.operator === '<-'
        ? 'calls'
        : node.operator === '*' && !isType(checker, node) && 'dereferences';
    case 'ident':
      return isValueName(checker, node) && mayChange(checker, node) && 'reads';
    case 'selector':
      return entityOf(checker, node) ? mayChange(checker, node) && 'reads' : 'dereferences';
    case 'index': {
      if (isType(checker, node)) return false;
      const container = containerOf(checker, typeOf(checker, node.operand));
      return container.kind === 'map' && !mayBeIncomparable(checker, container.key) ? 'reads' : 'panics';
    }
    case 'binary':
      return node.operators.some((_, index) => operationPanics(checker, node, index)) && 'panics';
    case 'compositeLit': {
      const type = coreType(checker, literalBase(checker, node));
      return (
        type.kind === 'map' && node.elements.length > 0 && mayBeIncomparable(checker, type.key) && 'panics'
      );
    }
    default:
      return (node.kind === 'sliceExpr' || node.kind === 'typeAssertion') && 'panics';
  }
}

function operationPanics(checker: Checker, { operands, operators }: Binary, index: number): boolean {
  const [operator, pair] = [operators[index], operands.slice(index, index + 2)];
  if (operator === '==' || operator === '!=')
    return (
      !pair.some((each) => isNil(checker, each)) &&
      pair.every((each) => mayBeIncomparable(checker, typeOf(checker, each)))
    );
  const checksRight = operator === '/' || operator === '%' || operator === '<<' || operator === '>>';
  return checksRight && !pair.slice(1).every((right) => isConstant(checker, right));
}

/** Comparing or hashing panics where an interface holds a slice, a map or a function. */
function mayBeIncomparable(checker: Checker, type: Type): boolean {
  const { kind } = coreType(checker, type);
  return kind !== 'basic' && kind !== 'pointer' && kind !== 'chan';
}

function isConstant(checker: Checker, expr: Expr): boolean {
  return unparen(expr).kind === 'basicLit' || entityOf(checker, expr)?.kind === 'constant';
}

function callEffect(checker: Checker, call: Call): EvaluationEffect | false {
  const builtin = builtinOf(checker, call);
  if (builtin === undefined ? !isType(checker, call.callee) : CALLING_BUILTINS.has(builtin)) return 'calls';
  if (builtin && PANICKING_BUILTINS.has(builtin))
    return call.args.slice(1).some((size) => builtin !== 'make' || !isConstant(checker, size)) && 'panics';
  const kinds = call.args.map((arg) =>
    isType(checker, arg) ? 'basic' : coreType(checker, typeOf(checker, arg)).kind,
  );
  // A slice may be too short for the array that it is converted to.
  if (!builtin && kinds.includes('slice'))
    return containerOf(checker, typeOf(checker, call)).kind === 'array' ? 'panics' : 'reads';
  // What a conversion or `len` reads through a reference can change though the variable does not.
  return kinds.some((kind) => kind === 'map' || kind === 'chan' || kind === 'unknown') && 'reads';
}

function selectsField(checker: Checker, node: Node): boolean {
  return node.kind === 'selector' && selectedMember(selectorAccess(checker, node)?.lookup)?.kind === 'field';
}

function isValueName(checker: Checker, name: Ident): boolean {
  const { parent } = name;
  if (parent?.kind === 'selector') return parent.operand === name;
  return !(
    parent?.kind === 'keyValue' &&
    parent.key === name &&
    keyAccess(checker, parent)?.lookup.kind === 'found'
  );
}

/** No call can change a local variable that no closure captures and whose address is never taken. */
function mayChange(checker: Checker, name: Expr): boolean {
  const entity = entityOf(checker, name);
  if (entity?.kind !== 'variable') return entity?.kind === 'unknown';
  return (
    entity.identifier.parent?.parent?.kind === 'root' ||
    sharedVariables(checker, rootOf(name)).has(entity.identifier)
  );
}

const shared: (checker: Checker) => Map<Root, ReadonlySet<Ident>> = perChecker(() => new Map());

function sharedVariables(checker: Checker, root: Root): ReadonlySet<Ident> {
  return remember(shared(checker), root, () => {
    const variables = new Set<Ident>();
    walk(root, (node) => {
      const entity = node.kind === 'ident' ? entityOf(checker, node) : undefined;
      if (node.kind !== 'ident' || entity?.kind !== 'variable') return;
      const isCaptured = enclosing(node, 'funcLit') !== enclosing(entity.identifier, 'funcLit');
      if (isCaptured || mayBeAddressed(checker, node)) variables.add(entity.identifier);
    });
    return variables;
  });
}

function mayBeAddressed(checker: Checker, expr: Expr): boolean {
  const { parent } = expr;
  if (!parent || !('operand' in parent) || parent.operand !== expr) return false;
  if (parent.kind === 'unary') return parent.operator === '&';
  if (parent.kind === 'paren') return mayBeAddressed(checker, parent);
  if (parent.kind === 'selector') return !selectsField(checker, parent) || mayBeAddressed(checker, parent);
  if (parent.kind !== 'index' && parent.kind !== 'sliceExpr') return false;
  const { kind } = containerOf(checker, typeOf(checker, expr));
  return (
    (kind === 'array' || kind === 'unknown') &&
    (parent.kind === 'sliceExpr' || mayBeAddressed(checker, parent))
  );
}
