// A use of an embedded field without the test for nil that the code makes elsewhere.

import { remember } from '../../base/collections';
import { withinLimits } from '../../base/limits';
import type { Checker } from '../../semantics/checker';
import { calledName } from '../../semantics/expressions/callees';
import { typeOf } from '../../semantics/expressions/expressions';
import { typeOfVariable } from '../../semantics/expressions/variables';
import { pathText } from '../../semantics/members/member-text';
import { startsWith } from '../../semantics/members/paths';
import { perChecker } from '../../semantics/per-checker';
import { namedTypeId } from '../../semantics/symbol-id';
import type { Field, Type } from '../../semantics/types/types';
import { dereference, isExported } from '../../semantics/types/types';
import type { Binary, Expr, FuncDecl, FuncLit, Ident } from '../../syntax/ast';
import { rootOf, unparen, walk } from '../../syntax/walk';
import type { FileContext } from '../analysis';
import { calleeOfCall } from '../facts/call-targets';
import { callsOf } from '../fields/callers';
import { nilablePaths } from '../fields/nilable-paths';
import type { CfgNode } from '../flow/cfg';
import { chainFrom } from '../flow/chains';
import { flowOf } from '../flow/function-flow';
import { controlledBy, reachable } from '../flow/reachability';
import { comparedWithNil, contains, functionAround, rootNameOf, variableOf } from '../flow/variables';
import { ownMethods } from '../overrides/method-sets';
import type { Fate } from './fate';
import { joinFates } from './fate';
import { NilTracer } from './tracer';

export interface MissingGuard {
  readonly use: Expr;
  readonly variable: Ident;
  readonly path: readonly Field[];
  /** The comparison with nil: in the same function, or in another method of the type. */
  readonly test: Expr;
}

interface MethodGuards {
  /** One for each method that tests the field, and goes on without it. */
  readonly tests: Expr[];
  /** The first use in each method that does not. */
  readonly unguarded: Map<FuncDecl, Expr>;
}

/** Callers of callers in which a private method's guard is sought. */
const CALLER_LEVELS = 3;

/** How loggers name the methods that end the program. */
const STOPPING_NAME = /^(Fatal|Panic|Exit|Crit)/;

const methodGuards: (checker: Checker) => Map<string, MethodGuards> = perChecker(() => new Map());

/** For a comparison of an embedded field with nil: a use that its nil branch still reaches. */
export function useAfterTest(checker: Checker, test: Binary): MissingGuard | undefined {
  const tested = comparedWithNil(checker, test);
  const name = tested?.kind === 'selector' ? rootNameOf(tested) : undefined;
  const chain = name && chainFrom(checker, name);
  const path = chain?.steps.filter((step) => step.kind === 'field') ?? [];
  if (!name || !chain || chain.expr !== tested || !path.at(-1)?.embedded) return undefined;
  const [variable, func] = [variableOf(checker, name), functionAround(test)];
  const flow = func && flowOf(checker, func);
  const condition = flow?.cfgNodeOf.get(name);
  if (!variable || !flow || !condition?.isCondition || condition.reads[0] !== test) return undefined;
  const edge = test.operators[0] === '==' ? 0 : 1;
  if (mayMendOrStop(checker, condition, edge)) return undefined;
  const holder = { type: typeOf(checker, name), path };
  const trace = {
    variable,
    holder,
    flow,
    starts: condition.next.slice(edge, edge + 1),
    definition: condition,
  };
  const fates = [...new NilTracer(checker, true).mentions(trace).values()];
  const panic = fates.find((fate) => fate.panic)?.panic;
  const use = panic && (panic.calls[0]?.callee ?? panic.use);
  return use && { use, variable, path, test };
}

/** Whether the nil branch calls something that may set the field by another way, or never return. */
function mayMendOrStop(checker: Checker, condition: CfgNode, edge: number): boolean {
  const onNil = reachable(condition.next.slice(edge, edge + 1), (node) =>
    node === condition ? [] : node.next,
  );
  return controlledBy(condition).some((node) => {
    const [call] = onNil.has(node) ? node.reads : [];
    if (call?.kind !== 'call' || call.parent?.kind !== 'exprStmt') return false;
    const { id, func } = calleeOfCall(checker, call);
    return (
      !id ||
      STOPPING_NAME.test(calledName(call)) ||
      (func !== undefined && checker.packageOf(func) === checker.packageOf(call))
    );
  });
}

/** For a method: its uses of the embedded fields that most of the type's other methods test first. */
export async function usesWithoutGuard(context: FileContext, method: FuncDecl): Promise<MissingGuard[]> {
  const { checker } = context;
  const [variable] = method.receiver?.names ?? [];
  if (!variable) return [];
  const type = dereference(typeOfVariable(checker, variable, undefined));
  const missing: MissingGuard[] = [];
  for (const path of nilablePaths(checker, type)) {
    const key = `${namedTypeId(type)} ${pathText(path)}`;
    const { tests, unguarded } = remember(methodGuards(checker), key, () => guardsOf(checker, type, path));
    const [test, use] = [tests[0], unguarded.get(method)];
    if (!test || !use) continue;
    const exposed: FuncDecl[] = [];
    for (const each of unguarded.keys())
      if (await mayBeCalledWithNil(context, each, path, CALLER_LEVELS)) exposed.push(each);
    if (exposed.includes(method) && exposed.length <= tests.length)
      missing.push({ use, variable, path, test });
  }
  return missing;
}

function guardsOf(checker: Checker, type: Type, path: readonly Field[]): MethodGuards {
  const methods = ownMethods(checker, type).map(({ declaration }) => declaration);
  const tests = methods.flatMap((method) => withinLimits(() => toleranceIn(checker, method, path)) ?? []);
  const unguarded = new Map<FuncDecl, Expr>();
  for (const method of tests.length > 0 ? methods : []) {
    const fates = withinLimits(() => fatesFromEntry(checker, method, method.receiver?.names[0], path));
    const panic = [...(fates?.values() ?? [])].find(
      (fate) => fate.panic && contains(method, fate.panic.use) && fate.panic.calls.length === 0,
    )?.panic;
    const isTested = tests.some((test) => rootOf(test) === rootOf(method));
    if (panic && !isTested) unguarded.set(method, panic.use);
  }
  return { tests, unguarded };
}

/** A method's test of the field, where the method expects a nil and does not just replace it. */
function toleranceIn(checker: Checker, method: FuncDecl, path: readonly Field[]): Expr | undefined {
  const [receiver] = method.receiver?.names ?? [];
  let test: Expr | undefined;
  if (!receiver || !method.body) return undefined;
  walk(method.body, (node) => {
    const tested = comparedWithNil(checker, node);
    if (node.kind !== 'binary' || tested?.kind !== 'selector' || tested.member.name !== path.at(-1)?.name)
      return;
    const name = rootNameOf(tested);
    const steps =
      name && variableOf(checker, name) === receiver ? chainFrom(checker, name)?.steps : undefined;
    if (steps?.length === path.length && startsWith(steps, path)) test ??= node;
  });
  const fate = test && joinFates([...fatesFromEntry(checker, method, receiver, path).values()]);
  return fate && !fate.sets && !fate.panic ? test : undefined;
}

function fatesFromEntry(
  checker: Checker,
  func: FuncDecl | FuncLit,
  variable: Ident | undefined,
  path: readonly Field[],
): Map<Ident, Fate> {
  const flow = variable && flowOf(checker, func);
  if (!flow) return new Map();
  const holder = { type: typeOfVariable(checker, variable, undefined), path };
  const definition = flow.cfgNodeOf.get(variable);
  return new NilTracer(checker, false).mentions({
    variable,
    holder,
    flow,
    starts: definition?.next ?? [flow.entry],
    definition,
  });
}

/** A private method is safe where each of its callers has made the test. */
async function mayBeCalledWithNil(
  context: FileContext,
  method: FuncDecl,
  path: readonly Field[],
  levels: number,
): Promise<boolean> {
  if (isExported(method.name.name)) return true;
  const { checker } = context;
  for (const call of levels > 0 ? (await callsOf(context, method)).calls : []) {
    const callee = unparen(call.callee);
    const name = callee.kind === 'selector' ? unparen(callee.operand) : undefined;
    const variable = name?.kind === 'ident' ? variableOf(checker, name) : undefined;
    const caller = variable && functionAround(variable);
    if (!caller || name?.kind !== 'ident') continue;
    if (!withinLimits(() => fatesFromEntry(checker, caller, variable, path).get(name)?.panic)) continue;
    const isReceiver = caller.kind === 'funcDecl' && caller.receiver?.names[0] === variable;
    if (!isReceiver || (await mayBeCalledWithNil(context, caller, path, levels - 1))) return true;
  }
  return false;
}
