// What shows whether an override is meant to run where the embedded type calls the overridden method.

import { withinLimits } from '../../base/limits';
import type { Checker } from '../../semantics/checker';
import { calledFunction, calledPackage } from '../../semantics/expressions/callees';
import { selectorAccess } from '../../semantics/expressions/selections';
import { isSameMember } from '../../semantics/members/paths';
import { identical } from '../../semantics/types/identity';
import type { Method } from '../../semantics/types/types';
import { isExported } from '../../semantics/types/types';
import { ERROR } from '../../semantics/types/universe';
import type { Call, Expr, Node, Stmt } from '../../syntax/ast';
import { enclosing, someNode, textOf, walk } from '../../syntax/walk';
import { isInterface } from '../dynamic-types';
import { comparedWithNil } from '../flow/variables';
import type { DeclaredStruct } from '../struct-types';
import { isReceiver, methodsUsedBy, passesParameters, reaches, selectedOnReceiver } from './method-bodies';
import { sharesWords, wordsOf } from './method-names';
import type { MethodOverride } from './method-sets';
import { isDeclared, ownMethods } from './method-sets';
import type { SelfCall } from './self-calls';

/**
 * Whether an override shows that it should run in place of the overridden method everywhere: it gives another answer,
 * extends that method, or fills in a stub. One that replaces a working action may just do its own part of the work.
 */
export function expectsDispatch(
  checker: Checker,
  { method, overridden: { member } }: MethodOverride,
): boolean {
  return (
    method.type().results.some((result) => !identical(checker, result.type(), ERROR)) ||
    reaches(checker, method, member) ||
    isStub(checker, member)
  );
}

/** A getter that the outer type's own methods call has its use without dispatch, and may only share the name. */
export function servesOuterType(
  checker: Checker,
  { type }: DeclaredStruct,
  { method, overridden }: MethodOverride,
): boolean {
  const { params, results } = method.type();
  if (params.length > 0 || results.length !== 1 || results[0]?.type().kind !== 'basic') return false;
  if (isStub(checker, overridden.member)) return false;
  return ownMethods(checker, type).some(
    ({ name, declaration }) =>
      name !== method.name &&
      methodsUsedBy(checker, declaration).some(({ member }) => isSameMember(member, method)),
  );
}

/** From this many callers on, a method is the one way by which the embedded type does a thing. */
const CALLERS_OF_A_HUB = 3;

/**
 * Whether the embedded type is built around the overridden method: it is a stub, many methods go through it, or the
 * caller is another face of it, as `Get` is of `Do`. Otherwise the caller may just need the embedded type's own answer.
 */
export function isBuiltAround(checker: Checker, call: SelfCall, all: readonly SelfCall[]): boolean {
  const { override, caller } = call;
  return (
    endsWithCall(call) || sharesWords(caller.member.name, override.method.name) || isHook(checker, call, all)
  );
}

/** Whether the caller offers the overridden method's job under another name, so that their users expect one answer. */
export function isPublicFace(call: SelfCall): boolean {
  const { name } = call.caller.member;
  const words = wordsOf(name);
  const hasWholeName = wordsOf(call.override.method.name).every((word) => words.includes(word));
  return isExported(name) && (endsWithCall(call) || hasWholeName || isFormula(call));
}

function endsWithCall({ caller, site }: SelfCall): boolean {
  const [statement, func] = [site.parent?.parent?.parent, enclosing(site, 'funcDecl')];
  return (
    func === caller.member.declaration &&
    (statement?.kind === 'return' || statement === func?.body?.statements.at(-1))
  );
}

/** Whether the overridden method is the place at which to change the embedded type: a stub, or a hub. */
export function isHook(checker: Checker, { override }: SelfCall, all: readonly SelfCall[]): boolean {
  return (
    isStub(checker, override.overridden.member) ||
    all.filter((each) => each.override === override && each.route === 'direct').length >= CALLERS_OF_A_HUB
  );
}

/** Whether the caller is a mere formula around the call. One with several steps has a purpose of its own for it. */
export function isFormula({ caller, site }: SelfCall): boolean {
  return [caller.member.declaration, enclosing(site, 'funcDecl')].every(
    (func) => func?.kind === 'funcDecl' && func.body?.statements.length === 1,
  );
}

/** Whether the caller gets there by way of another exported method, which is then the one to judge. */
export function isRoundabout({ caller, site, route }: SelfCall): boolean {
  const func = enclosing(site, 'funcDecl');
  return route === 'direct' && func !== caller.member.declaration && isExported(func?.name.name ?? '');
}

/**
 * Whether an override gives an answer of the same kind in place of the embedded type's. One that builds on that answer
 * leaves it valid, and one that returns an interface may return what the embedded type cannot use.
 */
export function replacesAnswer(checker: Checker, { method, overridden }: MethodOverride): boolean {
  return (
    method.type().results.some((result) => !isInterface(checker, result.type())) &&
    !reaches(checker, method, overridden.member)
  );
}

/** Whether the overridden method picks the outer type itself, and calls the override. */
export function dispatchesByHand(
  checker: Checker,
  { method, overridden: { member } }: MethodOverride,
): boolean {
  let found = false;
  if (!isDeclared(member) || !textOf(member.declaration).includes(`.${method.name}`)) return found;
  withinLimits(() =>
    walk(member.declaration, (node) => {
      const isNamesake = node.kind === 'selector' && node.member.name === method.name;
      const lookup = isNamesake ? selectorAccess(checker, node)?.lookup : undefined;
      found ||= lookup?.kind === 'found' && isSameMember(lookup.selection.member, method);
    }),
  );
  return found;
}

/** A stub or a default makes no use of its receiver. */
function isStub(checker: Checker, method: Method): boolean {
  if (!isDeclared(method)) return false;
  let usesReceiver = false;
  const body = withinLimits(() => method.declaration.body);
  if (!body) return false;
  walk(body, (node) => {
    usesReceiver ||= node.kind === 'ident' && isReceiver(checker, node, method.declaration);
  });
  return !usesReceiver;
}

/** The packages whose functions add a text or a stack to an error. */
const ANNOTATING_PACKAGE = /^fmt$|errors$/;

/** Whether an override only forwards, and annotates the error. Who skips it gets the same outcome. */
export function onlyAnnotates(
  checker: Checker,
  { method: { declaration }, overridden }: MethodOverride,
): boolean {
  const forwards = (expr: Expr | undefined): boolean =>
    expr?.kind === 'call' &&
    isSameMember(overridden.member, selectedOnReceiver(checker, expr.callee, declaration)?.member) &&
    passesParameters(checker, expr, declaration);
  const isPlain = (node: Node): boolean =>
    node.kind === 'ident' ||
    (node.kind === 'call' && (forwards(node) || ANNOTATING_PACKAGE.test(calledPackage(checker, node))));
  const passesOn = (statement: Stmt | undefined): boolean => {
    if (!statement) return true;
    if (statement.kind === 'return') return statement.results.every(isPlain);
    if (statement.kind === 'assign') return statement.right.every(forwards);
    return (
      statement.kind === 'if' &&
      comparedWithNil(checker, statement.condition)?.kind === 'ident' &&
      [statement.init, ...statement.body.statements].every(passesOn) &&
      !statement.otherwise
    );
  };
  const statements = withinLimits(() => declaration.body)?.statements ?? [];
  const [only] = methodsUsedBy(checker, declaration);
  return (
    isSameMember(overridden.member, only?.member) &&
    statements.every(passesOn) &&
    annotates(checker, declaration)
  );
}

/** Whether an override only puts a lock around the overridden method. */
export function onlyLocks(
  checker: Checker,
  { method: { declaration }, overridden }: MethodOverride,
): boolean {
  const isLockOrForward = (statement: Stmt): boolean => {
    const call = callIn(statement);
    if (!call) return false;
    const forwarded = selectedOnReceiver(checker, call.callee, declaration)?.member;
    if (isSameMember(overridden.member, forwarded)) return passesParameters(checker, call, declaration);
    const locking = calledFunction(checker, call);
    return locking !== undefined && checker.packageOf(locking).importPath === 'sync';
  };
  const statements = withinLimits(() => declaration.body)?.statements ?? [];
  return statements.length > 1 && statements.every(isLockOrForward);
}

function callIn(statement: Stmt): Call | undefined {
  const [expr] =
    statement.kind === 'return'
      ? statement.results
      : statement.kind === 'exprStmt'
        ? [statement.expr]
        : statement.kind === 'goOrDefer'
          ? [statement.call]
          : [];
  return expr?.kind === 'call' ? expr : undefined;
}

function annotates(checker: Checker, method: Node): boolean {
  return someNode(
    method,
    (node) => node.kind === 'call' && ANNOTATING_PACKAGE.test(calledPackage(checker, node)),
  );
}
