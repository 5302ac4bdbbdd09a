// The methods that must be written out, so that every demand that is met stays met.

import type { FileContext, NodeContext } from '../../../analysis/analysis';
import type { FieldSearch } from '../../../analysis/promotion/field-search';
import { selectionOf } from '../../../analysis/promotion/field-search';
import { methodSetOf } from '../../../analysis/promotion/method-sets';
import { remember } from '../../../base/collections';
import type { Refusal } from '../../../edits/refusal';
import { lookupByName, memberName } from '../../../edits/safety/member-table';
import type { TypeInBuild } from '../../../edits/safety/type-builds';
import { buildsOfType, inUsualBuild } from '../../../edits/safety/type-builds';
import { declaredMethods } from '../../../semantics/members/declared-methods';
import { crossesPointer, isInMethodSet, lookupMember } from '../../../semantics/members/lookup';
import { signatureKey } from '../../../semantics/members/well-known';
import { declaredType } from '../../../semantics/types/declared-types';
import { dereference, isAccessible, pointerTo } from '../../../semantics/types/types';
import type { TypeSpec } from '../../../syntax/ast';
import { fileOf } from '../../../syntax/walk';
import type { ForwarderChoice } from '../../methods/forward-method';
import { holdsLock } from '../../methods/receiver';
import { PlacedRefusal } from '../request';
import type { Renaming } from '../rewrite/spelling';
import { declarationPlace } from '../survey';
import type { Demand } from './demand';
import { isMet, selectionFor } from './demand';

export interface NeededMethod {
  /** Whether a value needs it, and not only a pointer. */
  byValue: boolean;
  readonly demand: Demand;
}

/** A type that has the field itself: the struct's own, or one that is defined by it. */
export interface ForwarderOwner extends NodeContext<TypeSpec> {
  readonly methods: Map<string, NeededMethod>;
}

export class ForwarderPlan {
  private readonly byPlace: Map<string, ForwarderOwner> = new Map();

  /** The `dropped` methods are given up, unless the compiler needs them. */
  constructor(
    private readonly search: FieldSearch,
    private readonly dropped: ReadonlySet<string>,
  ) {}

  get owners(): ForwarderOwner[] {
    return [...this.byPlace.values()];
  }

  get names(): Set<string> {
    return new Set(this.owners.flatMap(({ methods }) => [...methods.keys()]));
  }

  /** Whether no further demand can ask more of the method than its forwarder gives. */
  isSettled(name: string): boolean {
    const { embedded } = this.search;
    const needs = this.owners.map(({ methods }) => methods.get(name));
    const isOnValue = methodSetOf(embedded.context.checker, embedded.holder).has(name);
    return needs.length > 0 && needs.every((need) => need && (need.byValue || !isOnValue));
  }

  /** Throws a `Refusal` where a method that is needed cannot be written. */
  async addAll(demands: readonly Demand[]): Promise<void> {
    for (const demand of demands) {
      if (demand.analysis.pacer.isDue) await demand.analysis.pacer.yield();
      this.add(demand);
    }
  }

  private add(demand: Demand): void {
    const { checker, type, methods, isStatic, at, purpose } = demand;
    if (!isStatic && (!isMet(demand) || methods.some(({ name }) => this.dropped.has(name)))) return;
    for (const wanted of methods) {
      const { path = [], member } = selectionFor(checker, type, wanted) ?? {};
      const depth = path.findIndex((step) => this.search.embedded.is(checker, step));
      if (!member || depth < 0) continue;
      const refusal = (obstacle: string): Refusal =>
        new PlacedRefusal(at, `${member.name} is needed ${purpose}, and ${obstacle}`);
      if (this.dropped.has(member.name)) throw refusal('forwarding it would keep the finding');
      const owner = dereference(path[depth - 1]?.type() ?? type);
      const spec = owner.kind === 'named' ? owner.symbol.spec : undefined;
      if (spec?.parent?.kind !== 'root')
        throw refusal(`${spec ? 'a local type' : 'an unnamed struct'} cannot have methods`);
      if (!isAccessible(member, checker.packageOf(spec)))
        throw refusal(`only package ${member.package?.name} can declare it`);
      const byValue = type.kind !== 'pointer' && !crossesPointer(path.slice(0, depth));
      for (const { methods: needed } of this.ownersFor(demand, spec))
        remember(needed, member.name, () => ({ byValue, demand })).byValue ||= byValue;
    }
  }

  /** A demand in a file that builds share holds for the type's declaration in each of them. */
  private ownersFor({ analysis, checker }: FileContext, spec: TypeSpec): ForwarderOwner[] {
    const variants = this.search.variants.flatMap(({ context, spec: node }) =>
      node ? [{ ...context, node }] : [],
    );
    if (variants.some(({ node }) => declarationPlace(node) === declarationPlace(spec)))
      return variants.map((each) => this.owner(each));
    const declared = { analysis, checker, file: fileOf(spec), node: spec };
    const found = inUsualBuild(declared);
    return [this.owner(found.node.kind === 'typeSpec' ? { ...found, node: found.node } : declared)];
  }

  private owner(declared: NodeContext<TypeSpec>): ForwarderOwner {
    return remember(this.byPlace, declarationPlace(declared.node), () => ({
      ...declared,
      methods: new Map(),
    }));
  }
}

/** The forwarders of one type with their receivers, in the order in which the field's type has them. Throws a `Refusal`. */
export async function chooseForwarders(
  { embedded, name: fieldName }: Renaming,
  owner: ForwarderOwner,
): Promise<ForwarderChoice[]> {
  const { checker, node: spec, methods } = owner;
  const type = declaredType(checker, spec);
  const from = checker.packageOf(spec);
  if (type.kind !== 'named') throw new PlacedRefusal(spec.name, `${spec.name.name} cannot have methods`);
  const builds = await buildsOfType(
    owner,
    [...methods.keys()].map((name) => memberName(name, from)),
  );
  const order = [...methodSetOf(checker, pointerTo(type)).keys()];
  const own = declaredMethods(checker, type);
  // A value receiver copies the struct, which races with any writer. Only a type that is used as a value has one.
  const prefersValue =
    own.length > 0 && own.every((method) => !method?.pointerReceiver) && !holdsLock(checker, type);

  return [...methods]
    .sort(([a], [b]) => order.indexOf(a) - order.indexOf(b))
    .map(([name, { byValue, demand }]) => {
      const refusal = (obstacle: string): Refusal =>
        new PlacedRefusal(demand.at, `${name} is needed ${demand.purpose}, and ${obstacle}`);
      if (name === fieldName) throw refusal('the field would take its name; choose another');
      const signatureIn = (build: TypeInBuild): string | undefined => {
        const selection = selectionOf(lookupByName(build, memberName(name, from)));
        return selection && embedded.liesOn(build.checker, selection.path)
          ? signatureKey(selection.member)
          : undefined;
      };
      const signatures = builds.filter((build) => embedded.isIn(build.checker, build.type)).map(signatureIn);
      const selection = selectionOf(lookupMember(checker, type, name, from));
      if (!selection || signatures.some((each) => each !== signatureKey(selection.member)))
        throw refusal(`${embedded.name} does not bring it in every build`);
      return { selection, isPointer: !byValue && !(prefersValue && isInMethodSet(type, selection)) };
    });
}
