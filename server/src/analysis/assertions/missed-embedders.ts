// The tests for a type that a struct's values fail, because they only embed a value of that type.

import type { Checker } from '../../semantics/checker';
import { typeOf } from '../../semantics/expressions/expressions';
import { embeddingLevels } from '../../semantics/members/embedding';
import { startsWith } from '../../semantics/members/paths';
import { underlying } from '../../semantics/types/declared-types';
import { identical } from '../../semantics/types/identity';
import type { Field, Type } from '../../semantics/types/types';
import { dereference, isExported, pointerTo } from '../../semantics/types/types';
import { ERROR } from '../../semantics/types/universe';
import type { Expr, TypeSpec } from '../../syntax/ast';
import { enclosing, fileOf, rootOf, unparen, walk } from '../../syntax/walk';
import { isTestFile } from '../../workspace/packages/folder-build';
import type { FileContext } from '../analysis';
import { isErrorInterface, isInterface, isTelling, matchesType } from '../dynamic-types';
import type { NamedSymbol } from '../facts/summary';
import { usesOfType } from '../facts/value-uses';
import {
  constructionsOf,
  declarationsUsing,
  elementFor,
  expressionAt,
  isDeclaredBy,
} from '../fields/constructions';
import { isMarker } from '../fields/nilable-paths';
import { consumerOf, isAssignedToBlank, variableOf } from '../flow/variables';
import { isSelectedMember } from '../index/identifiers';
import { canShareProgram } from '../index/import-graph';
import { filesUsing, identifiersNamed, isInProject } from '../index/references';
import {
  hasMethod,
  implementsInterface,
  methodNamed,
  methodsOfInterface,
  overridesOf,
} from '../overrides/method-sets';
import type { DeclaredStruct } from '../struct-types';
import { structDeclarationOf } from '../struct-types';
import { servesTests } from '../test-support';
import { isAmongFailingKinds, isOneOfSeveralKinds } from './factories';
import { heldType, heldValues } from './held-values';
import type { AskedType, TypeTest } from './type-tests';
import {
  ERRORS_AS,
  embeddingOf,
  isConcrete,
  mayHoldTypeTest,
  packagesAskingFor,
  panicsOnFailure,
  providesFor,
  typeTestAt,
  typeTestsIn,
  usesOfResult,
} from './type-tests';
import { testsBehindWrapping } from './wrapped-errors';

export interface MissedTest {
  readonly test: TypeTest;
  readonly asked: AskedType;
  readonly held: Type;
  /** Where the value is put into an interface. */
  readonly origin: Expr;
  /** To the embedded field that has the asked type, or to the embedded interface that may hold it. */
  readonly path: readonly Field[];
  /** For an interface: where it is given a value of that type. */
  readonly source?: Expr | undefined;
  /** Whether the value is shown to get there, and the test to be meant for it. */
  readonly isLikely: boolean;
}

/** Their types hold their data in memory, which is all that a test for one wants to know. */
const BUFFER_PACKAGES: ReadonlySet<string> = new Set(['bytes', 'strings', 'bufio']);

/** Files with a field's name, past which a reader of it seldom gets what one writer stores. */
const CROWDED_FIELD_FILES = 12;

/** A type switch with more types than this lists all that it takes. */
const MOST_PICKED_TYPES = 2;

interface Holding extends Pick<MissedTest, 'path' | 'source'> {
  /** Set where the asked type is a wrapper too, which may be put around the struct and not into it. */
  readonly mayLieWithin?: boolean;
}

interface Arrival {
  readonly test: TypeTest;
  readonly origin: Expr;
  readonly isApproximate: boolean;
  /** The fields and variables on the way. */
  readonly stores?: readonly NamedSymbol[];
}

export async function missedTests(context: FileContext, subject: DeclaredStruct): Promise<MissedTest[]> {
  const { checker } = context;
  if (!(await mayBeAskedFor(context, subject))) return [];
  const { traced, conversions } = await arrivalsOf(context, subject);
  const missed: MissedTest[] = [];
  for (const arrival of [...traced, ...(await likelyArrivals(context, subject, conversions))]) {
    const { test, origin } = arrival;
    const held = heldType(checker, origin);
    if (missed.some((each) => each.test.node === test.node)) continue;
    if (!matchesType(checker, held, typeOf(checker, test.operand))) continue;
    for (const asked of test.asked.filter(({ type }) => isConcrete(checker, type))) {
      if (arrival.isApproximate && expectsOtherTypes(checker, arrival, asked, held)) continue;
      const path = embeddingOf(checker, held, asked.type);
      const found: Holding | undefined = path
        ? { path }
        : await interfaceHolding(context, subject, arrival, asked.type);
      if (
        !found ||
        providesFor(checker, test, held) ||
        (test.node.kind === 'call' && mayUnwrap(checker, held, found.path))
      )
        continue;
      if (isFastPath(checker, arrival, asked, !path) || knowsTheKind(checker, arrival, !path)) break;
      if (await isKnownThere(context, subject, test, path)) break;
      if (arrival.isApproximate && !(await mayMeet(context, subject, arrival, path))) break;
      missed.push({
        test,
        asked,
        held,
        origin,
        isLikely: goesStraight(context, arrival) && isMeantFor(checker, subject, test, asked, found),
        path: found.path,
        source: found.source,
      });
      break;
    }
  }
  return missed.toSorted((a, b) => Number(b.isLikely) - Number(a.isLikely));
}

/** Whether no shared place and no choice among kinds lies between the value and the test. */
function goesStraight(context: FileContext, { origin, isApproximate }: Arrival): boolean {
  return !isApproximate && !isOneOfSeveralKinds({ ...context, file: fileOf(origin), node: origin });
}

/**
 * Whether the code needs the value that it asks for, or the struct behaves just as that value does.
 * A test that only tells kinds apart is right to fail for a struct that overrides methods.
 */
function isMeantFor(
  checker: Checker,
  subject: DeclaredStruct,
  test: TypeTest,
  { written }: AskedType,
  { mayLieWithin }: Holding,
): boolean {
  if (panicsOnFailure(test)) return true;
  if (mayLieWithin) return false;
  return usesOfResult(checker, test, written)?.length !== 0 || overridesOf(checker, subject).length === 0;
}

/**
 * Whether the test is as unfit for other kinds from the same factory. A test that merely picks out
 * the embedded type is meant to fail for those, so there it shows nothing.
 */
function knowsTheKind(checker: Checker, { test, origin }: Arrival, isHeld: boolean): boolean {
  if (!isHeld && !panicsOnFailure(test) && test.asked.length <= MOST_PICKED_TYPES) return false;
  const operand = typeOf(checker, test.operand);
  const isMeant = (kind: Type): boolean =>
    test.asked.some(({ type }) => matchesType(checker, kind, type) || embeddingOf(checker, kind, type));
  return isAmongFailingKinds(
    checker,
    origin,
    (kind) => matchesType(checker, kind, operand) && !isMeant(kind),
  );
}

/** For a way that other values share. `path` leads to the asked type, where the struct embeds it. */
async function mayMeet(
  context: FileContext,
  subject: DeclaredStruct,
  { test, origin, stores = [] }: Arrival,
  path: readonly Field[] | undefined,
): Promise<boolean> {
  // Code that reads a field which much code fills knows which values it has. That shows where it would
  // otherwise panic, or where the struct overrides methods and so is a kind of its own. Both show it of any field.
  const isOwnKind = path !== undefined && overridesOf(context.checker, subject).length > 0;
  if (isOwnKind && panicsOnFailure(test) && stores.length > 0) return false;
  for (const store of isOwnKind || panicsOnFailure(test) ? stores : [])
    if ((await filesUsing(context, store)).length > CROWDED_FIELD_FILES) return false;
  return canShareProgram({ ...context, file: fileOf(origin) }, { ...context, file: fileOf(test.node) });
}

/** Spares following most structs. Any package may ask for a standard type, but few for one of a third package. */
async function mayBeAskedFor(context: FileContext, { type, syntax }: DeclaredStruct): Promise<boolean> {
  const { checker } = context;
  if (servesTests(checker, syntax)) return false;
  const specs: TypeSpec[] = [];
  for (const { embeddings } of embeddingLevels(checker, type)) {
    for (const { type: inner, depth } of embeddings) {
      if (depth === 0 || inner.kind !== 'named') continue;
      const { spec, package: owner } = inner.symbol;
      if (isInterface(checker, inner)) {
        if (depth === 1 && !methodsOfInterface(checker, inner)?.every(isMarker)) return true;
      } else if (owner?.origin === 'standard' && !isInProject(context, owner.directory)) {
        if (!/^(sync|internal)\b/.test(owner.importPath)) return true;
      } else if (spec) specs.push(spec);
    }
  }
  for (const spec of specs) if ((await packagesAskingFor(context, spec)).size > 0) return true;
  return false;
}

/** The tests that values of the type are followed to, and the places that put one into an interface. */
export async function arrivalsOf(
  context: FileContext,
  { syntax }: Pick<DeclaredStruct, 'syntax'>,
): Promise<{ traced: Arrival[]; conversions: Expr[] }> {
  const { analysis, checker } = context;
  const { uses } = await usesOfType(context, syntax, { stopAt: (callee) => ERRORS_AS.has(callee) });
  const [traced, conversions]: [Arrival[], Expr[]] = [[], []];
  for (const use of uses) {
    const isTest =
      use.kind === 'assertion' || (use.kind === 'argument' && use.index === 0 && ERRORS_AS.has(use.callee));
    const isWrapped = use.kind === 'argument' && use.callee === 'fmt.Errorf' && !use.isApproximate;
    if (
      use.nested ||
      !(isTest || isWrapped || use.kind === 'conversion') ||
      [use.site, use.origin].some(({ path }) => isTestFile(path))
    )
      continue;
    const [site, origin] = [analysis.resolve(use.site), expressionAt(context, use.origin)];
    if (
      site?.checker !== checker ||
      !origin ||
      structDeclarationOf(dereference(heldType(checker, origin))) !== syntax
    )
      continue;
    if (isAssignedToBlank(origin)) continue;
    if (isWrapped)
      for (const found of await testsBehindWrapping(context, site.node)) traced.push({ ...found, origin });
    const test = isTest ? typeTestAt(checker, site.node) : undefined;
    if (test) traced.push({ test, origin, isApproximate: use.isApproximate, stores: use.stores });
    else if (use.kind === 'conversion' && use.to) conversions.push(origin);
  }
  return { traced, conversions };
}

/** An error travels through code that no one can follow, to every place that examines errors. */
async function likelyArrivals(
  context: FileContext,
  { type, syntax }: DeclaredStruct,
  conversions: readonly Expr[],
): Promise<Arrival[]> {
  const { checker } = context;
  const origin = conversions.find((each) => implementsInterface(checker, heldType(checker, each), ERROR));
  if (!origin) return [];
  const specs = [...embeddingLevels(checker, type)]
    .flatMap(({ embeddings }) => embeddings)
    .flatMap(({ type: inner, depth }) =>
      depth > 0 &&
      inner.kind === 'named' &&
      inner.symbol.spec &&
      implementsInterface(checker, pointerTo(inner), ERROR)
        ? [inner.symbol.spec]
        : [],
    );
  const tests = (await declarationsUsing(context, specs, mayHoldTypeTest))
    .filter((each) => each.context.checker === checker)
    .flatMap(({ declaration }) => typeTestsIn(checker, declaration));
  const packages = [syntax, ...specs].map((each) => checker.packageOf(each));
  // What a function gets from a call of its own is followed precisely, or is another's error.
  const isOpen = ({ node, operand }: TypeTest): boolean => {
    const declaration = variableOf(checker, unparen(operand))?.parent;
    const isParameter =
      declaration?.kind === 'param' &&
      declaration.parent?.kind === 'funcType' &&
      declaration.parent.params.includes(declaration);
    const isFilled =
      declaration?.kind === 'valueSpec' && declaration.values.length === 0 && node.kind === 'typeSwitch';
    return (
      (isParameter || isFilled) && (node.kind === 'typeSwitch' || packages.includes(checker.packageOf(node)))
    );
  };
  const open = tests.filter(isOpen);
  const isApproximate = open.length > 0 && (await isInUnusedMethod(context, origin));
  return open.map((test) => ({ test, origin, isApproximate }));
}

/** Whether no code selects a method of that name, through an interface either. */
async function isInUnusedMethod(context: FileContext, node: Expr): Promise<boolean> {
  const method = enclosing(node, 'funcDecl');
  if (!method?.receiver) return false;
  const search = { skipsTests: true, prefilter: isSelectedMember };
  return (
    (await identifiersNamed(context, method.name.name, context.checker.packageOf(method), search)).length ===
    0
  );
}

/** The struct's own embedded interface that is given a value of the asked type. */
async function interfaceHolding(
  context: FileContext,
  { syntax, struct }: DeclaredStruct,
  { test, isApproximate, stores = [] }: Arrival,
  asked: Type,
): Promise<Holding | undefined> {
  const { checker } = context;
  const field = struct.fields.find(
    (each) =>
      each.embedded &&
      methodsOfInterface(checker, each.type())?.length &&
      implementsInterface(checker, asked, each.type()),
  );
  // What a package keeps private, it does not expect others to pass.
  const named = dereference(asked);
  if (named.kind !== 'named' || (!isExported(named.symbol.name) && named.symbol.package !== field?.package))
    return undefined;
  if (!field || syntax.kind !== 'typeSpec' || isDeclaredBy(dereference(asked), syntax)) return undefined;
  const { literals } = await constructionsOf(context, syntax);
  // A constructor asks the value that it is about to wrap.
  if (isApproximate && literals.some(({ node }) => rootOf(node) === rootOf(test.node))) return undefined;
  for (const literal of literals) {
    const element = literal.checker === checker ? elementFor(literal.node, field) : undefined;
    const { values = [] } = element ? await heldValues(context, element, true) : {};
    const source = values.find((value) => identical(checker, heldType(checker, value), asked));
    if (source) return { path: [field], source };
  }
  // What it holds is not known, so the field must at least be able to stand where the struct does.
  if (!implementsInterface(checker, field.type(), typeOf(checker, test.operand))) return undefined;
  // Nearly anything may be behind an error, and behind a small interface that shares its way with others.
  if ((isApproximate && !isTelling(context, field.type())) || isErrorInterface(checker, field.type()))
    return undefined;
  const mayLieWithin = wraps(checker, asked, field.type());
  if (isApproximate && mayLieWithin) return undefined;
  const written = test.asked.find(({ type }) => type === asked)?.written;
  const losesMethods =
    written &&
    checker.packageOf(written).origin === 'workspace' &&
    callsFurtherMethods(checker, test, { type: asked, written });
  return (panicsOnFailure(test) ? stores.length === 0 : losesMethods)
    ? { path: [field], mayLieWithin }
    : undefined;
}

function wraps(checker: Checker, wrapper: Type, inner: Type): boolean {
  const struct = underlying(checker, dereference(wrapper));
  return struct.kind === 'struct' && struct.fields.some((each) => identical(checker, each.type(), inner));
}

/** Whether the code expects to meet types that it does not take. */
function expectsOtherTypes(
  checker: Checker,
  { test, origin }: Arrival,
  asked: AskedType,
  held: Type,
): boolean {
  const isValueAmongPointers = held.kind === 'pointer' && asked.type.kind !== 'pointer';
  const makesWrapper = rootOf(origin) === rootOf(test.node);
  return (
    test.asked.length > MOST_PICKED_TYPES ||
    isValueAmongPointers ||
    makesWrapper ||
    callsMethodByDefault(checker, test)
  );
}

/** A default clause that calls a method of the value serves the other types through their interface. */
function callsMethodByDefault(checker: Checker, { node, operand }: TypeTest): boolean {
  if (node.kind !== 'typeSwitch') return false;
  const clause = node.clauses.find(({ cases }) => cases.length === 0);
  const names = [node.binding, variableOf(checker, unparen(operand))].filter((each) => each !== undefined);
  let found = false;
  if (clause)
    walk(clause, (each) => {
      const variable = each.kind === 'selector' ? variableOf(checker, each.operand) : undefined;
      found ||= variable !== undefined && names.includes(variable);
    });
  return found;
}

/** A library often looks for a type only to do the same work faster, and then needs none of its further methods. */
function isFastPath(
  checker: Checker,
  { test, isApproximate }: Arrival,
  { type, written }: AskedType,
  isHeld: boolean,
): boolean {
  if (
    checker.packageOf(test.node).origin === 'workspace' ||
    test.node.kind === 'call' ||
    panicsOnFailure(test)
  )
    return false;
  const named = dereference(type);
  const isBuffer = named.kind === 'named' && BUFFER_PACKAGES.has(named.symbol.package?.importPath ?? '');
  if (isBuffer && (isHeld || isApproximate)) return true;
  const isPassedOn = usesOfResult(checker, test, written)?.some((use) => consumerOf(use)?.kind === 'call');
  return !(isPassedOn && !isApproximate && !isHeld) && !callsFurtherMethods(checker, test, { type, written });
}

/** Whether the code calls a method of the asked type that the operand does not have. */
function callsFurtherMethods(checker: Checker, test: TypeTest, { type, written }: AskedType): boolean {
  return (usesOfResult(checker, test, written) ?? []).some((use) => {
    const selector = consumerOf(use);
    const method =
      selector?.kind === 'selector' && methodNamed(checker, type, selector.member.name, undefined);
    return method && !hasMethod(checker, typeOf(checker, test.operand), method.member);
  });
}

/** A package that asks for the outer type, or one on the `path` from it, tells the two apart on purpose, or takes the wrapper off again. */
async function isKnownThere(
  context: FileContext,
  { syntax }: DeclaredStruct,
  { node }: TypeTest,
  path: readonly Field[] | undefined,
): Promise<boolean> {
  const between = (path ?? []).slice(0, -1).map((field) => structDeclarationOf(dereference(field.type())));
  const packages = (path ? [node] : [node, syntax]).map((each) => context.checker.packageOf(each).importPath);
  for (const spec of [syntax, ...between]) {
    const askers = spec?.kind === 'typeSpec' ? await packagesAskingFor(context, spec) : undefined;
    if (packages.some((each) => askers?.has(each))) return true;
  }
  return false;
}

/** A method that is promoted from the field itself unwraps past it. */
function mayUnwrap(checker: Checker, held: Type, path: readonly Field[]): boolean {
  return ['Unwrap', 'As'].some((name) => {
    const method = methodNamed(checker, held, name, undefined);
    return method !== undefined && !startsWith(method.path, path);
  });
}
