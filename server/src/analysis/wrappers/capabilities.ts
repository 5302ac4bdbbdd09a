// The optional methods that a wrapper hides: an embedded interface promotes only those that it lists.

import { dirname } from 'node:path';
import { remember } from '../../base/collections';
import { withinLimits } from '../../base/limits';
import type { Checker } from '../../semantics/checker';
import { calledFunction } from '../../semantics/expressions/callees';
import { typeOf } from '../../semantics/expressions/expressions';
import { embeddingLevels, firstPathTo } from '../../semantics/members/embedding';
import { perChecker } from '../../semantics/per-checker';
import { namedTypeId, symbolIdOf } from '../../semantics/symbol-id';
import { identical } from '../../semantics/types/identity';
import { isType, resolveType } from '../../semantics/types/type-expressions';
import type { Field, Method, Type } from '../../semantics/types/types';
import { dereference, isExported, pointerTo } from '../../semantics/types/types';
import { ERROR } from '../../semantics/types/universe';
import type { FuncDecl } from '../../syntax/ast';
import { docComment } from '../../syntax/comments';
import { enclosing, walk } from '../../syntax/walk';
import type { FileContext, NodeContext } from '../analysis';
import { methodNamesOf } from '../facts/summary';
import { variableOf } from '../flow/variables';
import { isSelectedMember } from '../index/identifiers';
import { areImportedTogether, areNeighbours, canShareProgram } from '../index/import-graph';
import {
  declarationKey,
  eachReferenceTo,
  identifiersNamed,
  isInProject,
  OUTSIDE_TESTS,
  refersTo,
} from '../index/references';
import { effectiveOverrides, isVariable } from '../overrides/method-bodies';
import { implementsInterface, methodNamed, methodsOfInterface, ownMethods } from '../overrides/method-sets';
import { conversionTarget, isWithinMethodOf } from '../overrides/method-uses';
import { servesTests } from '../overrides/test-support';
import type { DeclaredStruct, StructDeclaration } from '../struct-types';
import type { MetAssertion } from './assertions';
import {
  assertedMethods,
  assertedTypes,
  assertionsAround,
  assertionsMetBy,
  isTelling,
  methodsLacking,
} from './assertions';
import { providerWithin } from './providers';
import { holdsResponseBack, opaqueWriterOf, partialWriterOf } from './response-writers';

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
  /** Whether the wrapper is followed to the assertion, or is a middleware's writer and a handler nearby asks. */
  readonly isSure: boolean;
}

/** By the contracts of `io` and `io/fs`, a caller that misses one of these gets the same result another way. */
const FAST_PATH =
  /^(ReadFrom|WriteTo|Write(String|Byte|Rune)|(Unr|R)ead(Byte|Rune)|ReadFile|Glob|Sub|Len|Peek|Discard)$/;

/** Printers ask every value for these. */
const DESCRIPTIVE = /^((Go)?String|Format|Error|LogValue)$/;

/** An assertion for more methods than this picks out another kind of value, and asks for no optional method. */
const MOST_UNSURE_METHODS = 3;

/** The embedded interfaces for which the struct can stand in. One behind a struct of its package is that one's. */
function wrappedInterfaces(checker: Checker, subject: DeclaredStruct): WrappedInterface[] {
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
  if (servesTests(checker, subject.syntax) || subject.isDerived || hidesOnPurpose(checker, subject))
    return [];
  const interfaces = wrappedInterfaces(checker, subject).filter(
    ({ type }) => !identical(checker, type, ERROR),
  );
  if (interfaces.length === 0 || holdsResponseBack(checker, subject)) return [];
  const lost: LostCapability[] = [];
  const reported = new Map<string, boolean>();
  const assertions = await assertionsMetBy(context, subject);
  const isConsidered = assertions.some(({ methods }) =>
    interfaces.some((each) => addsOneOf(checker, subject, each, methods)),
  );
  const pkg = checker.packageOf(subject.syntax);
  const writerHides = partialWriterOf(checker, subject)?.hidden ?? [];
  const isOpaque = opaqueWriterOf(checker, subject) !== undefined;
  for (const assertion of assertions) {
    const hidden = methodsLacking(checker, pointerTo(subject.type), assertion.methods);
    if (hidden.every((method) => reported.get(method.name) || isDispensable(method, assertion))) continue;
    // Another package's unexported method cannot be declared here.
    if (!hidden.every((method) => isExported(method.name) || method.package?.identity === pkg.identity))
      continue;
    const { at, origin, link } = assertion;
    const usual = isOpaque || !isForwarding(assertion) ? writerHides : [];
    const isUsual = hidden.every(({ name }) => usual.includes(name));
    if (link !== 'traced' && !isUsual) {
      if (hidden.length > MOST_UNSURE_METHODS || hidden.every(({ name }) => reported.has(name))) continue;
      // An author who has forwarded some optional methods has looked at what is asked.
      if (isConsidered || (isForwarding(assertion) && isInProject(context, dirname(at.file.path)))) continue;
      // A struct without methods is a record, which seldom travels in place of the value within.
      if (ownMethods(checker, subject.type).length === 0) continue;
    }
    if (!fitsOperand(checker, subject, assertion)) continue;
    const wrapped = interfaces.find(({ type }) => standsFor(checker, type, assertion));
    if (!wrapped || isHandled(checker, subject, wrapped, assertion, hidden)) continue;
    // Contexts are wrapped all the time, so an assertion on one is meant for the outermost.
    if (link !== 'traced' && namedTypeId(wrapped.type) === 'context.Context') continue;
    const askers = link === 'traced' ? [at] : await askersOf(context, subject, wrapped, assertion);
    const provider = askers.length > 0 && (await providerWithin(context, wrapped, assertion, hidden));
    if (!provider) continue;
    const isSure =
      link === 'traced'
        ? hidden.length <= MOST_UNSURE_METHODS && (provider === 'seen' || isTelling(context, wrapped.type))
        : isUsual && isPassedToNext(origin) && askers.some((asker) => areNeighbours(origin, asker));
    if (!isSure && hidden.every(({ name }) => reported.has(name))) continue;
    lost.push({ wrapped, assertion, hidden, isSure });
    for (const { name } of hidden) reported.set(name, isSure || reported.get(name) === true);
  }
  return lost;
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
  // The standard library closes a reader only if it is given a closer. Otherwise whoever opened it does.
  if (isStandard && name === 'Close') return true;
  return (
    ((isStandard || takesAnything) && DESCRIPTIVE.test(name)) ||
    isDeprecated(assertion) ||
    isShortcut(method, assertion)
  );
}

function isDeprecated({ at: { checker, node } }: MetAssertion): boolean {
  const type = resolveType(checker, node);
  const spec = type.kind === 'named' ? type.symbol.spec : undefined;
  return spec !== undefined && /^\s*Deprecated:/m.test(docComment(spec));
}

/** `if s, ok := x.(Sizer); ok { return s.Size() }`, before code that works the answer out from the methods of `x`. */
function isShortcut(method: Method, { at: { checker }, syntax }: MetAssertion): boolean {
  const { params, results } = method.type();
  // Elsewhere, the fallback of a method that does some work may do less. `io/fs` promises the same result.
  const isSame = checker.packageOf(syntax).importPath === 'io/fs';
  const answers = results.filter((each) => !identical(checker, each.type(), ERROR));
  const branch = syntax.parent?.parent;
  if (!isSame && (params.length > 0 || answers.length !== 1)) return false;
  if (branch?.kind !== 'if' || branch.body.statements.at(-1)?.kind !== 'return' || !branch.parent)
    return false;
  // In `unwrap(x).(Sizer)`, it is still `x` that is asked.
  const [asked] = syntax.operand.kind === 'call' ? syntax.operand.args : [syntax.operand];
  const operand = asked && variableOf(checker, asked);
  let selections = 0;
  walk(branch.parent, (node) => {
    if (
      node.kind === 'selector' &&
      node.start > branch.body.end &&
      isVariable(checker, node.operand, operand)
    )
      selections++;
  });
  // Where the answer can fail, a single selection may only serve the message of that failure.
  return selections >= (isSame ? 1 : results.length);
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
  const asksForHidden = (asker: Checker, syntax: MetAssertion['syntax']): boolean =>
    assertedTypes(syntax).some((written) => assertedMethods(asker, written).some(isHidden));
  // A constructor that asks for the method picks another wrapper for the values that have it.
  const isVariant = assertionsAround(origin.node).some(
    (syntax) =>
      (syntax !== assertion.syntax || syntax.start < origin.node.start) &&
      asksForHidden(origin.checker, syntax),
  );
  // So does a function that is given the wrapper, unwraps it and asks the value within.
  const isCompleted = (): boolean =>
    methodNamed(checker, subject.type, 'Unwrap', undefined) !== undefined &&
    assertionsOfCallee(origin).some(
      (syntax) =>
        variableOf(origin.checker, syntax.operand)?.parent?.kind !== 'param' &&
        asksForHidden(origin.checker, syntax),
    );
  // An override that asks the value within makes the caller's choice for it.
  const choosesItself = (): boolean =>
    effectiveOverrides(checker, subject).some(({ method }) =>
      assertionsAround(method.declaration).some((syntax) => asksForHidden(checker, syntax)),
    );
  return (
    addsOneOf(checker, subject, wrapped, methods) ||
    isVariant ||
    isCompleted() ||
    choosesItself() ||
    protectsOverride(checker, subject, hidden) ||
    isWithinMethodOf(at, subject) ||
    hasOtherWay(checker, subject, assertion)
  );
}

/** Whether a value goes to a handler that is a parameter, as in `next.ServeHTTP(w, r)` or `next(w, r)`, and so to any. */
function isPassedToNext({ checker, node: { parent } }: NodeContext): boolean {
  if (parent?.kind !== 'call') return false;
  const { callee } = parent;
  return variableOf(checker, callee.kind === 'selector' ? callee.operand : callee)?.parent?.kind === 'param';
}

/** The assertions of the function to which an expression is passed. */
function assertionsOfCallee({ checker, node: { parent } }: NodeContext): MetAssertion['syntax'][] {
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

/** The places that may make an assertion run on a wrapper which was not followed to it. */
async function askersOf(
  context: FileContext,
  subject: DeclaredStruct,
  { type }: WrappedInterface,
  assertion: MetAssertion,
): Promise<NodeContext[]> {
  const { at, origin } = assertion;
  const func = enclosing(at.node, 'funcDecl');
  let places: NodeContext[] = [at];
  if (func && isInProject(context, dirname(at.file.path))) {
    if (!func.receiver && !areNeighbours(origin, at) && !(await isCalled(at, func))) return [];
  } else if (func && isForwarding(assertion)) {
    // A dependency's method, such as `ResponseController.Flush`, asks for whoever calls it.
    const named = await identifiersNamed(context, func.name.name, context.checker.packageOf(subject.syntax), {
      skipsTests: true,
      prefilter: isSelectedMember,
    });
    const isCall = refersTo(declarationKey(at.checker, func.name));
    places = named.filter(
      (caller) =>
        enclosing(caller.node, 'funcDecl')?.name.name !== func.name.name &&
        withinLimits(() => isCall(caller.checker, caller.node)),
    );
  }
  const askers: NodeContext[] = [];
  // A large project has many unrelated uses of `net.Conn` and its like.
  const isCommon =
    assertion.link === 'type' && type.kind === 'named' && type.symbol.package?.origin === 'standard';
  for (const place of places) {
    const isFar = isCommon && isInProject(context, dirname(place.file.path)) && !areNeighbours(origin, place);
    if (isFar && !(await areImportedTogether(origin, place))) continue;
    if (await canShareProgram(origin, place)) askers.push(place);
  }
  return askers;
}

async function isCalled(context: FileContext, func: FuncDecl): Promise<boolean> {
  if (func.name.name === 'main' || func.name.name === 'init') return true;
  for await (const _ of eachReferenceTo(context, func, OUTSIDE_TESTS)) return true;
  return false;
}

/** Another wrapper's `Flush` asks for `Flush` only to pass the call on. */
function isForwarding({ at, methods }: MetAssertion): boolean {
  const func = enclosing(at.node, 'funcDecl');
  return func?.receiver !== undefined && methods.some(({ name }) => name === func.name.name);
}
