// The three ways to ask what an interface holds: an assertion, a type switch and `errors.As`.

import { remember } from '../../base/collections';
import { withinLimits } from '../../base/limits';
import { encloses } from '../../base/span';
import type { Checker } from '../../semantics/checker';
import { calledName } from '../../semantics/expressions/callees';
import { typeOf } from '../../semantics/expressions/expressions';
import { embeddingLevels, firstPathTo } from '../../semantics/members/embedding';
import { underlying } from '../../semantics/types/declared-types';
import { identical, isKnown } from '../../semantics/types/identity';
import { isType, resolveType } from '../../semantics/types/type-expressions';
import type { Field, Type } from '../../semantics/types/types';
import { dereference } from '../../semantics/types/types';
import type { Call, Expr, Ident, Node, TypeAssertion, TypeSpec, TypeSwitch } from '../../syntax/ast';
import { noteBodyRead } from '../../syntax/body-reads';
import type { Declaration } from '../../syntax/declaration';
import { rootOf, someNode, unparen, walk } from '../../syntax/walk';
import type { FileContext } from '../analysis';
import { matchesType } from '../dynamic-types';
import { calleeOfCall } from '../facts/call-targets';
import { declarationsUsing, isDeclaredBy } from '../fields/constructions';
import { flowOf } from '../flow/function-flow';
import { assignedTo, consumerOf, functionAround, variableOf } from '../flow/variables';
import type { WordPrefilter } from '../index/identifiers';
import { siteKey, siteOf } from '../site';

export interface TypeTest {
  readonly node: TypeAssertion | TypeSwitch | Call;
  readonly operand: Expr;
  readonly asked: readonly AskedType[];
}

export interface AskedType {
  /** The type as it is written, or the target of `errors.As`. */
  readonly written: Expr;
  readonly type: Type;
}

export const ERRORS_AS: ReadonlySet<string> = new Set(['errors.As', 'errors.AsType']);

/** `errors.As` names its type elsewhere, and a `case` lists several. */
const NAMES_TYPES_APART = /\bAs(Type)?\b|\(\s*type\s*\)/;

/** One declaration may have a word thousands of times. */
const namesTypesApart: WeakMap<Declaration, boolean> = new WeakMap();

/** `.(*pkg.` and the like, up to the name of the type. */
const AFTER_ASSERTION = /(?<=\.\s*\([\s(*]*(?:[^\s.()]+\.)?)/y;

/** Passes the words that may be the type of one of the three. */
export const mayHoldTypeTest: WordPrefilter = ({ file }, declaration, word): boolean => {
  const { start, end } = declaration;
  noteBodyRead(declaration);
  AFTER_ASSERTION.lastIndex = word.start;
  return (
    AFTER_ASSERTION.test(file.text) ||
    remember(namesTypesApart, declaration, () => NAMES_TYPES_APART.test(file.text.slice(start, end)))
  );
};

export function typeTestAt(checker: Checker, node: Node | undefined): TypeTest | undefined {
  const ask = (types: readonly Expr[]): AskedType[] =>
    types
      .filter((each) => isType(checker, each))
      .map((written) => ({ written, type: resolveType(checker, written) }));
  if (node?.kind === 'typeAssertion') return { node, operand: node.operand, asked: ask([node.type]) };
  if (node?.kind === 'typeSwitch')
    return { node, operand: node.operand, asked: ask(node.clauses.flatMap(({ cases }) => cases)) };
  if (node?.kind !== 'call' || !calledName(node).startsWith('As')) return undefined;
  const [operand, target] = node.args;
  if (!operand || !ERRORS_AS.has(calleeOfCall(checker, node).id ?? '')) return undefined;
  if (!target) return { node, operand, asked: ask(node.callee.kind === 'index' ? node.callee.indices : []) };
  return { node, operand, asked: [{ written: target, type: dereference(typeOf(checker, target)) }] };
}

/** All the tests in a top-level declaration. */
export function typeTestsIn(checker: Checker, declaration: Node): TypeTest[] {
  const tests: TypeTest[] = [];
  withinLimits(() =>
    walk(declaration, (node) => {
      const test = typeTestAt(checker, node);
      if (test) tests.push(test);
    }),
  );
  return tests;
}

/** Whether this test, or another of the same operand in its function, has a branch for the type, or reflection sees to it. */
export function providesFor(checker: Checker, test: TypeTest, held: Type): boolean {
  const variable = variableOf(checker, unparen(test.operand));
  const isSameOperand = ({ operand }: TypeTest): boolean =>
    operand === test.operand ||
    (variable
      ? variableOf(checker, unparen(operand)) === variable
      : identical(checker, typeOf(checker, operand), typeOf(checker, test.operand)));
  if (variable ? isGivenToReflect(checker, variable) : isInWalkOverFields(checker, test)) return true;
  return typeTestsIn(checker, rootOf(test.node))
    .filter(isSameOperand)
    .some(({ asked }) => asked.some(({ type }) => matchesType(checker, held, type)));
}

/** Code that takes a value apart by reflection can find what it embeds. */
function isGivenToReflect(checker: Checker, variable: Ident): boolean {
  const func = functionAround(variable);
  return ((func && flowOf(checker, func))?.mentionsOf(variable) ?? []).some(({ name }) => {
    const call = consumerOf(name);
    return call?.kind === 'call' && calleeOfCall(checker, call).id === 'reflect.ValueOf';
  });
}

/** A function that asks a reflected value, and goes on to its fields, meets the embedded one too. */
function isInWalkOverFields(checker: Checker, { operand }: TypeTest): boolean {
  const calls = (node: Node, id: string): boolean =>
    node.kind === 'call' && calleeOfCall(checker, node).id === id;
  return (
    calls(unparen(operand), 'reflect.Value.Interface') &&
    someNode(rootOf(operand), (node) => calls(node, 'reflect.Value.Field'))
  );
}

/** The two targets of `v, ok := x.(T)`. Without them, an assertion that fails panics. */
export function commaOkTargets(assertion: TypeAssertion): readonly Expr[] | undefined {
  const consumer = consumerOf(assertion);
  if (consumer?.kind === 'assign')
    return consumer.left.length > consumer.right.length ? consumer.left : undefined;
  return consumer?.kind === 'valueSpec' && consumer.names.length > consumer.values.length
    ? consumer.names
    : undefined;
}

export function panicsOnFailure({ node }: TypeTest): boolean {
  return node.kind === 'typeAssertion' && !commaOkTargets(node);
}

/** The mentions of what the test gives for one of its types. Nothing where they are not known. */
export function usesOfResult(checker: Checker, { node }: TypeTest, written: Expr): Expr[] | undefined {
  if (node.kind === 'call') return undefined;
  const target = node.kind === 'typeSwitch' ? node.binding : assignedTo(node);
  if (!target) return node.kind === 'typeSwitch' ? [] : [node];
  if (target.kind !== 'ident') return undefined;
  if (target.name === '_') return [];
  const func = functionAround(node);
  const isDeclared =
    node.kind === 'typeSwitch' ||
    (target.parent?.kind === 'assign' && variableOf(checker, target) === target);
  const scope = node.kind === 'typeSwitch' ? (written.parent ?? node) : func;
  const mentions = func && isDeclared ? flowOf(checker, func)?.mentionsOf(target) : undefined;
  return mentions
    ?.map(({ name }) => name)
    .filter((name) => name !== target && scope && encloses(scope, name));
}

export function isConcrete(checker: Checker, type: Type): boolean {
  const { kind } = underlying(checker, type);
  return kind !== 'interface' && kind !== 'typeParam' && kind !== 'unknown' && isKnown(checker, type);
}

/** The path to the field of `held` that is a `wanted`, give or take a pointer. */
export function embeddingOf(checker: Checker, held: Type, wanted: Type): Field[] | undefined {
  const [outer, inner] = [dereference(held), dereference(wanted)];
  // Two instances of one generic type can turn out to be the same.
  if (outer.kind === 'named' && inner.kind === 'named' && outer.symbol === inner.symbol) return undefined;
  for (const { embeddings } of embeddingLevels(checker, outer)) {
    const found = embeddings.find(({ type, depth }) => depth > 0 && identical(checker, type, inner));
    if (found) return firstPathTo(found);
  }
  return undefined;
}

/** The import paths of the packages that test for a type, outside their own tests. */
export async function packagesAskingFor({ analysis }: FileContext, spec: TypeSpec): Promise<Set<string>> {
  const site = siteOf(spec);
  const asks = ({ asked }: TypeTest): boolean =>
    asked.some(({ type }) => isDeclaredBy(dereference(type), spec));
  const paths = await analysis.fact(site.path, `packages asking for ${siteKey(site)}`, async (context) => {
    const declarations = await declarationsUsing(context, [spec], mayHoldTypeTest);
    return declarations
      .filter(({ context: { checker }, declaration }) => typeTestsIn(checker, declaration).some(asks))
      .map(({ context: { checker }, declaration }) => checker.packageOf(declaration).importPath);
  });
  return new Set(paths);
}
