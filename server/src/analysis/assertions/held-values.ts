// The concrete values that an interface holds, found by following it backwards.

import { withinLimits } from '../../base/limits';
import type { Checker } from '../../semantics/checker';
import { calledFunction } from '../../semantics/expressions/callees';
import { typeOf } from '../../semantics/expressions/expressions';
import { isNil } from '../../semantics/expressions/variables';
import { underlying } from '../../semantics/types/declared-types';
import { isType } from '../../semantics/types/type-expressions';
import type { Field, Type } from '../../semantics/types/types';
import { isExported } from '../../semantics/types/types';
import type { Call, Expr, Ident } from '../../syntax/ast';
import { rootOf, unparen } from '../../syntax/walk';
import type { FileContext } from '../analysis';
import { callsOf } from '../fields/callers';
import type { Write } from '../flow/cfg';
import { flowOf } from '../flow/function-flow';
import {
  functionAround,
  initializerOf,
  isAddressTaken,
  isAssigned,
  parameterAt,
  returnsOf,
  variableOf,
} from '../flow/variables';
import { referencesTo } from '../index/references';
import type { AskedType, TypeTest } from './type-tests';
import { embeddingOf, isConcrete } from './type-tests';

/** Variables and calls that one value is traced through. Each may fork, and a longer trail is seldom whole. */
const LONGEST_TRAIL = 32;

export interface HeldValues {
  /** Expressions of a concrete type. */
  readonly values: readonly Expr[];
  /** Whether the interface holds nothing else, besides nil. */
  readonly isComplete: boolean;
}

/** With `throughCallers`, a parameter is followed to the arguments of the project's calls, and any variable of a package to its first value. */
export async function heldValues(
  context: FileContext,
  start: Expr,
  throughCallers = false,
): Promise<HeldValues> {
  const { checker } = context;
  const values: Expr[] = [];
  let isComplete = true;
  const trail = new Set([unparen(start)]);
  for (const expr of trail) {
    if (isNil(checker, expr)) continue;
    const type = typeOf(checker, expr);
    // An assignment of several results takes the first.
    const { kind } = underlying(checker, type.kind === 'tuple' ? (type.items[0]?.type() ?? type) : type);
    const isConcrete = !['interface', 'unknown', 'typeParam', 'tuple'].includes(kind);
    if (isConcrete) values.push(expr);
    const sources = kind === 'interface' ? await sourcesOf(context, expr) : isConcrete ? [] : undefined;
    if (!sources) isComplete = false;
    if (trail.size > LONGEST_TRAIL || (!isComplete && !throughCallers)) return { values, isComplete: false };
    for (const source of sources ?? (await possibleSources(context, expr))) trail.add(unparen(source));
  }
  return { values, isComplete };
}

/** The type of one of the held values. */
export function heldType(checker: Checker, value: Expr): Type {
  const type = typeOf(checker, value);
  return type.kind === 'tuple' ? (type.items[0]?.type() ?? type) : type;
}

async function sourcesOf(context: FileContext, expr: Expr): Promise<readonly Expr[] | undefined> {
  const { checker } = context;
  if (expr.kind === 'typeAssertion') return [expr.operand];
  if (expr.kind === 'call') return isType(checker, expr.callee) ? expr.args : returnedBy(checker, expr);
  const variable = expr.kind === 'ident' ? variableOf(checker, expr) : undefined;
  if (!variable || expr.kind !== 'ident') return undefined;
  return functionAround(variable) ? lastWrites(checker, variable, expr) : soleValue(context, variable);
}

async function possibleSources(context: FileContext, expr: Expr): Promise<Expr[]> {
  const variable = variableOf(context.checker, expr);
  const first = variable && !functionAround(variable) ? initializerOf(variable) : undefined;
  if (first) return [first];
  const func = variable?.parent?.kind === 'param' ? functionAround(variable) : undefined;
  if (!func) return [];
  const { calls } = await callsOf(context, func);
  return calls.flatMap(({ args }) => args.filter((_, index) => parameterAt(func, index) === variable));
}

/** What a call gives as its first result. */
function returnedBy(checker: Checker, call: Call): Expr[] | undefined {
  const callee = calledFunction(checker, call);
  // A deferred call can replace a named result.
  if (!callee || callee.type.results.some(({ names }) => names.length > 0)) return undefined;
  const body = withinLimits(() => callee.body);
  if (!body || rootOf(body).repaired) return undefined;
  return returnsOf(body).flatMap(({ results }) => results.slice(0, 1));
}

/** The values of the writes to a local variable that can be the last before `use`. */
function lastWrites(checker: Checker, variable: Ident, use: Ident): Expr[] | undefined {
  const func = functionAround(variable);
  const flow = func && flowOf(checker, func);
  const start = flow?.cfgNodeOf.get(use);
  if (!flow || !start) return undefined;
  const mentions = flow.mentionsOf(variable).map(({ name }) => name);
  // A closure may run at any time.
  const isUntimed = (name: Ident): boolean => functionAround(name) !== func || functionAround(use) !== func;
  if (
    mentions.some(
      (name) => isAddressTaken(name) || (name !== variable && isAssigned(name) && isUntimed(name)),
    )
  )
    return undefined;
  const values: Expr[] = [];
  const earlier = new Set(flow.predecessors.get(start));
  for (const cfgNode of earlier) {
    flow.spend();
    const write = cfgNode.writes.findLast(({ target }) => variableOf(checker, target) === variable);
    const written = write ? valuesOf(write) : [];
    if (!written || (!write && cfgNode === flow.entry)) return undefined;
    if (!write) for (const before of flow.predecessors.get(cfgNode) ?? []) earlier.add(before);
    values.push(...written);
  }
  return values;
}

function valuesOf({ target, value }: Write): Expr[] | undefined {
  if (value) return value === 'zero' ? [] : [value];
  const statement = target.parent;
  if (statement?.kind === 'assign')
    return statement.left[0] === target && statement.left.length > 1 ? [...statement.right] : undefined;
  const ranged =
    statement?.kind === 'range' && statement.left[1] === target ? unparen(statement.operand) : undefined;
  if (ranged?.kind !== 'compositeLit' || ranged.elements.length > LONGEST_TRAIL) return undefined;
  return ranged.elements.map((element) => (element.kind === 'keyValue' ? element.value : element));
}

/** The value of a package's private variable, where no code in any build gives it another. */
async function soleValue(context: FileContext, variable: Ident): Promise<Expr[] | undefined> {
  const value = initializerOf(variable);
  if (!value || isExported(variable.name)) return undefined;
  const uses = await referencesTo(context, variable, { scope: 'all-builds' });
  return uses.some(({ node }) => isAssigned(node) || isAddressTaken(node)) ? undefined : [value];
}

export interface CertainMiss {
  readonly asked: AskedType;
  readonly values: readonly { readonly value: Expr; readonly path: readonly Field[] }[];
}

/** The types of a test that every value which can arrive only embeds. */
export async function certainMisses(
  context: FileContext,
  { asked: all, operand }: TypeTest,
): Promise<CertainMiss[]> {
  const { checker } = context;
  const concrete = all.filter(({ type }) => isConcrete(checker, type));
  const held = concrete.length > 0 ? await heldValues(context, operand) : undefined;
  if (!held?.isComplete || held.values.length === 0) return [];
  return concrete.flatMap((asked) => {
    const values = held.values.flatMap((value) => {
      const path = embeddingOf(checker, heldType(checker, value), asked.type);
      return path ? [{ value, path }] : [];
    });
    return values.length === held.values.length ? [{ asked, values }] : [];
  });
}
