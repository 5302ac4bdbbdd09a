// The one member lookup that every feature uses.

import { remember } from '../../base/collections';
import type { Package, UnresolvedReason } from '../../workspace/program';
import type { Checker } from '../checker';
import { underlying } from '../types/declared-types';
import { constraintOf, interfaceMethods } from '../types/type-sets';
import { dereference, type Field, isAccessible, isExported, type Member, type Type } from '../types/types';
import { declaredMethods } from './declared-methods';
import { type Embedding, embeddingKey, embeddingLevels, firstPathTo, pathsTo, type Route } from './embedding';
import { embeddingsThatMayHave, fieldsThatMayBe } from './member-index';

/** A member that a type has without the help of its embedded fields. */
export interface OwnMember {
  readonly member: Member;
  /** The member, and the same method wherever else overlapping interfaces list it. */
  readonly listings: readonly Member[];
}

export interface Selection extends OwnMember {
  /** The embedded fields that the selector leaves out. Its length is the depth. */
  readonly path: readonly Field[];
  /** The type at the end of the path, without its pointer. */
  readonly holder: Type;
}

export type Lookup =
  | { readonly kind: 'found'; readonly selection: Selection }
  | {
      readonly kind: 'ambiguous';
      readonly depth: number;
      readonly candidates: readonly Selection[];
      /** Whether there are more than those listed. */
      readonly truncated: boolean;
    }
  | { readonly kind: 'absent' }
  | {
      readonly kind: 'incomplete';
      readonly unresolved: UnresolvedReason;
      /** The answer if the code compiles: what is missing could clash with it, but not hide it. */
      readonly unlessClashing: Selection | undefined;
    };

export type Ambiguity = Extract<Lookup, { kind: 'ambiguous' }>;

/** More candidates would help nobody to choose, and diamonds make billions. */
const LISTED_CANDIDATES = 12;

const ABSENT: Lookup = { kind: 'absent' };

/** What `x.name` selects in package `from`, for an addressable `x` of this type. */
export function lookupMember(
  checker: Checker,
  receiver: Type,
  name: string,
  from: Package | undefined,
): Lookup {
  const { root, fieldsOnly } = lookupRoot(checker, receiver);
  if (!root || name === '_') return ABSENT;
  // A selection prints its holder as it was spelled, so only a plain name shares its lookups.
  const isPlain =
    root.kind === 'named' &&
    root.args.length === 0 &&
    !root.alias &&
    (from === root.symbol.package || isExported(name));
  const known = isPlain ? remember(checker.lookups, root.symbol, noLookups) : undefined;
  let lookup = known?.get(name);
  if (!lookup) {
    lookup = lookupDirect(checker, root, name, from) ?? lookupEmbedded(checker, root, name, from);
    known?.set(name, lookup);
  }
  return fieldsOnly && lookup.kind === 'found' && lookup.selection.member.kind === 'method' ? ABSENT : lookup;
}

function noLookups(): Map<string, Lookup> {
  return new Map();
}

/** Most selectors end here, and need no walk through the embedded fields. */
function lookupDirect(
  checker: Checker,
  holder: Type,
  name: string,
  from: Package | undefined,
): Lookup | undefined {
  const own = ownMember(checker, holder, name, from);
  if (!own) return undefined;
  if (!('member' in own)) return { kind: 'incomplete', unresolved: own, unlessClashing: undefined };
  return { kind: 'found', selection: { member: own.member, listings: own.listings, path: [], holder } };
}

function lookupEmbedded(checker: Checker, root: Type, name: string, from: Package | undefined): Lookup {
  for (const level of embeddingLevels(checker, root)) {
    if (level.embeddings[0]?.depth === 0) continue;
    const hits: [Embedding, OwnMember][] = [];
    let unresolved: UnresolvedReason | undefined;
    for (const embedding of embeddingsThatMayHave(checker, level, name)) {
      const own = ownMember(checker, embedding.type, name, from);
      if (own && 'member' in own) hits.push([embedding, own]);
      else unresolved ??= own;
    }
    const [hit, rival] = hits;
    if (hit && (rival || hit[0].multiple)) return ambiguity(hits, hit[0].depth);
    const selection = hit && { ...hit[1], path: firstPathTo(hit[0]), holder: hit[0].type };
    if (unresolved) return { kind: 'incomplete', unresolved, unlessClashing: selection };
    if (selection) return { kind: 'found', selection };
  }
  return ABSENT;
}

/** The members of this name that lie deeper than `depth`, nearest first, as far as they are known. */
export function* hiddenMembers(
  checker: Checker,
  receiver: Type,
  name: string,
  from: Package | undefined,
  depth: number,
): Generator<Selection> {
  const { root } = lookupRoot(checker, receiver);
  for (const level of root ? embeddingLevels(checker, root) : []) {
    for (const embedding of embeddingsThatMayHave(checker, level, name)) {
      const own = embedding.depth > depth ? ownMember(checker, embedding.type, name, from) : undefined;
      if (!own || !('member' in own)) continue;
      for (const path of pathsTo(embedding)) yield { ...own, path, holder: embedding.type };
    }
    for (const route of level.repeats) {
      const again = lookupMember(checker, route.field.type(), name, from);
      if (again.kind !== 'found' || isSelfEmbedding(checker, route)) continue;
      yield { ...again.selection, path: [...firstPathTo(route.from), route.field, ...again.selection.path] };
    }
  }
}

/** Every member that a type has by itself, and what keeps the list from being whole. */
export function ownMembers(
  checker: Checker,
  type: Type,
): { members: OwnMember[]; unresolved: UnresolvedReason | undefined } {
  const declared = type.kind === 'named' ? declaredMethods(checker, type) : [];
  const methods = declared.filter((method) => method !== undefined).map(soleListing);
  const inner = memberBearer(checker, type);
  const unresolved = methods.length < declared.length ? BROKEN_METHOD : undefined;
  if (inner.kind === 'interface') {
    const listed = interfaceMethods(checker, inner);
    return {
      members: [...listed.byName.values()].map((listings) => ({ member: listings[0], listings })),
      unresolved: listed.unresolved,
    };
  }
  if (inner.kind === 'struct')
    return {
      members: [...inner.fields.map(soleListing), ...methods],
      unresolved: inner.unresolved ?? unresolved,
    };
  return { members: methods, unresolved: inner.kind === 'unknown' ? inner.unresolved : unresolved };
}

/** Whether a step of the path can be nil: an embedded pointer or interface. */
export function canBeNil(checker: Checker, field: Field): boolean {
  const { kind } = underlying(checker, field.type());
  return kind === 'pointer' || kind === 'interface';
}

export function crossesPointer(path: readonly Field[]): boolean {
  return path.some((field) => field.type().kind === 'pointer');
}

/** Whether the method set of `receiver` holds the method, or only that of its address. */
export function isInMethodSet(receiver: Type, { member, path }: Selection): boolean {
  return (
    member.kind === 'method' &&
    (!member.pointerReceiver || receiver.kind === 'pointer' || crossesPointer(path))
  );
}

const BROKEN_METHOD: UnresolvedReason = { missing: "a method's signature has a syntax error" };

/** A defined pointer type has its base's fields and no methods. A pointer to an interface has neither. */
export function lookupRoot(
  checker: Checker,
  receiver: Type,
): { root: Type | undefined; fieldsOnly: boolean } {
  const inner = underlying(checker, receiver);
  if (inner.kind !== 'pointer') return { root: receiver, fieldsOnly: false };
  const isAbstract = memberBearer(checker, inner.element).kind === 'interface';
  return { root: isAbstract ? undefined : inner.element, fieldsOnly: receiver.kind === 'named' };
}

function memberBearer(checker: Checker, type: Type): Type {
  return type.kind === 'typeParam' ? constraintOf(checker, type) : underlying(checker, type);
}

function ownMember(
  checker: Checker,
  type: Type,
  name: string,
  from: Package | undefined,
): OwnMember | UnresolvedReason | undefined {
  const inner = memberBearer(checker, type);
  if (inner.kind === 'interface') {
    const { byName, unresolved } = interfaceMethods(checker, inner);
    const listings = byName.get(isExported(name) ? name : `${from?.importPath}.${name}`);
    return listings ? { member: listings[0], listings } : unresolved;
  }
  // A type cannot have a field and a method of one name, and its fields are the cheaper to search.
  const fields = inner.kind === 'struct' ? fieldsThatMayBe(checker, inner, name) : [];
  const field = fields.find((each) => each.name === name && isAccessible(each, from));
  if (field) return soleListing(field);
  if (type.kind === 'named' && (type.symbol.package === from || isExported(name))) {
    const declared = declaredMethods(checker, type, name);
    if (declared.length > 0) return declared[0] ? soleListing(declared[0]) : BROKEN_METHOD;
  }
  return inner.kind === 'struct' || inner.kind === 'unknown' ? inner.unresolved : undefined;
}

function soleListing(member: Member): OwnMember {
  return { member, listings: [member] };
}

/** The first few paths to the members of one name at one depth. */
export function ambiguity(hits: readonly [Embedding, OwnMember][], depth: number): Ambiguity {
  const candidates: Selection[] = [];
  const result = (truncated: boolean): Ambiguity => ({
    kind: 'ambiguous',
    depth,
    candidates: candidates.sort((a, b) => comparePaths(a.path, b.path)),
    truncated,
  });
  for (const [embedding, own] of hits) {
    for (const path of pathsTo(embedding)) {
      if (candidates.length === LISTED_CANDIDATES) return result(true);
      candidates.push({ ...own, path, holder: embedding.type });
    }
  }
  return result(false);
}

/** Declaration order, for paths of one length. */
function comparePaths(a: readonly Field[], b: readonly Field[]): number {
  return (
    a.map((field, step) => field.index - (b[step]?.index ?? 0)).find((difference) => difference !== 0) ?? 0
  );
}

/** A type that embeds itself, as a list's node may, does not hide its own members in any useful sense. */
function isSelfEmbedding(checker: Checker, { from, field }: Route): boolean {
  const key = embeddingKey(checker, dereference(field.type()));
  for (let step: Embedding | undefined = from; step; step = step.routes[0]?.from) {
    if (embeddingKey(checker, step.type) === key) return true;
  }
  return false;
}

export function selectedMember(lookup: Lookup | undefined): Member | undefined {
  return lookup?.kind === 'found' ? lookup.selection.member : undefined;
}
