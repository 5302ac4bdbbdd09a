// A constructor that sets an embedded field under a condition or by an option, where no other code expects the nil.

import type { Checker } from '../../semantics/checker';
import { typeOf } from '../../semantics/expressions/expressions';
import { isNil } from '../../semantics/expressions/variables';
import { namesIn } from '../../semantics/scopes';
import type { Call, Expr, Node } from '../../syntax/ast';
import { enclosing, rootOf } from '../../syntax/walk';
import type { FileContext } from '../analysis';
import { fieldUsesOf } from '../fields/field-uses';
import { assignedTo, contains, functionAround } from '../flow/variables';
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
  const made = expr.parent?.kind === 'unary' ? expr.parent : expr;
  const name = expr.kind === 'ident' ? expr : assignedTo(made);
  const field = holder.path.at(-1);
  if (!field || name?.kind !== 'ident' || holder.container) return undefined;
  const type = made === expr ? holder.type : typeOf(checker, made);
  const returned = new NilTracer(checker, true)
    .variable(name, { ...holder, type }, true)
    .escapes?.find(
      (each) => each.result !== undefined && !each.holder.container && !isFailureResult(checker, each.site),
    );
  if (!returned) return undefined;
  const { setters, nilTests, initializations } = await fieldUsesOf(context, field);
  const [setting, other] = initializations.filter((each) => rootOf(each) === rootOf(expr));
  // Several settings are the branches of a choice, whose missing default may never be taken.
  if (!setting || other || setters.length + nilTests.length > 0) return undefined;
  const branch = enclosing(setting, 'if');
  return branch && !contains(branch, expr) && branch.end <= returned.site.start
    ? { setting, escape: returned, mayBeSetBy: (call) => !call?.args.some((each) => isZero(checker, each)) }
    : undefined;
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
  const returned = fate.escapes?.find(
    (each) =>
      each.result !== undefined && !each.holder.container && !isFailureResult(context.checker, each.site),
  );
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
