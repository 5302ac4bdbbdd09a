// The assertions to interfaces that the values of a struct type meet.

import { dirname } from 'node:path';
import { remember } from '../../base/collections';
import { withinLimits } from '../../base/limits';
import type { Checker } from '../../semantics/checker';
import { typeOf } from '../../semantics/expressions/expressions';
import { isInMethodSet, lookupMember } from '../../semantics/members/lookup';
import { signatureKey } from '../../semantics/members/well-known';
import { perChecker } from '../../semantics/per-checker';
import { namedTypeId } from '../../semantics/symbol-id';
import { underlying } from '../../semantics/types/declared-types';
import { buildSignature, isType, resolveType } from '../../semantics/types/type-expressions';
import type { Method, Type } from '../../semantics/types/types';
import { dereference } from '../../semantics/types/types';
import type { Expr, Node, TypeAssertion, TypeSwitch } from '../../syntax/ast';
import { enclosing, rootOf, walk } from '../../syntax/walk';
import { isTestFile } from '../../workspace/packages/folder-build';
import type { FileContext, NodeContext } from '../analysis';
import { isTelling } from '../dynamic-types';
import { assertionsOn } from '../facts/assertions';
import type { NamedSymbol } from '../facts/summary';
import type { MethodResult, ValueUse, ValueUses } from '../facts/value-uses';
import { usesOfType, usesOfValue } from '../facts/value-uses';
import { isInProject } from '../index/references';
import { methodsOfInterface } from '../overrides/method-sets';
import { conversionTarget } from '../overrides/method-uses';
import type { Site } from '../site';
import { siteKey } from '../site';
import type { DeclaredStruct, StructDeclaration } from '../struct-types';

export interface MetAssertion {
  /** The asserted type as it is written, in an assertion or a case of a type switch. */
  readonly at: NodeContext<Expr>;
  readonly syntax: TypeAssertion | TypeSwitch;
  readonly methods: readonly Method[];
  /** Where the value went into an interface. */
  readonly origin: NodeContext;
  /** Whether that was a pointer, which has the methods with pointer receivers too. */
  readonly isPointer: boolean;
  /** `traced` along the value's own way, `shared` through places that other values share, or by `type` alone. */
  readonly link: 'traced' | 'shared' | 'type';
  /** The fields and variables among the shared places. */
  readonly stores: readonly NamedSymbol[];
  /** How many shared places lie on the way. A dependency's own way from its call of `Accept` or `Open` counts as one. */
  readonly sharedSteps: number;
}

/** Outside tests, the best linked first. */
export function assertionsMetBy(
  context: FileContext,
  subject: DeclaredStruct,
): Promise<readonly MetAssertion[]> {
  return remember(known(context.checker), subject.syntax, () => findAssertions(context, subject));
}

const known: (checker: Checker) => WeakMap<StructDeclaration, Promise<MetAssertion[]>> = perChecker(
  () => new WeakMap(),
);

export function usesOfStruct(context: FileContext, { syntax }: DeclaredStruct): Promise<ValueUses> {
  return remember(searches(context.checker), syntax, () => usesOfType(context, syntax));
}

const searches: (checker: Checker) => WeakMap<StructDeclaration, Promise<ValueUses>> = perChecker(
  () => new WeakMap(),
);

async function findAssertions(context: FileContext, subject: DeclaredStruct): Promise<MetAssertion[]> {
  const { analysis } = context;
  const { uses, methodResults } = await usesOfStruct(context, subject);
  const found: MetAssertion[] = [];
  const targets = new Set<string>();
  for (const use of uses) {
    if (use.nested || isTestFile(use.origin.path) || isTestFile(use.site.path)) continue;
    const isNewTarget = use.kind === 'conversion' && use.to && targets.size < targets.add(use.to).size;
    if (use.kind !== 'assertion' && !isNewTarget) continue;
    await analysis.pacer.yield();
    const origin = analysis.resolve(use.origin);
    if (!origin) continue;
    if (use.kind === 'assertion') {
      const link = use.isApproximate ? 'shared' : 'traced';
      found.push(...assertionsAt(analysis.resolve(use.site), origin, link, use));
    } else if (siteKey(use.origin) === siteKey(use.operand)) {
      for (const site of await assertionSitesByType(context, origin))
        found.push(...assertionsAt(analysis.resolve(site), origin, 'type'));
    }
  }
  for (const result of methodResults) {
    const origin = isTestFile(result.origin.path) ? undefined : analysis.resolve(result.origin);
    if (!origin) continue;
    for (const { kind, nested, site, stores } of await usesInDependencies(origin, result)) {
      if (kind === 'assertion' && !nested)
        found.push(...assertionsAt(analysis.resolve(site), origin, 'shared', { stores, sharedSteps: 1 }));
    }
  }
  const ranks = { traced: 0, shared: 1, type: 2 };
  return found.sort((a, b) => ranks[a.link] - ranks[b.link]);
}

/** A dependency that is given a listener or a file system gets the value by calling `Accept` or `Open` on that. */
async function usesInDependencies(origin: NodeContext, { func, index }: MethodResult): Promise<ValueUse[]> {
  const { analysis } = origin;
  const at = analysis.resolve(func);
  const method = at?.node.parent;
  if (!at || method?.kind !== 'funcDecl' || !method.receiver) return [];
  const { checker } = at;
  const result = buildSignature(checker, method.type).results[index]?.type();
  const owner = result?.kind === 'named' ? result.symbol.package : undefined;
  if (!result || !owner || isInProject(origin, owner.directory) || !isTelling(at, result)) return [];
  const maker = dereference(resolveType(checker, method.receiver.type));
  const spec = maker.kind === 'named' ? maker.symbol.spec : undefined;
  const found: ValueUse[] = [];
  for (const use of spec ? (await usesOfType(origin, spec)).uses : []) {
    if (use.kind !== 'methodCall' || use.name !== method.name.name) continue;
    const call = isInProject(origin, dirname(use.site.path))
      ? undefined
      : analysis.resolve(use.site)?.node.parent;
    if (call?.kind === 'call') found.push(...(await usesOfValue(origin, call, { result: index })).uses);
  }
  return found;
}

/** A handler or a callback gets the value by a call that cannot be traced, and with the same static type. */
async function assertionSitesByType(context: FileContext, origin: NodeContext): Promise<Site[]> {
  const type = withinLimits(() => conversionTarget(origin));
  if (type?.kind !== 'named' || !type.symbol.package || !type.symbol.spec) return [];
  const { directory } = type.symbol.package;
  const isOwn = isInProject(context, directory);
  if (!isTelling({ ...context, checker: origin.checker }, type)) return [];
  // What a method returns goes to the package that declares its interface, or to the one above, as from `sql/driver`.
  const isReturned = origin.node.parent?.kind === 'return' && enclosing(origin.node, 'funcDecl')?.receiver;
  const written = (await assertionsOn(origin, type, isReturned && !isOwn ? [dirname(directory)] : []))
    .map(({ site }) => site)
    .filter(({ path }) => isReturned || isInProject(context, dirname(path)));
  const reached = isOwn ? [] : (await usesOfType(origin, type.symbol.spec)).uses;
  const inDependencies = reached
    .filter((use) => use.kind === 'assertion' && !use.nested && !isTestFile(use.origin.path))
    .map(({ site }) => site)
    .filter((site) => {
      const at = context.analysis.resolve(site);
      const operand =
        at?.node.kind === 'typeAssertion' || at?.node.kind === 'typeSwitch' ? at.node.operand : undefined;
      return (
        at && operand && withinLimits(() => namedTypeId(typeOf(at.checker, operand))) === namedTypeId(type)
      );
    });
  return [...written, ...inDependencies].filter(({ path }) => !isTestFile(path));
}

/** `at` is an assertion, a type switch, or one asserted type. */
function assertionsAt(
  at: NodeContext | undefined,
  origin: NodeContext,
  link: MetAssertion['link'],
  { stores, sharedSteps }: Pick<MetAssertion, 'stores' | 'sharedSteps'> = { stores: [], sharedSteps: 0 },
): MetAssertion[] {
  if (!at) return [];
  const { checker, node } = at;
  const syntax = isAssertion(node) ? node : enclosing(node, 'typeAssertion', 'typeSwitch');
  if (!syntax) return [];
  const met = withinLimits(() =>
    assertedTypes(syntax).flatMap((written) => {
      const methods = syntax === node || written === node ? assertedMethods(checker, written) : [];
      if (methods.length === 0) return [];
      return [
        {
          at: { ...at, node: written },
          syntax,
          methods,
          origin,
          isPointer: isPointerAt(origin),
          link,
          stores,
          sharedSteps,
        },
      ];
    }),
  );
  return met ?? [];
}

export function isPointerAt({ checker, node }: NodeContext): boolean {
  const type = typeOf(checker, node as Expr);
  const values = type.kind === 'tuple' ? type.items.map((item) => item.type()) : [type];
  return values.every((value) => underlying(checker, value).kind !== 'struct');
}

function isAssertion(node: Node): node is TypeAssertion | TypeSwitch {
  return node.kind === 'typeAssertion' || node.kind === 'typeSwitch';
}

export function assertedTypes(syntax: TypeAssertion | TypeSwitch): readonly Expr[] {
  return syntax.kind === 'typeAssertion' ? [syntax.type] : syntax.clauses.flatMap(({ cases }) => cases);
}

/** None where the written type is no interface. */
export function assertedMethods(checker: Checker, written: Expr): readonly Method[] {
  if (written.kind === 'unary' || !isType(checker, written)) return [];
  return methodsOfInterface(checker, resolveType(checker, written)) ?? [];
}

/** The asserted methods that a type lacks. They may come from another build, so signatures are compared by key. */
export function methodsLacking(checker: Checker, type: Type, methods: readonly Method[]): Method[] {
  return methods.filter((wanted) => {
    const lookup = lookupMember(checker, type, wanted.name, wanted.package);
    if (lookup.kind !== 'found') return lookup.kind !== 'incomplete';
    const keys = [signatureKey(lookup.selection.member), signatureKey(wanted)];
    return !isInMethodSet(type, lookup.selection) || (keys[0] !== keys[1] && !keys.join().includes('?'));
  });
}

/** The assertions of the function around a node. */
export function assertionsAround(node: Node): (TypeAssertion | TypeSwitch)[] {
  const found: (TypeAssertion | TypeSwitch)[] = [];
  withinLimits(() =>
    walk(rootOf(node), (each) => {
      if (isAssertion(each)) found.push(each);
    }),
  );
  return found;
}
