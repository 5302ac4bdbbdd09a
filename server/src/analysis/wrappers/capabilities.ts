// The optional methods that a wrapper hides: an embedded interface promotes only those that it lists.

import { dirname } from 'node:path';
import { remember } from '../../base/collections';
import type { Checker } from '../../semantics/checker';
import { typeOf } from '../../semantics/expressions/expressions';
import { embeddingLevels, firstPathTo } from '../../semantics/members/embedding';
import { perChecker } from '../../semantics/per-checker';
import { namedTypeId } from '../../semantics/symbol-id';
import type { Method } from '../../semantics/types/types';
import { dereference, isExported, pointerTo } from '../../semantics/types/types';
import type { Expr } from '../../syntax/ast';
import type { FileContext } from '../analysis';
import { isAmongFailingKinds } from '../assertions/factories';
import { commaOkTargets } from '../assertions/type-tests';
import { isErrorInterface } from '../dynamic-types';
import { methodNamesOf } from '../facts/summary';
import type { ValueUse } from '../facts/value-uses';
import { usesOfType } from '../facts/value-uses';
import { isInProject } from '../index/references';
import { implementsInterface, methodNamed, methodsOfInterface, ownMethods } from '../overrides/method-sets';
import { conversionTarget } from '../overrides/method-uses';
import type { DeclaredStruct, StructDeclaration } from '../struct-types';
import { structDeclarationOf } from '../struct-types';
import { servesTests } from '../test-support';
import { askersOf, isForwarding, isInOtherWrapper } from './askers';
import type { MetAssertion } from './assertions';
import { assertionsMetBy, methodsLacking } from './assertions';
import { isDispensable } from './dispensable-methods';
import type { Evidence, Strength } from './evidence';
import { MOST_UNSURE_METHODS, strengthOf } from './evidence';
import { providerWithin } from './providers';
import { addsOneOf, hasRicherVariant, isRemedied } from './remedies';
import { holdsResponseBack, opaqueWriterOf, partialWriterOf } from './response-writers';
import type { WrappedInterface } from './wrapped-values';

export interface LostCapability extends Pick<Evidence, 'wrapped' | 'assertion' | 'hidden'> {
  readonly strength: Strength;
}

const RANKS: Readonly<Record<Strength, number>> = { weak: 1, likely: 2, reached: 3, sure: 4 };

/** The embedded interfaces for which the struct can stand in. */
export function wrappedInterfaces(checker: Checker, subject: DeclaredStruct): WrappedInterface[] {
  if (subject.isDerived || servesTests(checker, subject.syntax) || hidesOnPurpose(checker, subject))
    return [];
  const wrapped: WrappedInterface[] = [];
  for (const { embeddings } of embeddingLevels(checker, subject.type)) {
    for (const embedding of embeddings.filter(({ depth }) => depth > 0)) {
      const { type } = embedding;
      if (!methodsOfInterface(checker, type)?.length) continue;
      if (implementsInterface(checker, pointerTo(subject.type), type))
        wrapped.push({ path: firstPathTo(embedding), type });
    }
  }
  return wrapped;
}

/** An interface behind another struct of the workspace is that one's, unless it serves only as a base. */
async function isAnothers(
  context: FileContext,
  { path: [first, ...rest] }: WrappedInterface,
): Promise<boolean> {
  if (!first || !rest.some((field) => field.package.origin === 'workspace')) return false;
  const base = structDeclarationOf(dereference(first.type()));
  if (!base || rest.length > 1) return true;
  const isConversion = (use: ValueUse): boolean => use.kind === 'conversion' && !use.nested;
  const { uses } = await usesOfType(context, base, { stopAt: () => true, until: isConversion });
  return uses.some(isConversion);
}

/** A struct that adds nothing to the interfaces that it embeds is there to hide their other methods, or to pick some. */
export function hidesOnPurpose(checker: Checker, { type, struct }: DeclaredStruct): boolean {
  return struct.fields.every((field) => field.embedded) && ownMethods(checker, type).length === 0;
}

/** Those with the strongest evidence, and of one embedded interface. */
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
  const interfaces: WrappedInterface[] = [];
  for (const each of wrappedInterfaces(checker, subject))
    if (!(await isAnothers(context, each))) interfaces.push(each);
  if (interfaces.length === 0 || holdsResponseBack(checker, subject)) return [];
  const lost: LostCapability[] = [];
  const ranks = new Map<string, number>();
  const isKnown = ({ name }: Method, strength: Strength): boolean =>
    (ranks.get(name) ?? 0) >= RANKS[strength];
  const assertions = await assertionsMetBy(context, subject);
  const isConsidered = assertions.some(({ methods }) =>
    interfaces.some((each) => addsOneOf(checker, subject, each, methods)),
  );
  const pkg = checker.packageOf(subject.syntax);
  const writerHides = partialWriterOf(checker, subject)?.hidden ?? [];
  const isOpaque = opaqueWriterOf(checker, subject) !== undefined;
  // A shared way counts for little where the values that are seen within have none of the asked methods.
  let isPlausible = false;
  for (const assertion of assertions) {
    const hidden = methodsLacking(checker, pointerTo(subject.type), assertion.methods);
    if (hidden.every((method) => isKnown(method, 'sure') || isDispensable(method, assertion))) continue;
    // Another package's unexported method cannot be declared here.
    if (!hidden.every((method) => isExported(method.name) || method.package?.identity === pkg.identity))
      continue;
    const { at, link } = assertion;
    const usual = isOpaque || !isForwarding(assertion) ? writerHides : [];
    const isUsual = hidden.every(({ name }) => usual.includes(name));
    if (link !== 'traced' && !isUsual) {
      if (hidden.length > MOST_UNSURE_METHODS || hidden.every((method) => isKnown(method, 'likely')))
        continue;
      // An author who has forwarded some optional methods has looked at what is asked, unless a dependency asks on demand.
      const isOnDemand = isForwarding(assertion) && !isInProject(context, dirname(at.file.path));
      if (!isOnDemand && (isConsidered || isInOtherWrapper(assertion))) continue;
      // A struct without methods is a record, which seldom travels in place of the value within.
      if (ownMethods(checker, subject.type).length === 0) continue;
    }
    if (!fitsOperand(checker, subject, assertion) || knowsTheKind(assertion, hidden)) continue;
    const wrapped = wrappedFor(checker, interfaces, assertion);
    if (!wrapped || isRemedied(checker, subject, wrapped, assertion, hidden)) continue;
    // Contexts and errors are wrapped all the time and share every place, so only their own way counts.
    const isEverywhere =
      namedTypeId(wrapped.type) === 'context.Context' || isErrorInterface(checker, wrapped.type);
    // A base has many embedders, each of which would be reported on a shared way.
    const isInherited = wrapped.path.slice(1).some((field) => field.package.origin === 'workspace');
    if (link !== 'traced' && (isEverywhere || isInherited)) continue;
    const askers = link === 'traced' ? [at] : await askersOf(context, subject, wrapped, assertion);
    const provider = askers.length > 0 && (await providerWithin(context, wrapped, assertion, hidden));
    if (!provider) continue;
    const strength = strengthOf(context, subject, { wrapped, assertion, hidden, provider, askers, isUsual });
    if (hidden.every((method) => isKnown(method, strength))) continue;
    const names = hidden.map(({ name }) => name);
    if (RANKS[strength] < RANKS.reached && (await hasRicherVariant(context, subject, names))) continue;
    lost.push({ wrapped, assertion, hidden, strength });
    isPlausible ||= strength !== 'weak' && (provider !== 'doubtful' || link === 'traced' || isUsual);
    for (const method of hidden) if (!isKnown(method, strength)) ranks.set(method.name, RANKS[strength]);
  }
  const [best] = lost.toSorted((a, b) => RANKS[b.strength] - RANKS[a.strength]);
  return lost
    .filter(({ wrapped, strength }) => wrapped === best?.wrapped && strength === best.strength)
    .map((each) => (isPlausible ? each : { ...each, strength: 'weak' }));
}

/** A value that shares a field or a slice with the wrapper may reach assertions that the wrapper cannot. */
function fitsOperand(checker: Checker, { type }: DeclaredStruct, { at, syntax }: MetAssertion): boolean {
  const wanted = methodsOfInterface(at.checker, typeOf(at.checker, syntax.operand)) ?? [];
  return wanted.every(({ name }) => !isExported(name) || methodNamed(checker, type, name, undefined));
}

/** Whether an assertion that panics, or asks for a whole kind of value, fails for others from the wrapper's factory too. */
function knowsTheKind({ syntax, origin, methods }: MetAssertion, hidden: readonly Method[]): boolean {
  const { checker, node } = origin;
  const panics = syntax.kind === 'typeAssertion' && !commaOkTargets(syntax);
  return (
    (panics || hidden.length > MOST_UNSURE_METHODS) &&
    isAmongFailingKinds(checker, node as Expr, (kind) => methodsLacking(checker, kind, methods).length > 0)
  );
}

/** The embedded interface whose value would have fitted best where the wrapper is the operand. */
function wrappedFor(
  checker: Checker,
  interfaces: readonly WrappedInterface[],
  { at, syntax, origin }: MetAssertion,
): WrappedInterface | undefined {
  const asked = methodNamesOf(at.checker, typeOf(at.checker, syntax.operand));
  const target = asked.length === 0 ? conversionTarget(origin) : undefined;
  const names = target ? methodNamesOf(origin.checker, target) : asked;
  const fit = ({ type }: WrappedInterface): number =>
    methodNamesOf(checker, type).filter((name) => names.includes(name)).length;
  const [best] = interfaces.toSorted((a, b) => fit(b) - fit(a));
  return best && (names.length === 0 || fit(best) > 0) ? best : undefined;
}
