// The optional methods that a wrapper hides: an embedded interface promotes only those that it lists.

import { dirname } from 'node:path';
import { remember } from '../../base/collections';
import { withinLimits } from '../../base/limits';
import type { Checker } from '../../semantics/checker';
import { typeOf } from '../../semantics/expressions/expressions';
import { embeddingLevels, firstPathTo } from '../../semantics/members/embedding';
import { perChecker } from '../../semantics/per-checker';
import { namedTypeId, symbolIdOf } from '../../semantics/symbol-id';
import { identical } from '../../semantics/types/identity';
import { isType, resolveType } from '../../semantics/types/type-expressions';
import type { Field, Method, Type } from '../../semantics/types/types';
import { dereference, isExported, pointerTo } from '../../semantics/types/types';
import { ERROR } from '../../semantics/types/universe';
import { enclosing, walk } from '../../syntax/walk';
import type { FileContext } from '../analysis';
import { methodNamesOf } from '../facts/summary';
import { variableOf } from '../flow/variables';
import { isInTest } from '../in-test';
import { isSelectedMember } from '../index/identifiers';
import { declarationKey, identifiersNamed, isInProject, refersTo } from '../index/references';
import { effectiveOverrides, isVariable } from '../overrides/method-bodies';
import { implementsInterface, methodNamed, methodsOfInterface, ownMethods } from '../overrides/method-sets';
import { conversionTarget, isWithinMethodOf } from '../overrides/method-uses';
import type { DeclaredStruct, StructDeclaration } from '../struct-types';
import type { MetAssertion } from './assertions';
import {
  assertedMethods,
  assertedTypes,
  assertionsAround,
  assertionsMetBy,
  methodsLacking,
} from './assertions';
import { mayHoldProvider } from './providers';
import { opaqueWriterOf, partialWriterOf } from './response-writers';

export interface WrappedInterface {
  /** Ends with the embedded interface. */
  readonly path: readonly Field[];
  readonly type: Type;
}

export interface LostCapability {
  readonly wrapped: WrappedInterface;
  readonly assertion: MetAssertion;
  /** The asserted methods that the wrapper lacks. */
  readonly hidden: readonly Method[];
  /** Whether the wrapper is followed to the assertion, or is a response writer, which any handler may get. */
  readonly isSure: boolean;
}

/** By the contracts of `io` and `io/fs`, a caller that misses one of these gets the same result another way. */
const FAST_PATH =
  /^(ReadFrom|WriteTo|Write(String|Byte|Rune)|(Unr|R)ead(Byte|Rune)|ReadFile|Glob|Sub|Len|Peek|Discard)$/;

/** Printers ask every value for these. */
const DESCRIPTIVE = /^((Go)?String|Format|Error|LogValue)$/;

/** An assertion for more methods than this picks out another kind of value, and asks for no optional method. */
const MOST_UNSURE_METHODS = 3;

/** The folders of fakes and other test support, whose wrappers need only what their tests do. */
const TEST_SUPPORT = /\/(tests?|testing|test(util|helper)s?|fakes?|mocks?|benchmarks?)(\/|$)/;

/** The embedded interfaces for which the struct can stand in. One behind a struct of its package is that one's. */
export function wrappedInterfaces(checker: Checker, subject: DeclaredStruct): WrappedInterface[] {
  const wrapped: WrappedInterface[] = [];
  for (const { embeddings } of embeddingLevels(checker, subject.type)) {
    for (const embedding of embeddings.filter(({ depth }) => depth > 0)) {
      const { type } = embedding;
      if (!methodsOfInterface(checker, type)?.length) continue;
      const path = firstPathTo(embedding);
      const [first, second] = path;
      const isAnothers =
        first && second && path.slice(1).some((field) => field.package.origin === 'workspace');
      if (!isAnothers && implementsInterface(checker, pointerTo(subject.type), type))
        wrapped.push({ path, type });
    }
  }
  return wrapped;
}

/** A struct that adds nothing to the interfaces that it embeds is there to hide their other methods, or to pick some. */
export function hidesOnPurpose(checker: Checker, { type, struct }: DeclaredStruct): boolean {
  return struct.fields.every((field) => field.embedded) && ownMethods(checker, type).length === 0;
}

export function lostCapabilitiesOf(
  context: FileContext,
  subject: DeclaredStruct,
): Promise<readonly LostCapability[]> {
  return remember(known(context.checker), subject.syntax, () => findLostCapabilities(context, subject));
}

const known: (checker: Checker) => WeakMap<StructDeclaration, Promise<LostCapability[]>> = perChecker(
  () => new WeakMap(),
);

async function findLostCapabilities(
  context: FileContext,
  subject: DeclaredStruct,
): Promise<LostCapability[]> {
  const { checker } = context;
  if (servesTests(checker, subject) || subject.isDerived || hidesOnPurpose(checker, subject)) return [];
  const interfaces = wrappedInterfaces(checker, subject).filter(
    ({ type }) => !identical(checker, type, ERROR),
  );
  if (interfaces.length === 0) return [];
  const lost: LostCapability[] = [];
  const reported = new Set<string>();
  const assertions = await assertionsMetBy(context, subject);
  const isConsidered = assertions.some(({ methods }) =>
    interfaces.some((each) => addsOneOf(checker, subject, each, methods)),
  );
  const pkg = checker.packageOf(subject.syntax);
  const writerHides = partialWriterOf(checker, subject)?.hidden ?? [];
  const isOpaque = opaqueWriterOf(checker, subject) !== undefined;
  for (const assertion of assertions) {
    const hidden = methodsLacking(checker, pointerTo(subject.type), assertion.methods);
    if (hidden.every((method) => reported.has(method.name) || isDispensable(method, assertion))) continue;
    // Another package's unexported method cannot be declared here.
    if (!hidden.every((method) => isExported(method.name) || method.package?.identity === pkg.identity))
      continue;
    const usual = isOpaque || !isForwarding(assertion) ? writerHides : [];
    const isSure = assertion.link === 'traced' || hidden.every(({ name }) => usual.includes(name));
    if (!isSure && hidden.length > MOST_UNSURE_METHODS) continue;
    // An author who has forwarded some optional methods has looked at what is asked.
    if (
      !isSure &&
      (isConsidered || (isForwarding(assertion) && isInProject(context, dirname(assertion.at.file.path))))
    )
      continue;
    if (!fitsOperand(checker, subject, assertion)) continue;
    const wrapped = interfaces.find(({ type }) => standsFor(checker, type, assertion));
    if (!wrapped || isHandled(checker, subject, wrapped, assertion, hidden)) continue;
    if (!(await mayHoldProvider(context, wrapped, assertion, hidden))) continue;
    if (!(await isAsked(context, subject, assertion))) continue;
    lost.push({ wrapped, assertion, hidden, isSure });
    for (const { name } of hidden) reported.add(name);
  }
  return lost;
}

function servesTests(checker: Checker, { syntax }: DeclaredStruct): boolean {
  // The first elements are the host and the owner, or a module's whole name.
  const folder = checker.packageOf(syntax).importPath.split('/').slice(2).join('/');
  return isInTest(syntax) || TEST_SUPPORT.test(`/${folder}`);
}

/** Whether the wrapper has one of these methods, and not from the interface. */
function addsOneOf(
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

function isDispensable(method: Method, assertion: MetAssertion): boolean {
  const { at, syntax, link } = assertion;
  const { name } = method;
  if (FAST_PATH.test(name) || name === 'Unwrap' || name === 'FlushError') return true;
  // An unexported method mostly marks one of the package's own wrappers.
  if (!isExported(name) && link !== 'traced') return true;
  const takesAnything = methodNamesOf(at.checker, typeOf(at.checker, syntax.operand)).length === 0;
  const isStandard = at.checker.packageOf(at.node).origin === 'standard';
  return ((isStandard || takesAnything) && DESCRIPTIVE.test(name)) || isShortcut(method, assertion);
}

/** `if s, ok := x.(Sizer); ok { return s.Size() }`, before code that works the answer out from the methods of `x`. */
function isShortcut(method: Method, { at: { checker }, syntax }: MetAssertion): boolean {
  const { params, results } = method.type();
  const isQuery =
    params.length === 0 &&
    results.length === 1 &&
    !results.some((each) => identical(checker, each.type(), ERROR));
  const branch = syntax.parent?.parent;
  const operand = variableOf(checker, syntax.operand);
  if (!isQuery || branch?.kind !== 'if' || branch.body.statements.at(-1)?.kind !== 'return' || !branch.parent)
    return false;
  let fallsBack = false;
  walk(branch.parent, (node) => {
    fallsBack ||=
      node.kind === 'selector' && node.start > branch.body.end && isVariable(checker, node.operand, operand);
  });
  return fallsBack;
}

/** A value that shares a field or a slice with the wrapper may reach assertions that the wrapper cannot. */
function fitsOperand(checker: Checker, { type }: DeclaredStruct, { at, syntax }: MetAssertion): boolean {
  const wanted = methodsOfInterface(at.checker, typeOf(at.checker, syntax.operand)) ?? [];
  return wanted.every(({ name }) => !isExported(name) || methodNamed(checker, type, name, undefined));
}

/** Whether the value within would have fitted where the wrapper is the operand. */
function standsFor(checker: Checker, wrapped: Type, { at, syntax, origin }: MetAssertion): boolean {
  const own = methodNamesOf(checker, wrapped);
  const asked = methodNamesOf(at.checker, typeOf(at.checker, syntax.operand));
  const target = asked.length === 0 ? conversionTarget(origin) : undefined;
  const names = target ? methodNamesOf(origin.checker, target) : asked;
  return names.length === 0 || names.some((name) => own.includes(name));
}

function isHandled(
  checker: Checker,
  subject: DeclaredStruct,
  wrapped: WrappedInterface,
  assertion: MetAssertion,
  hidden: readonly Method[],
): boolean {
  const { at, origin, methods } = assertion;
  const isHidden = ({ name }: Method): boolean => hidden.some((each) => each.name === name);
  const hasChosen = addsOneOf(checker, subject, wrapped, methods);
  // A constructor that asks for the method picks another wrapper for the values that have it.
  const isVariant = assertionsAround(origin.node).some(
    (syntax) =>
      (syntax !== assertion.syntax || syntax.start < origin.node.start) &&
      assertedTypes(syntax).some((written) => assertedMethods(origin.checker, written).some(isHidden)),
  );
  return (
    hasChosen ||
    isVariant ||
    protectsOverride(checker, subject, hidden) ||
    isWithinMethodOf(at, subject) ||
    hasOtherWay(checker, subject, assertion)
  );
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
  return assertionsAround(syntax).some((other) =>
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
      return other === syntax || unwraps;
    }),
  );
}

/** A dependency's method that a shared value may reach, such as `ResponseController.Flush`, counts if the project calls it. */
async function isAsked(
  context: FileContext,
  subject: DeclaredStruct,
  assertion: MetAssertion,
): Promise<boolean> {
  const { at, link } = assertion;
  const func = enclosing(at.node, 'funcDecl');
  if (link === 'traced' || !func?.receiver || isInProject(context, at.checker.packageOf(func).directory))
    return true;
  if (!isForwarding(assertion)) return true;
  const callers = await identifiersNamed(context, func.name.name, context.checker.packageOf(subject.syntax), {
    skipsTests: true,
    prefilter: isSelectedMember,
  });
  const isCall = refersTo(declarationKey(at.checker, func.name));
  return callers.some(
    (caller) =>
      enclosing(caller.node, 'funcDecl')?.name.name !== func.name.name &&
      withinLimits(() => isCall(caller.checker, caller.node)),
  );
}

/** Another wrapper's `Flush` asks for `Flush` only to pass the call on. */
function isForwarding({ at, methods }: MetAssertion): boolean {
  const func = enclosing(at.node, 'funcDecl');
  return func?.receiver !== undefined && methods.some(({ name }) => name === func.name.name);
}
