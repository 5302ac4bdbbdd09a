// The ways in which code makes up for a method that a wrapper hides.

import { dirname } from 'node:path';
import { encloses } from '../../base/span';
import type { Checker } from '../../semantics/checker';
import { calledFunction } from '../../semantics/expressions/callees';
import { typeOf } from '../../semantics/expressions/expressions';
import { namedTypeId, symbolIdOf } from '../../semantics/symbol-id';
import { declaredType } from '../../semantics/types/declared-types';
import { identical } from '../../semantics/types/identity';
import { isType, resolveType } from '../../semantics/types/type-expressions';
import type { Method } from '../../semantics/types/types';
import { dereference, pointerTo } from '../../semantics/types/types';
import type { Expr } from '../../syntax/ast';
import { enclosing, fileOf, rootOf, specOf, walk } from '../../syntax/walk';
import type { FileContext, NodeContext } from '../analysis';
import { commaOkTargets } from '../assertions/type-tests';
import { methodNamesOf } from '../facts/summary';
import { isAssignedToBlank, variableOf } from '../flow/variables';
import { isInTest } from '../in-test';
import { OUTSIDE_TESTS, referencesTo } from '../index/references';
import { effectiveOverrides, isVariable } from '../overrides/method-bodies';
import { methodNamed } from '../overrides/method-sets';
import { isWithinMethodOf, methodUsesOf } from '../overrides/method-uses';
import type { DeclaredStruct } from '../struct-types';
import type { MetAssertion } from './assertions';
import { assertedMethods, assertedTypes, assertionsAround, methodsLacking } from './assertions';
import { DESCRIPTIVE } from './dispensable-methods';
import type { WrappedInterface } from './wrapped-values';

type Assertion = MetAssertion['syntax'];

export function isRemedied(
  checker: Checker,
  subject: DeclaredStruct,
  wrapped: WrappedInterface,
  assertion: MetAssertion,
  hidden: readonly Method[],
): boolean {
  const { at, origin, methods } = assertion;
  const names = hidden.map(({ name }) => name);
  // A constructor that asks for the method picks another wrapper for the values that have it.
  const isVariant = assertionsAround(origin.node).some(
    (syntax) =>
      (syntax !== assertion.syntax || syntax.start < origin.node.start) &&
      asksFor(origin.checker, syntax, names),
  );
  // So does a function that is given the wrapper, unwraps it and asks the value within.
  const isCompleted = (): boolean =>
    methodNamed(checker, subject.type, 'Unwrap', undefined) !== undefined &&
    assertionsOfCallee(origin).some(
      (syntax) =>
        variableOf(origin.checker, syntax.operand)?.parent?.kind !== 'param' &&
        asksFor(origin.checker, syntax, names),
    );
  // An override that asks the value within makes the caller's choice for it.
  const choosesItself = (): boolean =>
    effectiveOverrides(checker, subject).some(({ method }) =>
      assertionsAround(method.declaration).some((syntax) => asksFor(checker, syntax, names)),
    );
  return (
    addsOneOf(checker, subject, wrapped, methods) ||
    isVariant ||
    isMadeForOneKind(origin) ||
    isCompleted() ||
    choosesItself() ||
    protectsOverride(checker, subject, hidden) ||
    isWithinMethodOf(at, subject) ||
    hasOtherWay(checker, subject, assertion)
  );
}

/** In `if _, ok := c.(Kind); ok { c = wrapper{c} }`, the author has chosen what the value within can do. */
function isMadeForOneKind({ checker, node }: NodeContext): boolean {
  return assertionsAround(node).some((syntax) => {
    const branch = syntax.parent?.parent;
    if (syntax.kind !== 'typeAssertion' || branch?.kind !== 'if' || !encloses(branch.body, node))
      return false;
    // The branch of `!ok` is for all other kinds.
    const ok = commaOkTargets(syntax)?.[1];
    const { condition } = branch;
    const isConjunction = condition?.kind === 'binary' && condition.operators.every((each) => each === '&&');
    const first = isConjunction ? condition.operands[0] : condition;
    if (!ok || !first || !isVariable(checker, first, variableOf(checker, ok))) return false;
    const asked = variableOf(checker, syntax.operand);
    let isWrapped = false;
    walk(node, (each) => {
      isWrapped ||= each.kind === 'ident' && isVariable(checker, each, asked);
    });
    return isWrapped;
  });
}

/** Whether an assertion is to an interface or a concrete type that has one of these methods. */
function asksFor(checker: Checker, syntax: Assertion, names: readonly string[]): boolean {
  return assertedTypes(syntax).some(
    (written) =>
      isType(checker, written) &&
      methodNamesOf(checker, resolveType(checker, written)).some((name) => names.includes(name)),
  );
}

/** Whether each function that puts the wrapper into an interface asks for all these methods, and builds a value with them. */
export async function isPutBack(
  context: FileContext,
  subject: DeclaredStruct,
  names: readonly string[],
): Promise<boolean> {
  const conversions = (await methodUsesOf(context, subject)).filter(
    ({ kind, at }) => kind === 'conversion' && !isInTest(at.node) && !isAssignedToBlank(at.node as Expr),
  );
  const putsBack = ({ checker, node }: NodeContext, name: string): boolean => {
    if (!assertionsAround(node).some((syntax) => asksFor(checker, syntax, [name]))) return false;
    let isBuilt = false;
    walk(rootOf(node), (each) => {
      isBuilt ||=
        each.kind === 'compositeLit' && methodNamesOf(checker, typeOf(checker, each)).includes(name);
    });
    return isBuilt;
  };
  return conversions.length > 0 && conversions.every(({ at }) => names.every((name) => putsBack(at, name)));
}

/** Whether a struct embeds the wrapper and adds the methods, and so is its variant for the values that have them. */
export async function hasRicherVariant(
  context: FileContext,
  { syntax }: DeclaredStruct,
  names: readonly string[],
): Promise<boolean> {
  const references = syntax.kind === 'typeSpec' ? await referencesTo(context, syntax, OUTSIDE_TESTS) : [];
  return references.some(({ checker, node }) => {
    const field = enclosing(node, 'fieldDecl');
    const struct = field?.names.length === 0 ? field.parent : undefined;
    if (struct?.kind !== 'structType' || dirname(fileOf(struct).path) !== dirname(context.file.path))
      return false;
    const spec = specOf(struct);
    const methods = methodNamesOf(checker, spec ? declaredType(checker, spec) : resolveType(checker, struct));
    return names.every((name) => methods.includes(name));
  });
}

/** Whether the wrapper has one of these methods, and not from the interface. */
export function addsOneOf(
  checker: Checker,
  { type }: DeclaredStruct,
  wrapped: WrappedInterface,
  methods: readonly Method[],
): boolean {
  return methods.some(
    (method) =>
      !DESCRIPTIVE.test(method.name) &&
      !methodNamed(checker, wrapped.type, method.name, method.package) &&
      methodsLacking(checker, pointerTo(type), [method]).length === 0,
  );
}

/** The assertions of the function to which an expression is passed. */
function assertionsOfCallee({ checker, node: { parent } }: NodeContext): Assertion[] {
  const callee = parent?.kind === 'call' ? calledFunction(checker, parent) : undefined;
  return callee ? assertionsAround(callee) : [];
}

/** A caller that found `ReadDir` or `ExecContext` would get its data without the wrapper's `Readdir` or `Exec`. */
function protectsOverride(checker: Checker, subject: DeclaredStruct, hidden: readonly Method[]): boolean {
  const overridden = effectiveOverrides(checker, subject).map(({ method }) => method.name.toLowerCase());
  if (overridden.includes('read') && hidden.some(({ name }) => name === 'SyscallConn')) return true;
  return hidden.some(
    (method) =>
      method.type().results.length > 1 &&
      overridden.some((name) => method.name.toLowerCase().startsWith(name)),
  );
}

/** Whether the asking function also asks for something that the wrapper is: its type, `Unwrap`, or an alternative. */
export function hasOtherWay(
  checker: Checker,
  subject: DeclaredStruct,
  { at, syntax }: MetAssertion,
): boolean {
  const id = symbolIdOf(checker, subject.syntax);
  // In `unwrap(x).(I)`, the function that is called may take the wrapper off.
  const opener = syntax.operand.kind === 'call' ? calledFunction(at.checker, syntax.operand) : undefined;
  return [...assertionsAround(syntax), ...(opener ? assertionsAround(opener) : [])].some((other) =>
    assertedTypes(other).some((written) => {
      if (written === at.node || !isType(at.checker, written)) return false;
      if (namedTypeId(dereference(resolveType(at.checker, written))) === id) return true;
      const methods = assertedMethods(at.checker, written);
      if (methods.length === 0 || methodsLacking(checker, pointerTo(subject.type), methods).length > 0)
        return false;
      const operand = typeOf(at.checker, other.operand);
      const unwraps = methods.some((method) => {
        const { params, results } = method.type();
        return params.length === 0 && results.some((result) => identical(at.checker, result.type(), operand));
      });
      const addsMethod = methodsLacking(at.checker, operand, methods).length > 0;
      return other === syntax || unwraps || (addsMethod && isFallback(at.checker, syntax, other));
    }),
  );
}

/** Whether `other` asks the same variable in place of `syntax`, whose branch ends with a `return`. */
function isFallback(checker: Checker, syntax: Assertion, other: Assertion): boolean {
  const branch = syntax.parent?.parent;
  return (
    branch?.kind === 'if' &&
    other.start > branch.body.end &&
    branch.body.statements.at(-1)?.kind === 'return' &&
    isVariable(checker, other.operand, variableOf(checker, syntax.operand))
  );
}
