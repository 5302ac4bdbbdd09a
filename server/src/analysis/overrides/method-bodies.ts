// What a method's body does with its receiver.

import { remember } from '../../base/collections';
import { withinLimits } from '../../base/limits';
import type { Checker } from '../../semantics/checker';
import { selectorAccess } from '../../semantics/expressions/selections';
import type { Located } from '../../semantics/members/paths';
import { isSameMember } from '../../semantics/members/paths';
import { entityOf } from '../../semantics/names';
import { perChecker } from '../../semantics/per-checker';
import { namesIn } from '../../semantics/scopes';
import type { Field, Member, Method } from '../../semantics/types/types';
import type { Call, Expr, FuncDecl, Ident, Return, Selector, Stmt } from '../../syntax/ast';
import { enclosing, unparen, walk } from '../../syntax/walk';
import type { DeclaredStruct } from '../struct-types';
import type { MethodOverride } from './method-sets';
import { isDeclared, keepsSignature, overridesOf } from './method-sets';

/** A member that a method selects on its receiver, directly or through embedded fields. */
export interface ReceiverSelection extends Located {
  readonly syntax: Selector;
}

/** Whether an expression is just the variable that `declaration` names. */
export function isVariable(checker: Checker, expression: Expr, declaration: Ident | undefined): boolean {
  const expr = unparen(expression);
  if (expr.kind !== 'ident' || expr.name !== declaration?.name) return false;
  const entity = entityOf(checker, expr);
  return entity?.kind === 'variable' && entity.identifier === declaration;
}

export function isReceiver(checker: Checker, expr: Expr, method: FuncDecl): boolean {
  return isVariable(checker, expr, method.receiver?.names[0]);
}

/** What `r.m` or `r.Embedded.m` selects, with the whole path from the receiver `r`. */
export function selectedOnReceiver(
  checker: Checker,
  expression: Expr,
  method: FuncDecl,
): ReceiverSelection | undefined {
  const syntax = unparen(expression);
  if (syntax.kind !== 'selector') return undefined;
  const before: Field[] = [];
  if (!isReceiver(checker, syntax.operand, method)) {
    const outer = selectedOnReceiver(checker, syntax.operand, method);
    if (outer?.member.kind !== 'field' || !outer.member.embedded) return undefined;
    before.push(...outer.path, outer.member);
  }
  const lookup = selectorAccess(checker, syntax)?.lookup;
  if (lookup?.kind !== 'found') return undefined;
  return { syntax, path: [...before, ...lookup.selection.path], member: lookup.selection.member };
}

const selections: (checker: Checker) => WeakMap<FuncDecl, ReceiverSelection[]> = perChecker(
  () => new WeakMap(),
);

/** The methods that a method calls on its receiver, or takes as values. */
export function methodsUsedBy(checker: Checker, method: FuncDecl): readonly ReceiverSelection[] {
  return remember(selections(checker), method, () => {
    const found: ReceiverSelection[] = [];
    const body = method.receiver?.names[0] && withinLimits(() => method.body);
    if (!body) return found;
    walk(body, (node) => {
      const selected = node.kind === 'selector' ? selectedOnReceiver(checker, node, method) : undefined;
      if (selected?.member.kind === 'method') found.push(selected);
    });
    return found;
  });
}

/** The call of which an expression is the callee. */
export function callOf(callee: Expr): Call | undefined {
  const { parent } = callee;
  if (parent?.kind === 'paren') return callOf(parent);
  return parent?.kind === 'call' && parent.callee === callee ? parent : undefined;
}

/** Whether a call's arguments are the function's parameters, in their order. */
export function passesParameters(checker: Checker, call: Call, func: FuncDecl): boolean {
  const names = namesIn(func.type.params);
  return (
    call.args.length === names.length &&
    call.args.every((arg, index) => isVariable(checker, arg, names[index]))
  );
}

/** Whether an override only passes its parameters to the overridden method, and returns the results. */
export function onlyForwards(
  checker: Checker,
  { method: { declaration }, overridden }: MethodOverride,
): boolean {
  const call = soleCall(checker, withinLimits(() => declaration.body)?.statements ?? []);
  const callee = call && selectedOnReceiver(checker, call.callee, declaration);
  return (
    call !== undefined &&
    callee !== undefined &&
    isSameMember(callee.member, overridden.member) &&
    passesParameters(checker, call, declaration)
  );
}

/** The call in `f()`, in `return f()`, or in `a, b := f(); return a, b`. */
function soleCall(checker: Checker, [first, second, third]: readonly Stmt[]): Call | undefined {
  if (!first || third) return undefined;
  let values: readonly Expr[] = [];
  if (first.kind === 'assign' && second?.kind === 'return') {
    const returned = second.results.length > 0 ? second.results : namedResults(second);
    const returnsAll = first.left.every((target, index) => {
      const [entity, result] = [entityOf(checker, target), returned[index]];
      return entity?.kind === 'variable' && result && isVariable(checker, result, entity.identifier);
    });
    if (returnsAll) values = first.right;
  } else if (
    first.kind === 'exprStmt' &&
    (!second || (second.kind === 'return' && second.results.length === 0))
  ) {
    values = [first.expr];
  } else if (first.kind === 'return') values = first.results;
  const value = values.length === 1 && values[0] ? unparen(values[0]) : undefined;
  return value?.kind === 'call' ? value : undefined;
}

function namedResults(statement: Return): Ident[] {
  return namesIn(enclosing(statement, 'funcDecl', 'funcLit')?.type.results ?? []);
}

/** The overrides that have the overridden method's signature, and do more than forward to it. */
export function effectiveOverrides(checker: Checker, subject: DeclaredStruct): MethodOverride[] {
  return overridesOf(checker, subject).filter(
    (override) => keepsSignature(checker, override) && !onlyForwards(checker, override),
  );
}

/** As `methodsUsedBy`, and on through the bodies of those that `follows` admits. */
export function methodsReachedFrom(
  checker: Checker,
  start: FuncDecl,
  follows: (method: Member) => boolean,
): ReceiverSelection[] {
  const reached: ReceiverSelection[] = [];
  const methods = new Set([start]);
  for (const method of methods) {
    for (const used of methodsUsedBy(checker, method)) {
      reached.push(used);
      const { declaration } = used.member;
      if (declaration?.kind === 'funcDecl' && follows(used.member)) methods.add(declaration);
    }
  }
  return reached;
}

/** Whether the member is selected by promotion alone, so that a new method of its name would be selected instead. */
export function leavesOutPath(checker: Checker, { syntax, path }: ReceiverSelection): boolean {
  const lookup = selectorAccess(checker, syntax)?.lookup;
  return path.length > 0 && lookup?.kind === 'found' && lookup.selection.path.length === path.length;
}

/** Whether one method uses another on its receiver, itself or by way of others. */
export function reaches(checker: Checker, from: Method, to: Method): boolean {
  return (
    isDeclared(from) &&
    methodsReachedFrom(checker, from.declaration, () => true).some(({ member }) => isSameMember(member, to))
  );
}
