// What shows whether an override is meant to run where the embedded type calls the overridden method.

import { withinLimits } from '../../base/limits';
import type { Checker } from '../../semantics/checker';
import { calledPackage } from '../../semantics/expressions/callees';
import { isSameMember } from '../../semantics/members/paths';
import { identical } from '../../semantics/types/identity';
import type { Method } from '../../semantics/types/types';
import { ERROR } from '../../semantics/types/universe';
import type { Expr, Node, Stmt } from '../../syntax/ast';
import { enclosing, walk } from '../../syntax/walk';
import { comparedWithNil } from '../flow/variables';
import type { DeclaredStruct } from '../struct-types';
import { isReceiver, methodsUsedBy, passesParameters, reaches, selectedOnReceiver } from './method-bodies';
import { sharesWords } from './method-names';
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
  const { override, caller, site } = call;
  const statement = site.parent?.parent?.parent;
  const isLastWord =
    statement?.kind === 'return' || statement === enclosing(site, 'funcDecl')?.body?.statements.at(-1);
  return (
    isLastWord ||
    sharesWords(caller.member.name, override.method.name) ||
    isStub(checker, override.overridden.member) ||
    all.filter((each) => each.override === override && each.route === 'direct').length >= CALLERS_OF_A_HUB
  );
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

function annotates(checker: Checker, method: Node): boolean {
  let found = false;
  walk(method, (node) => {
    found ||= node.kind === 'call' && ANNOTATING_PACKAGE.test(calledPackage(checker, node));
  });
  return found;
}
