// The promoted fields that code sets on a copy of a struct, behind a pointer that the copy shares.

import type { Checker } from '../../semantics/checker';
import { calledFunction, calledName } from '../../semantics/expressions/callees';
import { typeOf } from '../../semantics/expressions/expressions';
import { selectorAccess } from '../../semantics/expressions/selections';
import { typeOfVariable } from '../../semantics/expressions/variables';
import { isSameMember, startsWith } from '../../semantics/members/paths';
import type { Field } from '../../semantics/types/types';
import type { Call, CompositeLit, Expr, Ident } from '../../syntax/ast';
import { rootOf, unparen, withoutOperator } from '../../syntax/walk';
import { consumerOf, functionAround, initializerOf, returnsOf, variableOf } from '../flow/variables';
import { isInTest } from '../in-test';
import { elementFor } from './constructions';
import type { FieldAccess } from './field-accesses';
import { FieldAccesses } from './field-accesses';
import { assignedValue } from './field-uses';
import { nilablePaths } from './nilable-paths';

export interface SharedWrite {
  /** To the embedded pointer. */
  readonly path: readonly Field[];
  readonly field: Field;
  readonly write: Expr;
  /** Set where the pointer comes from a package's variable, and not from another value. */
  readonly global: Ident | undefined;
}

/** Picks the calls worth a look. What the function returns decides. */
const COPYING_NAME = /^(shallow)?(clone|copy|dup)/i;

/** For the name that declares a local variable or a receiver, or the `copy` of `*copy = *original`. */
export function sharedWrites(checker: Checker, name: Ident): SharedWrite[] {
  return sharedPointers(checker, name, true).flatMap(({ path, accesses, global, isBuilt }) => {
    // A value that is built around the pointer and then put to work shares it on purpose.
    const isSetUp = ({ expr }: FieldAccess): boolean =>
      !isBuilt || rootOf(expr) === rootOf(name) || isReturned(checker, name);
    const write = accesses.find((access) => isPlainSetting(checker, access, accesses) && isSetUp(access));
    const field = write?.beyond.at(-1);
    return write && field ? [{ path, field, write: write.expr, global }] : [];
  });
}

interface SharedPointer extends Pick<SharedWrite, 'path' | 'global'> {
  readonly accesses: readonly FieldAccess[];
  /** Whether a literal takes the pointer from another value, which is not copied whole. */
  readonly isBuilt: boolean;
}

function sharedPointers(checker: Checker, name: Ident, followsCalls: boolean): SharedPointer[] {
  const overwritten = name.parent?.kind === 'unary' ? name.parent : undefined;
  const variable = overwritten ? variableOf(checker, name) : name;
  if (!variable || (overwritten && variable.parent?.kind === 'param')) return [];
  const func = functionAround(variable);
  const initializer = overwritten ? assignedValue(overwritten) : initializerOf(variable);
  const value = initializer && unparen(initializer);
  const made = value?.kind === 'unary' && value.operator === '&' ? value.operand : value;
  const isReceiver = variable.parent?.kind === 'param';
  const isDereference = value?.kind === 'unary' && value.operator === '*';
  const isNamed = value?.kind === 'ident';
  const call =
    followsCalls && value?.kind === 'call' && COPYING_NAME.test(calledName(value)) ? value : undefined;
  if (
    !func ||
    !(isReceiver || isDereference || isNamed || call || made?.kind === 'compositeLit') ||
    variable.name === '_'
  )
    return [];
  const type = typeOfVariable(checker, variable, undefined);
  const isPassedByValue = isReceiver || isNamed;
  if (isPassedByValue && (type.kind === 'pointer' || func.type.results.length === 0)) return [];
  const paths = nilablePaths(checker, type).filter(
    (path) =>
      path.at(-1)?.type().kind === 'pointer' &&
      (!call || returnsShallowCopy(checker, call, path)) &&
      (made?.kind !== 'compositeLit' || copiesPointer(checker, made, path) || globalIn(checker, made, path)),
  );
  if (paths.length === 0 || isInTest(variable) || (isPassedByValue && !isReturned(checker, variable)))
    return [];
  return paths.flatMap((path) => {
    const accesses = new FieldAccesses(checker).throughVariable(variable, path);
    const replaces = ({ kind, beyond, expr }: FieldAccess): boolean =>
      expr !== overwritten &&
      (kind === 'replacement' ||
        (kind !== 'read' && kind !== 'copy' && beyond.length === 0 && isPointer(checker, expr)));
    const global = made?.kind === 'compositeLit' ? globalIn(checker, made, path) : undefined;
    const isBuilt = made?.kind === 'compositeLit' && !global;
    return accesses.some(replaces) ? [] : [{ path, accesses, global, isBuilt }];
  });
}

function returnsShallowCopy(checker: Checker, call: Call, path: readonly Field[]): boolean {
  const body = calledFunction(checker, call)?.body;
  return (body ? returnsOf(body) : []).some(({ results: [result] }) => {
    const made = result && withoutOperator(result);
    if (made?.kind === 'compositeLit') return copiesPointer(checker, made, path);
    const copy = made && variableOf(checker, made);
    return (
      copy !== undefined && sharedPointers(checker, copy, false).some((each) => startsWith(each.path, path))
    );
  });
}

/** The package's variable from which the literal takes the pointer, such as `http.DefaultClient`. */
function globalIn(
  checker: Checker,
  literal: CompositeLit,
  [field, deeper]: readonly Field[],
): Ident | undefined {
  const element = field && !deeper ? elementFor(literal, field) : undefined;
  const variable = element && variableOf(checker, withoutOperator(element));
  return variable?.parent?.kind === 'valueSpec' && !functionAround(variable) ? variable : undefined;
}

function isPointer(checker: Checker, expr: Expr): boolean {
  return typeOf(checker, expr).kind === 'pointer';
}

/** A field that is also read, as a counter or a cache is, is state that the copies share on purpose. */
function isPlainSetting(
  checker: Checker,
  { kind, beyond, expr }: FieldAccess,
  all: readonly FieldAccess[],
): boolean {
  const [field] = beyond;
  if (kind !== 'write' || !field || expr.kind !== 'selector') return false;
  const operand = unparen(expr.operand);
  const namesPointer = operand.kind === 'selector' && isPointer(checker, operand);
  const isUpdate = all.some(
    (other) =>
      other.kind === 'read' &&
      isSameMember(field, other.beyond[0]) &&
      rootOf(other.expr) === rootOf(expr) &&
      other.expr.start < (consumerOf(expr)?.end ?? 0),
  );
  return !namesPointer && !isUpdate && beyond.slice(0, -1).every((step) => step.type().kind !== 'pointer');
}

/** Whether the literal takes the pointer from another value of its own type. */
function copiesPointer(checker: Checker, literal: CompositeLit, [field, deeper]: readonly Field[]): boolean {
  const element = field && !deeper ? elementFor(literal, field) : undefined;
  const lookup = element?.kind === 'selector' ? selectorAccess(checker, element)?.lookup : undefined;
  return lookup?.kind === 'found' && isSameMember(lookup.selection.member, field);
}

function isReturned(checker: Checker, variable: Ident): boolean {
  const body = functionAround(variable)?.body;
  const isCopy = (result: Expr): boolean => variableOf(checker, withoutOperator(result)) === variable;
  return body !== undefined && returnsOf(body).some(({ results }) => results.some(isCopy));
}
