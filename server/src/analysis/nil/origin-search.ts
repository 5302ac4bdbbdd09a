// Looks for what makes a new value's nil field matter: a use, here or in a caller, or an interface.

import { LIMITS, withinLimits } from '../../base/limits';
import type { Checker } from '../../semantics/checker';
import { isNil } from '../../semantics/expressions/variables';
import type { Selection } from '../../semantics/members/lookup';
import { identifierOf } from '../../semantics/members/owners';
import { startsWith } from '../../semantics/members/paths';
import type { Field, Method, Type } from '../../semantics/types/types';
import { dereference, isExported } from '../../semantics/types/types';
import type { Call, Expr, Node } from '../../syntax/ast';
import type { FileContext } from '../analysis';
import { packagesAskingFor } from '../assertions/type-tests';
import { callsOf } from '../fields/callers';
import { elementKeyed } from '../fields/constructions';
import { fieldUsesOf } from '../fields/field-uses';
import { isMarker } from '../fields/nilable-paths';
import { functionAround } from '../flow/variables';
import { OUTSIDE_TESTS, referencesTo } from '../index/references';
import { qualified } from '../index/type-syntax';
import { methodNamed, methodsOfInterface, ownMethods } from '../overrides/method-sets';
import { servesTests } from '../test-support';
import type { ConditionalSetting } from './conditional-settings';
import { conditionalSetting, optionalSetting } from './conditional-settings';
import { addsElement } from './containers';
import type { Escape, Fate, NilHolder, NilPanic } from './fate';
import { isInContainer, isShared, joinFates } from './fate';
import type { NilOrigin } from './origins';
import { fateOfOrigin, isFailureResult, newValueOrigins } from './origins';
import { implementsPart, isSeal, isStub } from './partial-types';
import { NilTracer } from './tracer';

export type NilWitness =
  | { readonly kind: 'use'; readonly panic: NilPanic; readonly decoder: Call | undefined }
  /** The function that makes the value sets the field only under a condition, and the type's methods need it. */
  | {
      readonly kind: 'conditional';
      readonly setting: Node;
      readonly escape: Escape;
      readonly methods: readonly FatalMethod[];
      readonly panic: NilPanic | undefined;
    }
  /** Anyone who has the interface may call these methods. */
  | {
      readonly kind: 'interface';
      readonly escape: Escape;
      readonly within: Type;
      readonly methods: readonly FatalMethod[];
      readonly decoder: Call | undefined;
      /** Whether the code shows that it means to do without those methods. */
      readonly mayBeMeant: boolean;
    }
  /** The value is handed on, nothing can set the field later, and the type's own methods need it. */
  | { readonly kind: 'methods'; readonly escape: Escape; readonly methods: readonly FatalMethod[] };

export interface FatalMethod {
  readonly selection: Selection;
  /** Absent for a method that is promoted from the nil field, and so has no code to point at. */
  readonly use: Expr | undefined;
}

/** Callers of callers that a result is followed to. */
const CALLER_LEVELS = 3;

export interface NilSearch {
  readonly witness?: NilWitness | undefined;
  /** Whether the value goes on, with its own type, to where it is not followed. */
  readonly isLost?: boolean;
}

export async function searchFrom(context: FileContext, origin: NilOrigin): Promise<NilSearch> {
  const { checker } = context;
  const field = origin.holder.path.at(-1);
  // Most values get their field at once, and need no search of the project.
  const first = fateOfOrigin(new NilTracer(checker, false), origin);
  if (!field) return {};
  if (!first.panic && !first.escapes?.length)
    return first.sets
      ? {
          witness: await conditionalWitness(context, await conditionalSetting(context, origin)),
          isLost: true,
        }
      : {};
  const { setters, nilTests, initializations } = await fieldUsesOf(context, field);
  const tracer = new NilTracer(checker, setters.length > 0);
  const fate = await beyondFunction(context, tracer, fateOfOrigin(tracer, origin), CALLER_LEVELS);
  const { panic, decoder } = fate;
  const escapes = fate.escapes?.filter((each) => !isInContainer(each)) ?? [];
  if (panic) return { witness: { kind: 'use', panic, decoder } };
  // Code that spells the nil out, or makes a fake, knows which methods it can do without.
  const isDeliberate =
    origin.expr.kind === 'compositeLit'
      ? elementKeyed(origin.expr, field.name) !== undefined
      : origin.expr.kind === 'call' && origin.expr.args.some((each) => isNil(checker, each));
  if (isDeliberate || servesTests(checker, origin.expr)) return {};
  for (const each of escapes) {
    if (setters.length > 0 && isShared(checker, each.holder)) continue;
    const { within } = each;
    const methods = within && (await fatalInInterface(context, each, within));
    if (!within || !methods?.length) continue;
    const isPartial = initializations.length + setters.length === 0 && implementsPart(checker, each.holder);
    if (isPartial && (await isStub(context, each, methods))) continue;
    // Code that sets the field on another branch has thought of it.
    const mayBeMeant = first.sets === true || isPartial;
    return { witness: { kind: 'interface', escape: each, within, methods, decoder, mayBeMeant } };
  }
  const optional = await conditionalWitness(context, await optionalSetting(context, origin, first));
  if (optional) return { witness: optional, isLost: true };
  const kept = escapes.find(({ within }) => !within);
  const isForgotten =
    initializations.length > 0 &&
    initializations.every(({ kind }) => kind === 'keyValue') &&
    setters.length + nilTests.length === 0 &&
    !decoder &&
    omitsOneField(checker, origin.expr);
  const methods =
    kept && isForgotten
      ? fatalMethods(checker, kept, ownMethods(checker, dereference(kept.holder.type)))
      : [];
  return kept && methods.length > 0
    ? { witness: { kind: 'methods', escape: kept, methods } }
    : { isLost: kept !== undefined };
}

export async function conditionalWitness(
  context: FileContext,
  found: ConditionalSetting | undefined,
): Promise<NilWitness | undefined> {
  const { checker } = context;
  if (!found) return undefined;
  const { escape: returned, setting } = found;
  const own = ownMethods(checker, dereference(returned.holder.type)).filter(({ name }) => isExported(name));
  const methods = fatalMethods(checker, returned, own);
  const tracer = new NilTracer(checker, false);
  const fate = await beyondFunction(context, tracer, { escapes: [returned] }, CALLER_LEVELS);
  const [first] = fate.panic?.calls ?? [];
  const panic = found.mayBeSetBy(first) ? undefined : fate.panic;
  return panic || methods.length > 0
    ? { kind: 'conditional', setting, escape: returned, methods, panic }
    : undefined;
}

/** A literal that leaves out several embedded fields is partial on purpose. */
function omitsOneField(checker: Checker, expr: Expr): boolean {
  return (
    expr.kind === 'compositeLit' && expr.elements.length > 0 && newValueOrigins(checker, expr).length === 1
  );
}

/** The methods of an interface that panic on the value, and that someone may call. */
export async function fatalInInterface(
  context: FileContext,
  value: Pick<Escape, 'site' | 'holder'>,
  within: Type,
): Promise<FatalMethod[]> {
  const { checker } = context;
  if (servesTests(checker, value.site) || (await isCarrier(context, value.holder, within))) return [];
  const fatal: FatalMethod[] = [];
  for (const method of methodsOfInterface(checker, within) ?? []) {
    const found =
      isMarker(method) || isSeal(checker, method, value.holder) ? [] : fatalMethods(checker, value, [method]);
    const name = found.length > 0 && !isExported(method.name) ? identifierOf(method) : undefined;
    if (!name || (await referencesTo(context, name, OUTSIDE_TESTS)).length > 0) fatal.push(...found);
  }
  return fatal;
}

/** A struct without methods that the code asserts back embeds a large interface only to travel as one. */
async function isCarrier(context: FileContext, { type, path }: NilHolder, within: Type): Promise<boolean> {
  const { checker } = context;
  const named = dereference(type);
  const spec = named.kind === 'named' ? named.symbol.spec : undefined;
  const isLarge = (methodsOfInterface(checker, within)?.length ?? 0) > 1;
  if (!spec || !isLarge || path.at(-1)?.type().kind === 'pointer' || ownMethods(checker, named).length > 0)
    return false;
  return (await packagesAskingFor(context, spec)).size > 0;
}

/** Those of the methods that panic on the value. */
export function fatalMethods(
  checker: Checker,
  { site, holder }: Pick<Escape, 'site' | 'holder'>,
  methods: readonly Method[],
): FatalMethod[] {
  const tracer = new NilTracer(checker, true);
  return methods.flatMap(({ name, package: from }) => {
    const selection = methodNamed(checker, holder.type, name, from);
    const panic = selection && tracer.method(holder, selection, site).panic;
    if (!panic) return [];
    return [{ selection, use: startsWith(selection.path, holder.path) ? undefined : panic.use }];
  });
}

/** Replaces each return of the value, and each package variable that gets it, by what their users do. */
async function beyondFunction(
  context: FileContext,
  tracer: NilTracer,
  fate: Fate,
  levels: number,
): Promise<Fate> {
  if (fate.panic || levels === 0) return fate;
  const { checker, analysis } = context;
  const fates: Fate[] = [{ decoder: fate.decoder }];
  for (const each of fate.escapes ?? []) {
    if (isFailureResult(checker, each.site)) continue;
    const { sites, isComplete } = await (each.field
      ? readersOf(context, each, each.field)
      : usersOf(context, each));
    const direct: { site: Expr; fate: Fate }[] = [];
    for (const site of sites.slice(0, LIMITS.tracedCallers)) {
      await analysis.pacer.yield();
      direct.push({ site, fate: withinLimits(() => tracer.value(site, each.holder, each.result)) ?? {} });
    }
    // All the users of a variable share one value.
    if (each.result === undefined && (sites.length > direct.length || direct.some((user) => user.fate.sets)))
      continue;
    if (!isComplete || sites.length === 0) fates.push({ escapes: [each] });
    for (const user of direct) {
      const { panic, escapes = [], decoder } = await beyondFunction(context, tracer, user.fate, levels - 1);
      const via = user.site.kind === 'call' ? [user.site] : [];
      if (panic)
        return { panic: { ...panic, calls: [...via, ...panic.calls] }, decoder: fate.decoder ?? decoder };
      if (escapes.length > 0)
        fates.push({
          decoder,
          escapes: escapes.map((later) => ({ ...later, calls: [...via, ...later.calls] })),
        });
    }
  }
  return joinFates(fates);
}

async function usersOf(
  context: FileContext,
  { site, result }: Escape,
): Promise<{ sites: readonly Expr[]; isComplete: boolean }> {
  const func = functionAround(site);
  if (func && result !== undefined) {
    const { calls, isComplete } = await callsOf(context, func);
    return { sites: calls, isComplete };
  }
  if (func || site.kind !== 'ident' || site.parent?.kind !== 'valueSpec')
    return { sites: [], isComplete: false };
  const references = await referencesTo(context, site, OUTSIDE_TESTS);
  const isOneBuild = references.every(({ checker }) => checker === context.checker);
  return {
    sites: isOneBuild ? references.map(({ node }) => qualified(node)) : [],
    isComplete: isOneBuild && !isExported(site.name),
  };
}

/** The reads of a named field. They are followed without their guards, so only where the code has none. */
async function readersOf(
  context: FileContext,
  { holder }: Escape,
  field: Field,
): Promise<{ sites: readonly Expr[]; isComplete: boolean }> {
  const { checker } = context;
  const embedded = holder.path.at(-1);
  const uses = embedded && field.package.origin === 'workspace' && (await fieldUsesOf(context, embedded));
  if (!uses || uses.setters.length + uses.nilTests.length > 0) return { sites: [], isComplete: false };
  // Other structs may have a complete value in the field, and only those may reach its readers.
  if (holder.container?.[0] !== 'element' && uses.initializations.length > 0)
    return { sites: [], isComplete: false };
  const references = await referencesTo(context, field.identifier, OUTSIDE_TESTS);
  const sites = references
    .flatMap((each) =>
      each.checker === checker && each.node.parent?.kind === 'selector' ? [each.node.parent] : [],
    )
    .filter(
      (site) => holder.isPlaceholder || holder.container?.[0] !== 'element' || !addsElement(checker, site),
    );
  return { sites, isComplete: false };
}
