// A constructor that sets an embedded field under a condition or by an option, where no other code expects the nil.

import { encloses } from '../../base/span';
import type { Checker } from '../../semantics/checker';
import { literalBase } from '../../semantics/expressions/composite-literals';
import { typeOf } from '../../semantics/expressions/expressions';
import { isNil } from '../../semantics/expressions/variables';
import { namesIn } from '../../semantics/scopes';
import type { Call, CompositeLit, Expr, Ident, Node } from '../../syntax/ast';
import { enclosing, rootOf, withOperator } from '../../syntax/walk';
import type { FileContext } from '../analysis';
import { elementFor } from '../fields/constructions';
import { fieldUsesOf } from '../fields/field-uses';
import { nilablePaths } from '../fields/nilable-paths';
import { flowOf } from '../flow/function-flow';
import { reachable } from '../flow/reachability';
import { assignedTo, functionAround, isAssignmentTarget, variableOf } from '../flow/variables';
import type { Escape, Fate } from './fate';
import type { NilOrigin } from './origins';
import { isFailureResult } from './origins';
import { NilTracer } from './tracer';

export interface ConditionalSetting {
  readonly setting: Node;
  /** The return that the value reaches without the field. */
  readonly escape: Escape;
  /** Whether this call of the constructor may well have the field set. */
  mayBeSetBy(call: Call | undefined): boolean;
}

export async function conditionalSetting(
  context: FileContext,
  { expr, holder }: NilOrigin,
): Promise<ConditionalSetting | undefined> {
  const { checker } = context;
  const made = withOperator(expr);
  const name = expr.kind === 'ident' ? expr : assignedTo(made);
  const field = holder.path.at(-1);
  if (!field || name?.kind !== 'ident' || holder.container) return undefined;
  const type = made === expr ? holder.type : typeOf(checker, made);
  const returned = returnIn(checker, new NilTracer(checker, true).variable(name, { ...holder, type }, true));
  if (!returned) return undefined;
  const { setters, nilTests, initializations } = await fieldUsesOf(context, field);
  const [setting, other] = initializations.filter((each) => rootOf(each) === rootOf(expr));
  // Several settings are the branches of a choice, whose missing default may never be taken.
  if (!setting || other || setters.length + nilTests.length > 0) return undefined;
  const branch = enclosing(setting, 'if');
  return branch && !encloses(branch, expr) && branch.end <= returned.site.start
    ? underCondition(checker, setting, returned)
    : undefined;
}

export interface ConditionalElement {
  readonly origin: NilOrigin;
  readonly setting: Ident;
}

/** For a literal that fills an embedded field from a variable which is set under one `if`, and never tested. */
export function conditionalElements(checker: Checker, literal: CompositeLit): ConditionalElement[] {
  if (literal.elements.length === 0) return [];
  return nilablePaths(checker, literalBase(checker, literal), 1).flatMap((path) => {
    const element = path[0] && elementFor(literal, path[0]);
    const setting = element?.kind === 'ident' ? skippableSetting(checker, element) : undefined;
    const holder = { type: typeOf(checker, literal), path };
    return setting ? [{ origin: { expr: literal, holder, result: 0 }, setting }] : [];
  });
}

function skippableSetting(checker: Checker, use: Ident): Ident | undefined {
  const variable = variableOf(checker, use);
  if (variable?.parent?.kind !== 'valueSpec' || variable.parent.values.length > 0) return undefined;
  const func = functionAround(variable);
  const flow = func && flowOf(checker, func);
  const [write, other] =
    flow?.mentionsOf(variable).filter(({ name }) => name !== variable && name !== use) ?? [];
  if (!flow || !write || other || !isAssignmentTarget(write.name)) return undefined;
  const branch = enclosing(write.name, 'if');
  if (!branch || branch.end > use.start || functionAround(write.name) !== func) return undefined;
  const target = flow.cfgNodeOf.get(use);
  const unset = reachable([flow.entry], (node) => (node === write.cfgNode ? [] : node.next));
  return target && unset.has(target) ? write.name : undefined;
}

export async function settingOfElement(
  context: FileContext,
  { expr, holder }: NilOrigin,
  setting: Ident,
): Promise<ConditionalSetting | undefined> {
  const { checker } = context;
  const field = holder.path.at(-1);
  const returned = returnIn(checker, new NilTracer(checker, true).value(expr, holder));
  if (!field || !returned) return undefined;
  const { setters, nilTests } = await fieldUsesOf(context, field);
  return setters.length + nilTests.length === 0 ? underCondition(checker, setting, returned) : undefined;
}

function underCondition(checker: Checker, setting: Node, returned: Escape): ConditionalSetting {
  return {
    setting,
    escape: returned,
    mayBeSetBy: (call) => !call?.args.some((each) => isZero(checker, each)),
  };
}

function returnIn(checker: Checker, { escapes }: Fate): Escape | undefined {
  return escapes?.find(
    ({ result, holder, site }) =>
      result !== undefined && !holder.container && !isFailureResult(checker, site),
  );
}

/** For a constructor that takes options, of which only some set the field. `fate` is the value's without them. */
export async function optionalSetting(
  context: FileContext,
  { expr, holder }: NilOrigin,
  fate: Fate,
): Promise<ConditionalSetting | undefined> {
  const func = functionAround(expr);
  const field = holder.path.at(-1);
  if (!field || func?.kind !== 'funcDecl' || !func.type.params.at(-1)?.variadic || fate.sets)
    return undefined;
  const returned = returnIn(context.checker, fate);
  const { setters, nilTests } = await fieldUsesOf(context, field);
  const [setting] = setters;
  const isOption = (setter: Node): boolean => functionAround(setter)?.parent?.kind === 'return';
  if (!returned || !setting || nilTests.length > 0 || !setters.every(isOption)) return undefined;
  const required = namesIn(func.type.params).length - 1;
  return { setting, escape: returned, mayBeSetBy: (call) => call?.args.length !== required };
}

/** An argument that turns a feature off. */
function isZero(checker: Checker, argument: Expr): boolean {
  if (argument.kind === 'basicLit') return argument.text === '""' || argument.text === '0';
  return isNil(checker, argument) || (argument.kind === 'ident' && argument.name === 'false');
}
