// What the project puts into an embedded interface.

import { withinLimits } from '../../base/limits';
import { encloses } from '../../base/span';
import type { Checker } from '../../semantics/checker';
import { calledFunction } from '../../semantics/expressions/callees';
import { typeOf } from '../../semantics/expressions/expressions';
import { selectorAccess } from '../../semantics/expressions/selections';
import { isNil } from '../../semantics/expressions/variables';
import { namesIn } from '../../semantics/scopes';
import { underlying } from '../../semantics/types/declared-types';
import type { Field, Type } from '../../semantics/types/types';
import { isExported } from '../../semantics/types/types';
import type { Expr, Ident } from '../../syntax/ast';
import { enclosing, fileOf, specOf, unparen, walk } from '../../syntax/walk';
import type { FileContext, NodeContext } from '../analysis';
import { variableOf } from '../flow/variables';
import { isInTest } from '../in-test';
import { OUTSIDE_TESTS, referencesTo } from '../index/references';
import { callOf, isVariable } from '../overrides/method-bodies';

/** How many variables, fields and calls are followed back from the field. */
const MOST_STEPS = 4;

/** A value with more sources than this at one step is taken to be anything. */
const MOST_SOURCES = 8;

/** A type, and the checker that it belongs to. */
export interface DynamicType {
  readonly checker: Checker;
  readonly type: Type;
}

/** The expressions that are stored in a field outside tests, by a literal or an assignment. */
export async function valuesStoredIn(context: FileContext, field: Field): Promise<NodeContext<Expr>[]> {
  const stored: NodeContext<Expr>[] = [];
  const add = (at: FileContext, node: Expr | undefined): void => {
    if (node && !isInTest(node)) stored.push({ ...at, node });
  };
  for (const at of await referencesTo(context, field.identifier, OUTSIDE_TESTS)) {
    const { parent } = at.node;
    const statement = parent?.kind === 'selector' ? parent.parent : undefined;
    if (parent?.kind === 'keyValue') add(at, parent.value);
    else if (parent?.kind === 'selector' && statement?.kind === 'assign' && statement.left.includes(parent))
      add(at, statement.right[statement.left.indexOf(parent)] ?? statement.right[0]);
  }
  const struct = field.declaration.parent;
  if (struct?.kind !== 'structType') return stored;
  const spec = specOf(struct);
  for (const at of spec ? await referencesTo(context, spec, OUTSIDE_TESTS) : [{ ...context, node: struct }]) {
    const literal = enclosing(at.node, 'compositeLit');
    const element =
      literal?.type && encloses(literal.type, at.node) ? literal.elements[field.index] : undefined;
    if (element?.kind !== 'keyValue' && literal?.type?.kind !== 'sliceType') add(at, element);
  }
  return stored;
}

export interface DynamicTypes {
  readonly types: readonly DynamicType[];
  /** False where some of the values come from code that is not in sight. */
  readonly isComplete: boolean;
}

/** The types that some values may have. */
export async function dynamicTypesOf(values: readonly NodeContext<Expr>[], steps = 0): Promise<DynamicTypes> {
  const types: DynamicType[] = [];
  if (values.length === 0 || values.length > MOST_SOURCES || steps > MOST_STEPS)
    return { types, isComplete: false };
  let isComplete = true;
  for (const at of values) {
    const { checker } = at;
    const node = unparen(at.node);
    if (isNil(checker, node)) continue;
    const whole = withinLimits(() => typeOf(checker, node));
    const type = whole?.kind === 'tuple' ? whole.items[0]?.type() : whole;
    const kind = type && underlying(checker, type).kind;
    if (!type || kind === 'unknown' || kind === 'typeParam') isComplete = false;
    else if (kind !== 'interface') types.push({ checker, type });
    else {
      const found = await dynamicTypesOf(await sourcesOf({ ...at, node }), steps + 1);
      types.push(...found.types);
      isComplete &&= found.isComplete && !isOpenParameter(checker, node);
    }
  }
  return { types, isComplete };
}

/** Other modules may pass anything to an exported function. */
function isOpenParameter(checker: Checker, node: Expr): boolean {
  const param = variableOf(checker, node)?.parent;
  const func = param?.kind === 'param' ? param.parent?.parent : undefined;
  return func?.kind === 'funcDecl' && isExported(func.name.name);
}

/** Where a value comes from, one step back. Empty where code that is not in sight may supply it. */
async function sourcesOf(at: NodeContext<Expr>): Promise<NodeContext<Expr>[]> {
  const { checker, node } = at;
  const lookup = node.kind === 'selector' ? selectorAccess(checker, node)?.lookup : undefined;
  const member = lookup?.kind === 'found' ? lookup.selection.member : undefined;
  if (member?.kind === 'field') return isExported(member.name) ? [] : valuesStoredIn(at, member);
  const variable = node.kind === 'ident' ? variableOf(checker, node) : undefined;
  if (variable?.parent?.kind === 'param') return argumentsFor(at, variable);
  const func = node.kind === 'call' ? calledFunction(checker, node) : undefined;
  const isLocal = variable?.parent?.kind === 'assign' || variable?.parent?.kind === 'valueSpec';
  const body = func
    ? withinLimits(() => func.body)
    : variable && isLocal
      ? enclosing(variable, 'block')
      : undefined;
  if (!body) return [];
  const sources: (Expr | undefined)[] = [];
  walk(body, (each) => {
    if (func && each.kind === 'return') sources.push(each.results[0]);
    if (each.kind === 'assign' || each.kind === 'valueSpec') {
      const [targets, values] = each.kind === 'assign' ? [each.left, each.right] : [each.names, each.values];
      const index = targets.findIndex((target) => isVariable(checker, target, variable));
      if (index >= 0 && values.length > 0) sources.push(values[index]);
    }
    return !func || each.kind !== 'funcLit';
  });
  const file = fileOf(body);
  return sources.every((each) => each !== undefined)
    ? sources.map((each) => ({ ...at, file, node: each }))
    : [];
}

/** What the project's callers of a function pass for a parameter. */
async function argumentsFor(context: FileContext, parameter: Ident): Promise<NodeContext<Expr>[]> {
  const func = parameter.parent?.parent?.parent;
  if (func?.kind !== 'funcDecl' || func.receiver) return [];
  const index = namesIn(func.type.params).indexOf(parameter);
  const passed = (await referencesTo(context, func, OUTSIDE_TESTS)).map((at) => {
    const node = callOf(at.node)?.args[index];
    return node && { ...at, node };
  });
  return passed.every((each) => each !== undefined) ? passed : [];
}
