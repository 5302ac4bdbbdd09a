// A method, mostly Close, that sets an embedded field of its receiver to nil.

import { withinLimits } from '../../base/limits';
import { encloses } from '../../base/span';
import type { Checker } from '../../semantics/checker';
import { typeOf } from '../../semantics/expressions/expressions';
import { typeOfVariable } from '../../semantics/expressions/variables';
import type { Selection } from '../../semantics/members/lookup';
import type { Field } from '../../semantics/types/types';
import type { Expr, FuncDecl, Node, Selector } from '../../syntax/ast';
import { enclosing, someNode, textOf, walk } from '../../syntax/walk';
import { isCleared } from '../fields/field-uses';
import { comparedWithNil, isAddressTaken, isAssignmentTarget, returnsOf } from '../flow/variables';
import { isInTest } from '../in-test';
import { callOf, isReceiver, selectedOnReceiver } from '../overrides/method-bodies';
import { methodNamed, methodsOfInterface } from '../overrides/method-sets';
import { servesTests } from '../test-support';
import type { FatalMethod } from './origin-search';
import { fatalMethods } from './origin-search';
import { NilTracer } from './tracer';

export interface Clearing {
  readonly method: FuncDecl;
  readonly field: Field;
  /** The left side of the assignment. */
  readonly target: Selector;
}

export interface ClearedUse extends Clearing {
  readonly call: Selector;
  readonly use: Expr;
}

export interface ClosedValue extends Clearing {
  /** The methods that panic from then on. */
  readonly methods: readonly FatalMethod[];
}

/** For the callee of a method's call: a later use, in the same block, of a field that the method has cleared. */
export function useAfterClearing(
  checker: Checker,
  call: Selector,
  { path, member }: Selection,
): ClearedUse | undefined {
  const { operand } = call;
  if (member.declaration?.kind !== 'funcDecl' || operand.kind !== 'ident') return undefined;
  const statement = callOf(call)?.parent;
  if (!statement || statement.kind === 'goOrDefer' || isInTest(call)) return undefined;
  for (const clearing of clearingsIn(checker, member.declaration)) {
    const holder = { type: typeOf(checker, operand), path: [...path, clearing.field] };
    const { panic } = new NilTracer(checker, true).variable(operand, holder);
    const use = panic && (panic.calls[0]?.callee ?? panic.use);
    if (use && use.start > call.end && encloses(blockAround(call), use)) return { ...clearing, call, use };
  }
  return undefined;
}

function blockAround(node: Node): Node {
  return 'statements' in node || !node.parent ? node : blockAround(node.parent);
}

/** Callers close twice, and read after another goroutine has closed. They expect an error then. */
export function closedValues(checker: Checker, method: FuncDecl): ClosedValue[] {
  const [receiver] = method.receiver?.names ?? [];
  if (!receiver || method.name.name !== 'Close' || servesTests(checker, method)) return [];
  const type = typeOfVariable(checker, receiver, undefined);
  return clearingsIn(checker, method).flatMap((clearing) => {
    const { field, target } = clearing;
    const close = methodNamed(checker, type, 'Close', undefined)?.member;
    const others = methodsOfInterface(checker, field.type())?.filter(({ name }) => name !== 'Close') ?? [];
    const methods = fatalMethods(checker, { site: target, holder: { type, path: [field] } }, [
      ...(close ? [close] : []),
      ...others,
    ]);
    return methods.length > 0 && !isGivenAway(checker, method) ? [{ ...clearing, methods }] : [];
  });
}

/** A value that goes back to a pool is not to be used again. */
function isGivenAway(checker: Checker, method: FuncDecl): boolean {
  return someNode(
    method,
    (node) => node.kind === 'call' && node.args.some((each) => isReceiver(checker, each, method)),
  );
}

/** The embedded fields that are nil whenever the method returns. */
function clearingsIn(checker: Checker, method: FuncDecl): Clearing[] {
  // Spares parsing nearly all methods.
  if (method.receiver?.type.kind !== 'unary' || !/[^=!:]= nil\b/.test(textOf(method))) return [];
  const body = withinLimits(() => method.body);
  if (!body) return [];
  const writes: Clearing[] = [];
  walk(body, (target) => {
    if (target.kind !== 'selector' || !(isAssignmentTarget(target) || isAddressTaken(target))) return;
    const { member: field, path } = selectedOnReceiver(checker, target, method) ?? {};
    if (field?.kind === 'field' && field.embedded && path?.length === 0)
      writes.push({ method, field, target });
  });
  return writes.filter(({ field, target }) => {
    const isUnderTest = (node: Node): boolean => {
      const branch = enclosing(node, 'if');
      const tested = branch?.parent === body ? comparedWithNil(checker, branch.condition) : undefined;
      return tested !== undefined && selectedOnReceiver(checker, tested, method)?.member.name === field.name;
    };
    return (
      isCleared(checker, target) &&
      writes.every((other) => other.target === target || other.field.name !== field.name) &&
      (target.parent?.parent === body || isUnderTest(target)) &&
      returnsOf(body).every((each) => each.start > target.start || isUnderTest(each))
    );
  });
}
