// The expressions that make a value with a nil embedded field.

import { withinLimits } from '../../base/limits';
import { encloses } from '../../base/span';
import type { Checker } from '../../semantics/checker';
import { calledFunction, calledName } from '../../semantics/expressions/callees';
import { builtinOf } from '../../semantics/expressions/calls';
import { typeOf } from '../../semantics/expressions/expressions';
import { isNil } from '../../semantics/expressions/variables';
import { signatureOf } from '../../semantics/members/declared-methods';
import { isSameMember } from '../../semantics/members/paths';
import { entityOf } from '../../semantics/names';
import { namedTypeId } from '../../semantics/symbol-id';
import { buildSignature, embeddedName } from '../../semantics/types/type-expressions';
import type { Type } from '../../semantics/types/types';
import type { Call, Expr, FuncDecl, Ident, Node } from '../../syntax/ast';
import { enclosing, fileOf, textOf, withOperator } from '../../syntax/walk';
import { elementFor } from '../fields/constructions';
import { nilablePaths } from '../fields/nilable-paths';
import { flowOf } from '../flow/function-flow';
import type { NilOracle } from '../flow/nil-values';
import { leavesNil } from '../flow/nil-values';
import {
  consumerOf,
  functionAround,
  initializerOf,
  parameterAt,
  returnsOf,
  variableOf,
} from '../flow/variables';
import { certainPanicsAround } from './certain-panics';
import type { Fate, NilHolder } from './fate';
import { NilTracer } from './tracer';

export interface NilOrigin {
  /** A literal, a call, or the name of a variable that is declared without a value. */
  readonly expr: Expr;
  readonly holder: NilHolder;
  /** Of a call's results, the one that has the nil. */
  readonly result: number;
  /** The decoder that has filled it already. */
  readonly decoder?: Call | undefined;
}

/** For a literal, a call of `new` or `make`, or a variable without a value. */
export function newValueOrigins(checker: Checker, expr: Expr): NilOrigin[] {
  const type = typeOf(checker, expr);
  if (expr.kind === 'call' && calledName(expr) === 'make') return zeroElementOrigins(checker, expr, type);
  if (expr.kind === 'ident' && type.kind === 'pointer') return [];
  return nilablePaths(checker, type)
    .filter((path) => expr.kind === 'ident' || leavesNil(checker, expr, path, () => false))
    .map((path) => ({ expr, holder: { type, path }, result: 0 }));
}

function zeroElementOrigins(checker: Checker, expr: Call, slice: Type): NilOrigin[] {
  const type = slice.kind === 'slice' ? slice.element : undefined;
  if (!type || type.kind === 'pointer') return [];
  return nilablePaths(checker, type).map((path) => ({
    expr,
    holder: { type, path, container: ['element'], isPlaceholder: true },
    result: 0,
  }));
}

/** `make([]T, n)`, whose elements are zero values. */
export function makesElements(call: Call): boolean {
  const [type, length] = call.args;
  return (
    type?.kind === 'sliceType' &&
    length !== undefined &&
    !(length.kind === 'basicLit' && length.text === '0') &&
    calledName(call) === 'make'
  );
}

/** For a call of a function that gets no findings of its own, and leaves a field nil in all that it returns. */
export function resultOrigins(checker: Checker, call: Call): NilOrigin[] {
  const callee = calledFunction(checker, call);
  if (!callee) return [];
  const isChecked = checker.packageOf(callee).origin === checker.packageOf(call).origin;
  if (isChecked && !fileOf(callee).header.generated) return [];
  return signatureOf(checker, callee).results.flatMap((variable, result) => {
    const type = variable.type();
    return nilablePaths(checker, type)
      .filter((path) => withinLimits(() => returnsNil(checker, callee, result, { type, path })))
      .map((path) => ({ expr: call, holder: { type, path }, result }));
  });
}

/** For a call that passes nil to a parameter which the function only stores in an embedded field of its result. */
export function nilArgumentOrigins(checker: Checker, call: Call): NilOrigin[] {
  const callee = call.args.some((each) => isNil(checker, each)) ? calledFunction(checker, call) : undefined;
  if (!callee || callee.type.results.length === 0) return [];
  const stores = (parameter: Ident | undefined): NilOrigin[] => {
    if (!parameter || !mayBeEmbeddedBy(callee, parameter)) return [];
    const [use, other] = flowOf(checker, callee)?.mentionsOf(parameter) ?? [];
    const literal = use && !other ? enclosing(use.name, 'compositeLit') : undefined;
    if (!use || !literal) return [];
    const made = withOperator(literal);
    const type = typeOf(checker, made);
    const path = nilablePaths(checker, type, 1).find(
      ([field]) => field && elementFor(literal, field) === use.name,
    );
    const fate = path && new NilTracer(checker, true).value(made, { type, path });
    const returned =
      fate && !fate.sets
        ? fate.escapes?.find(({ result, holder }) => result !== undefined && !holder.container)
        : undefined;
    return returned ? [{ expr: call, holder: returned.holder, result: returned.result ?? 0 }] : [];
  };
  return call.args.flatMap((argument, index) =>
    isNil(checker, argument) ? (withinLimits(() => stores(parameterAt(callee, index))) ?? []) : [],
  );
}

/** Spares parsing most functions that get a nil: an embedded type has a name, and an element ends at a comma or a brace. */
function mayBeEmbeddedBy(func: FuncDecl, { parent, name }: Ident): boolean {
  if (parent?.kind !== 'param' || !embeddedName(parent.type)) return false;
  return new RegExp(`[{,:/]\\s*${name}\\s*[,}/]`).test(textOf(func));
}

function returnsNil(checker: Checker, { body }: FuncDecl, result: number, holder: NilHolder): boolean {
  const values = (body ? returnsOf(body) : [])
    .map(({ results }) => results[result])
    .filter((value) => !value || !isNil(checker, value));
  const holdsNil: NilOracle = (name, path) => {
    const variable = variableOf(checker, name);
    const value = variable && initializerOf(variable);
    if (!value || !leavesNil(checker, value, path, () => false)) return false;
    const fate = new NilTracer(checker, true).variable(variable, { type: typeOf(checker, name), path });
    return !fate.sets && !fate.decoder && (fate.escapes ?? []).some(({ site }) => encloses(site, name));
  };
  return (
    values.length > 0 && values.every((value) => value && leavesNil(checker, value, holder.path, holdsNil))
  );
}

/** `return T{}, err` and `return T{}, false` give a value that is not to be used. */
export function isFailureResult(checker: Checker, value: Expr): boolean {
  const statement = consumerOf(value);
  const last = statement?.kind === 'return' ? statement.results.at(-1) : undefined;
  if (!last || encloses(last, value) || isNil(checker, last)) return false;
  const entity = entityOf(checker, last);
  if (entity?.kind === 'predeclared') return entity.name === 'false';
  // The value may be of any type that implements `error`, so the signature decides.
  const func = functionAround(last);
  const result = func && buildSignature(checker, func.type).results.at(-1);
  return result !== undefined && namedTypeId(result.type()) === 'error';
}

/** The new values that a node makes: itself, or the variables that it declares without a value. */
export function newValuesAt(checker: Checker, node: Node): readonly Expr[] {
  if (node.kind === 'valueSpec') return node.values.length === 0 && node.keyword === 'var' ? node.names : [];
  if (node.kind === 'call') return calledName(node) === 'new' && builtinOf(checker, node) ? [node] : [];
  return node.kind === 'compositeLit' ? [node] : [];
}

/** Whether the function that makes the value has a certain panic on the same field, which is reported there. */
export function hasCertainPanic(checker: Checker, { expr, holder }: NilOrigin): boolean {
  const field = holder.path.at(-1);
  return certainPanicsAround(checker, expr).some(({ hop }) => field && isSameMember(field, hop.at(-1)));
}

export function fateOfOrigin(tracer: NilTracer, { expr, holder, result, decoder }: NilOrigin): Fate {
  const fate = expr.kind === 'ident' ? tracer.variable(expr, holder) : tracer.value(expr, holder, result);
  return { ...fate, decoder: decoder ?? fate.decoder };
}
