// A use of an embedded field without the test for nil that the code makes elsewhere.

import { remember } from '../../base/collections';
import { withinLimits } from '../../base/limits';
import { encloses } from '../../base/span';
import type { Checker } from '../../semantics/checker';
import { calledName } from '../../semantics/expressions/callees';
import { typeOf } from '../../semantics/expressions/expressions';
import { typeOfVariable } from '../../semantics/expressions/variables';
import { pathText } from '../../semantics/members/member-text';
import { startsWith } from '../../semantics/members/paths';
import { perChecker } from '../../semantics/per-checker';
import { namesIn } from '../../semantics/scopes';
import { namedTypeId } from '../../semantics/symbol-id';
import type { Field, Type } from '../../semantics/types/types';
import { dereference, isExported } from '../../semantics/types/types';
import type { Binary, Expr, FuncDecl, FuncLit, Ident } from '../../syntax/ast';
import { enclosing, fileOf, rootOf, unparen, walk, withoutOperator } from '../../syntax/walk';
import type { FileContext } from '../analysis';
import { calleeOfCall } from '../facts/call-targets';
import { callsOf } from '../fields/callers';
import { nilablePaths } from '../fields/nilable-paths';
import type { CfgNode } from '../flow/cfg';
import { chainFrom } from '../flow/chains';
import { flowOf } from '../flow/function-flow';
import { leavesNil } from '../flow/nil-values';
import { controlledBy, reachable } from '../flow/reachability';
import {
  comparedWithNil,
  functionAround,
  initializerOf,
  parameterAt,
  rootNameOf,
  variableOf,
} from '../flow/variables';
import { ownMethods } from '../overrides/method-sets';
import { RENDERING_METHOD } from '../struct-types';
import type { Fate } from './fate';
import { joinFates } from './fate';
import { NilTracer } from './tracer';

export interface MissingGuard {
  readonly use: Expr;
  readonly variable: Ident;
  readonly path: readonly Field[];
  /** The comparison with nil: in the same function, or in another method of the type. */
  readonly test: Expr;
  /** The tests by which other functions show that they expect the nil. */
  readonly agreeing: readonly Expr[];
}

/** A receiver or a parameter that holds the struct. */
interface GuardSubject {
  readonly func: FuncDecl;
  readonly variable: Ident;
}

interface Guards {
  /** One for each function that tests the field, and goes on without it. */
  readonly tests: Expr[];
  /** The first use in each function that does not. */
  readonly unguarded: (GuardSubject & { readonly use: Expr })[];
}

/** Callers of callers in which a private method's guard is sought. */
const CALLER_LEVELS = 3;

/** How loggers name the methods that end the program. */
const STOPPING_NAME = /^(Fatal|Panic|Exit|Crit)/;

/** A deep copy tests every pointer. */
const COPYING_NAME = /^(deep)?(clone|copy)/i;

/** Loggers print zero values, and a failed start is cleaned up. So these test for what no other method meets. */
const MEETS_UNFINISHED_VALUES = /^(String|[Cc]lose|[Ss]top|[Ss]hutdown)$/;

const knownGuards: (checker: Checker) => Map<string, Guards> = perChecker(() => new Map());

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
  if (mayMendOrStop(checker, test, condition, edge)) return undefined;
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
  return use && { use, variable, path, test, agreeing: [] };
}

/** Whether the nil branch calls something that may set the field by another way, or never return. */
function mayMendOrStop(checker: Checker, test: Binary, condition: CfgNode, edge: number): boolean {
  const onNil = reachable(condition.next.slice(edge, edge + 1), (node) =>
    node === condition ? [] : node.next,
  );
  const controlled = new Set(controlledBy(condition));
  // Behind `a == nil || b`, both outcomes can lead into the branch.
  const statement = enclosing(test, 'if');
  const branch = statement && encloses(statement.condition, test) ? statement.body : undefined;
  return [...onNil].some((node) => {
    const [call] = node.reads;
    if (call?.kind !== 'call' || call.parent?.kind !== 'exprStmt') return false;
    if (!controlled.has(node) && !(branch && encloses(branch, call))) return false;
    const { id, func } = calleeOfCall(checker, call);
    return (
      !id ||
      STOPPING_NAME.test(calledName(call)) ||
      (func !== undefined && checker.packageOf(func) === checker.packageOf(call))
    );
  });
}

/** For a function: its uses of the embedded fields that the type's methods, or the file's other functions, test first. */
export async function usesWithoutGuard(context: FileContext, func: FuncDecl): Promise<MissingGuard[]> {
  const { checker, file } = context;
  const missing: MissingGuard[] = [];
  for (const { variable } of subjectsOf(func)) {
    const type = dereference(typeOfVariable(checker, variable, undefined));
    const isMethod = isReceiver({ func, variable });
    for (const path of type.kind === 'named' ? nilablePaths(checker, type) : []) {
      const key = `${namedTypeId(type)} ${pathText(path)} ${isMethod ? '' : file.path}`;
      const { tests, unguarded } = remember(knownGuards(checker), key, () =>
        guardsOf(checker, isMethod ? receiversOf(checker, type) : parametersOf(context, type), path),
      );
      const [test, use] = [tests[0], unguarded.find((each) => each.variable === variable)?.use];
      if (!test || !use) continue;
      const exposed: Ident[] = [];
      for (const each of unguarded)
        if (await mayBeCalledWithNil(context, each, path, CALLER_LEVELS)) exposed.push(each.variable);
      // Functions have less in common than methods, so more of them must agree.
      if (exposed.includes(variable) && exposed.length + (isMethod ? 0 : 1) <= tests.length)
        missing.push({ use, variable, path, test, agreeing: tellingTests(tests, func) });
    }
  }
  return missing;
}

/** Leaves out the tests that code makes by habit, whether or not the field can be nil. */
function tellingTests(tests: readonly Expr[], unguarded: FuncDecl): Expr[] {
  return tests.filter((test) => {
    const name = enclosing(test, 'funcDecl')?.name.name ?? '';
    // Encoders meet zero values, so one hook speaks only for another.
    if (RENDERING_METHOD.test(name)) return RENDERING_METHOD.test(unguarded.name.name);
    const isOneOfSeveral = test.parent?.kind === 'binary';
    return !COPYING_NAME.test(name) && !(isOneOfSeveral && tests.length === 1);
  });
}

export function subjectsOf(func: FuncDecl): GuardSubject[] {
  return namesIn([...(func.receiver ? [func.receiver] : []), ...func.type.params]).map((variable) => ({
    func,
    variable,
  }));
}

function isReceiver({ func, variable }: GuardSubject): boolean {
  return func.receiver?.names[0] === variable;
}

function receiversOf(checker: Checker, type: Type): GuardSubject[] {
  return ownMethods(checker, type).flatMap(({ declaration }) => subjectsOf(declaration).filter(isReceiver));
}

function parametersOf({ checker, file }: FileContext, type: Type): GuardSubject[] {
  return file.declarations
    .flatMap((declaration) => {
      const content =
        declaration.bodyStart === undefined ? undefined : withinLimits(() => file.parse(declaration).content);
      return content?.kind === 'funcDecl' ? subjectsOf(content) : [];
    })
    .filter(
      (each) =>
        !isReceiver(each) &&
        namedTypeId(dereference(typeOfVariable(checker, each.variable, undefined))) === namedTypeId(type),
    );
}

function guardsOf(checker: Checker, subjects: readonly GuardSubject[], path: readonly Field[]): Guards {
  const tests = subjects.flatMap((each) => withinLimits(() => toleranceIn(checker, each, path)) ?? []);
  const untested =
    tests.length > 0
      ? subjects.filter(({ func }) => !tests.some((test) => rootOf(test) === rootOf(func)))
      : [];
  const unguarded = untested.flatMap((each) => {
    const fates = withinLimits(() => fatesFromEntry(checker, each.func, each.variable, path));
    const panic = [...(fates?.values() ?? [])].find((fate) => fate.panic?.calls.length === 0)?.panic;
    return panic ? [{ ...each, use: panic.use }] : [];
  });
  return { tests, unguarded };
}

/** A function's test of the field, where the function expects a nil and does not just replace it. */
function toleranceIn(
  checker: Checker,
  { func, variable }: GuardSubject,
  path: readonly Field[],
): Expr | undefined {
  let test: Expr | undefined;
  if (!func.body || MEETS_UNFINISHED_VALUES.test(func.name.name) || fileOf(func).header.generated)
    return undefined;
  walk(func.body, (node) => {
    const tested = comparedWithNil(checker, node);
    if (node.kind !== 'binary' || tested?.kind !== 'selector' || tested.member.name !== path.at(-1)?.name)
      return;
    const name = rootNameOf(tested);
    const steps =
      name && variableOf(checker, name) === variable ? chainFrom(checker, name)?.steps : undefined;
    if (steps?.length === path.length && startsWith(steps, path)) test ??= node;
  });
  const fate = test && joinFates([...fatesFromEntry(checker, func, variable, path).values()]);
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

/** A private function is safe where each of its callers has made the test. */
async function mayBeCalledWithNil(
  context: FileContext,
  subject: GuardSubject,
  path: readonly Field[],
  levels: number,
): Promise<boolean> {
  const { func } = subject;
  if (isExported(func.name.name)) return true;
  const { checker } = context;
  for (const call of levels > 0 ? (await callsOf(context, func)).calls : []) {
    const callee = unparen(call.callee);
    const receiver = callee.kind === 'selector' ? callee.operand : undefined;
    const name = isReceiver(subject)
      ? receiver
      : call.args.find((_, index) => parameterAt(func, index) === subject.variable);
    const variable = name?.kind === 'ident' ? variableOf(checker, name) : undefined;
    const caller = variable && functionAround(variable);
    if (!caller || name?.kind !== 'ident' || isMadeWith(checker, variable, path)) continue;
    if (!withinLimits(() => fatesFromEntry(checker, caller, variable, path).get(name)?.panic)) continue;
    const isPassedOn = caller.kind === 'funcDecl' && variable.parent?.kind === 'param';
    if (!isPassedOn || (await mayBeCalledWithNil(context, { func: caller, variable }, path, levels - 1)))
      return true;
  }
  return false;
}

/** Whether a variable starts as a literal that gives the field a value. */
function isMadeWith(checker: Checker, variable: Ident, path: readonly Field[]): boolean {
  const value = initializerOf(variable);
  const made = value && withoutOperator(value);
  return made?.kind === 'compositeLit' && !leavesNil(checker, made, path, () => true);
}
