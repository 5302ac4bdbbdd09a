// The concrete values that an interface is proved to hold.

import { withinLimits } from '../../base/limits';
import type { Checker } from '../../semantics/checker';
import { calledFunction } from '../../semantics/expressions/callees';
import { typeOf } from '../../semantics/expressions/expressions';
import { isNil } from '../../semantics/expressions/variables';
import { underlying } from '../../semantics/types/declared-types';
import { isType } from '../../semantics/types/type-expressions';
import { isExported } from '../../semantics/types/types';
import type { Call, Expr, Ident } from '../../syntax/ast';
import { fileOf, rootOf, unparen, walk } from '../../syntax/walk';
import type { Write } from './cfg';
import { flowOf } from './function-flow';
import { functionAround, initializerOf, isAddressTaken, isAssigned, variableOf } from './variables';

/** Variables and calls that one value is traced through. Each may fork, and a longer trail is seldom whole. */
const LONGEST_TRAIL = 32;

/** Every expression of a concrete type whose value `start` may hold, besides nil. Nothing where that is not known. */
export function heldValues(checker: Checker, start: Expr): Expr[] | undefined {
  const held: Expr[] = [];
  const trail = new Set([unparen(start)]);
  for (const expr of trail) {
    if (isNil(checker, expr)) continue;
    const { kind } = underlying(checker, typeOf(checker, expr));
    if (kind === 'unknown' || kind === 'typeParam' || kind === 'tuple') return undefined;
    const sources = kind === 'interface' ? sourcesOf(checker, expr) : [];
    if (!sources) return undefined;
    if (kind !== 'interface') held.push(expr);
    for (const source of sources) trail.add(unparen(source));
    if (trail.size > LONGEST_TRAIL) return undefined;
  }
  return held;
}

function sourcesOf(checker: Checker, expr: Expr): readonly Expr[] | undefined {
  if (expr.kind === 'typeAssertion') return [expr.operand];
  if (expr.kind === 'call') return isType(checker, expr.callee) ? expr.args : returnedBy(checker, expr);
  const variable = expr.kind === 'ident' ? variableOf(checker, expr) : undefined;
  if (!variable || expr.kind !== 'ident') return undefined;
  return functionAround(variable) ? lastWrites(checker, variable, expr) : soleValue(checker, variable);
}

/** Only a function of the same package is read: what another returns is its own affair, and may change. */
function returnedBy(checker: Checker, call: Call): Expr[] | undefined {
  const callee = calledFunction(checker, call);
  if (!callee || checker.packageOf(callee) !== checker.packageOf(call)) return undefined;
  // A deferred call can replace a named result.
  if (callee.type.results.some(({ names }) => names.length > 0)) return undefined;
  const body = withinLimits(() => callee.body);
  if (!body || rootOf(body).repaired) return undefined;
  const results: Expr[] = [];
  walk(body, (node) => {
    if (node.kind === 'return') results.push(...node.results);
    return node.kind !== 'funcLit';
  });
  return results;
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
  const loop = target.parent;
  const ranged = loop?.kind === 'range' && loop.left[1] === target ? unparen(loop.operand) : undefined;
  if (ranged?.kind !== 'compositeLit' || ranged.elements.length > LONGEST_TRAIL) return undefined;
  return ranged.elements.map((element) => (element.kind === 'keyValue' ? element.value : element));
}

/** The value of a package's private variable, where no text in any build could give it another. */
function soleValue(checker: Checker, variable: Ident): Expr[] | undefined {
  const value = initializerOf(variable);
  if (!value || isExported(variable.name)) return undefined;
  const change = new RegExp(`&[\\s(]*${variable.name}|${variable.name}[\\s)]*(?:,|=(?!=)|/)`, 'g');
  const mayChange = checker
    .packageOf(variable)
    .filesOfAllBuilds.some((file) =>
      [...file.text.matchAll(change)].some(
        ({ index }) => file !== fileOf(variable) || index !== variable.start,
      ),
    );
  return mayChange ? undefined : [value];
}
