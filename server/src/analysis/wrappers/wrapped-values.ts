// What the project puts into an embedded interface.

import { withinLimits } from '../../base/limits';
import { encloses } from '../../base/span';
import type { Checker } from '../../semantics/checker';
import { calledFunction } from '../../semantics/expressions/callees';
import { typeOf } from '../../semantics/expressions/expressions';
import { selectorAccess } from '../../semantics/expressions/selections';
import { isNil } from '../../semantics/expressions/variables';
import { selectedMember } from '../../semantics/members/lookup';
import { namesIn } from '../../semantics/scopes';
import { underlying } from '../../semantics/types/declared-types';
import type { Field, Method, Type } from '../../semantics/types/types';
import { isExported } from '../../semantics/types/types';
import type { Expr, FuncDecl, Ident } from '../../syntax/ast';
import { enclosing, fileOf, specOf, unparen, walk } from '../../syntax/walk';
import type { Package } from '../../workspace/program';
import type { FileContext, NodeContext } from '../analysis';
import { calleeOfCall } from '../facts/call-targets';
import { returnsOf, variableOf } from '../flow/variables';
import { isInTest } from '../in-test';
import { OUTSIDE_TESTS, referencesTo } from '../index/references';
import { callOf, isVariable } from '../overrides/method-bodies';
import { isDeclared, methodNamed } from '../overrides/method-sets';

/** How many variables, fields and calls are followed back from the field. */
const MOST_STEPS = 6;

/** A value with more sources than this at one step is taken to be anything. */
const MOST_SOURCES = 8;

export interface WrappedInterface {
  /** Ends with the embedded interface. */
  readonly path: readonly Field[];
  readonly type: Type;
}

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
  /** The packages of the functions and methods that return some of the values. */
  readonly makers: readonly Package[];
  /** False where some of the values come from code that is not in sight. */
  readonly isComplete: boolean;
  /** Whether each way back ends at some type, although other code may add to them. */
  readonly isEachSeen: boolean;
}

/** An expression, or one of the several results of a call. */
interface Source extends NodeContext<Expr> {
  readonly result?: number;
}

/** The types that some values may have. */
export async function dynamicTypesOf(values: readonly Source[], steps = 0): Promise<DynamicTypes> {
  const [types, makers]: [DynamicType[], Package[]] = [[], []];
  if (values.length === 0 || values.length > MOST_SOURCES || steps > MOST_STEPS)
    return { types, makers, isComplete: false, isEachSeen: false };
  let [isComplete, isEachSeen] = [true, true];
  for (const at of values) {
    const { checker, result = 0 } = at;
    const node = unparen(at.node);
    if (isNil(checker, node)) continue;
    const whole = withinLimits(() => typeOf(checker, node));
    const type = whole?.kind === 'tuple' ? whole.items[result]?.type() : whole;
    const kind = type && underlying(checker, type).kind;
    if (!type || kind === 'unknown' || kind === 'typeParam') [isComplete, isEachSeen] = [false, false];
    else if (kind !== 'interface') types.push({ checker, type });
    else {
      const { func, method } =
        (node.kind === 'call' && withinLimits(() => calleeOfCall(checker, node))) || {};
      const maker = func ? checker.packageOf(func) : method?.package;
      const source = { ...at, node };
      const sources = method ? await resultsOfMethod(source, method, steps) : await sourcesOf(source);
      const found = await dynamicTypesOf(sources, steps + 1);
      types.push(...found.types);
      makers.push(...(maker ? [maker] : []), ...found.makers);
      isEachSeen &&= found.isEachSeen;
      isComplete &&= found.isComplete && !method && !isOpen(checker, node);
    }
  }
  return { types, makers, isComplete, isEachSeen };
}

/** Other modules may pass anything to an exported function, and store anything in an exported field. */
function isOpen(checker: Checker, node: Expr): boolean {
  const param = variableOf(checker, node)?.parent;
  const func = param?.kind === 'param' ? param.parent?.parent : undefined;
  const name = func?.kind === 'funcDecl' ? func.name.name : fieldAt(checker, node)?.name;
  return name !== undefined && isExported(name);
}

function fieldAt(checker: Checker, node: Expr): Field | undefined {
  const member = node.kind === 'selector' ? selectedMember(selectorAccess(checker, node)?.lookup) : undefined;
  return member?.kind === 'field' ? member : undefined;
}

/** Where a value comes from, one step back. Empty where only code that is not in sight supplies it. */
async function sourcesOf({ result = 0, ...at }: Source): Promise<Source[]> {
  const { checker, node } = at;
  const field = fieldAt(checker, node);
  if (field) {
    // The search for any other exported name costs too much for what it may show.
    const isSearched = !isExported(field.name) || (field.embedded && field.package.origin === 'workspace');
    return isSearched ? valuesStoredIn(at, field) : [];
  }
  const func = node.kind === 'call' ? calledFunction(checker, node) : undefined;
  if (func) return resultsOf(at, func, result);
  const variable = node.kind === 'ident' ? variableOf(checker, node) : undefined;
  if (variable?.parent?.kind === 'param') return argumentsFor(at, variable);
  const isLocal = variable?.parent?.kind === 'assign' || variable?.parent?.kind === 'valueSpec';
  const body = variable && isLocal ? enclosing(variable, 'block') : undefined;
  const sources: (Source | undefined)[] = [];
  if (body)
    walk(body, (each) => {
      if (each.kind !== 'assign' && each.kind !== 'valueSpec') return;
      const [targets, values] = each.kind === 'assign' ? [each.left, each.right] : [each.names, each.values];
      const index = targets.findIndex((target) => isVariable(checker, target, variable));
      if (index >= 0 && values.length > 0) sources.push(sourceAmong(at, values, index));
    });
  return sources.every((each) => each !== undefined) ? sources : [];
}

function resultsOf(context: FileContext, func: FuncDecl, index: number): Source[] {
  const body = withinLimits(() => func.body);
  const sources = (body ? returnsOf(body) : []).map(({ results }) => sourceAmong(context, results, index));
  return sources.every((each) => each !== undefined) ? sources : [];
}

/** For a call through an interface, such as `listener.Accept()`: what the known types of its receiver return. */
async function resultsOfMethod(
  { result = 0, ...at }: Source,
  method: Method,
  steps: number,
): Promise<Source[]> {
  const callee = at.node.kind === 'call' ? unparen(at.node.callee) : undefined;
  if (callee?.kind !== 'selector') return [];
  const { types } = await dynamicTypesOf([{ ...at, node: callee.operand }], steps + 1);
  return types.flatMap(({ checker, type }) => {
    const found = methodNamed(checker, type, method.name, method.package)?.member;
    return isDeclared(found) ? resultsOf({ ...at, checker }, found.declaration, result) : [];
  });
}

/** One of a list of values, or one result of the call that stands for them all. */
function sourceAmong(context: FileContext, values: readonly Expr[], index: number): Source | undefined {
  const [node, result] = values.length === 1 ? [values[0], index] : [values[index], 0];
  return node && { ...context, file: fileOf(node), node, result };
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
