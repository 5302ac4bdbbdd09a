// What an interface demands: its methods, and for a constraint its terms.

import { remember } from '../../base/collections';
import { LIMITS, LimitExceeded } from '../../base/limits';
import type { UnresolvedReason } from '../../workspace/program';
import type { Checker } from '../checker';
import { underlying } from './declared-types';
import { identical, typeId } from './identity';
import {
  type Interface,
  type Method,
  qualifiedName,
  type Term,
  type Type,
  type TypeParam,
  unknown,
} from './types';

/** A method, and the same method wherever else overlapping interfaces list it. */
export type Listings = readonly [Method, ...Method[]];

export interface InterfaceMethods {
  /** By `qualifiedName`, in the order of reading the interface depth first. */
  readonly byName: ReadonlyMap<string, Listings>;
  /** Set where methods may be lacking. */
  readonly unresolved: UnresolvedReason | undefined;
}

export type TypeTerms = readonly Term[] | 'all';

export function interfaceMethods(checker: Checker, root: Interface): InterfaceMethods {
  return remember(checker.interfaceMethods, root, () => {
    const byName = new Map<string, Listings>();
    const seen = new Set<Type | number>();
    const pending = root.elements.toReversed();
    let { unresolved } = root;
    for (let element = pending.pop(); element; element = pending.pop()) {
      if (element.kind === 'method') {
        const name = qualifiedName(element);
        byName.set(name, withListing(byName.get(name), element));
        continue;
      }
      const embedded = soleTerm(element.type());
      const key = embedded.kind === 'named' ? typeId(checker, embedded) : embedded;
      if (seen.has(key)) continue;
      refuseEndlessEmbedding(seen.add(key).size);
      const inner = underlying(checker, embedded);
      if (inner.kind === 'interface') pending.push(...inner.elements.toReversed());
      if (inner.kind === 'interface' || inner.kind === 'unknown') unresolved ??= inner.unresolved;
    }
    return { byName, unresolved };
  });
}

export function refuseEndlessEmbedding(visited: number): void {
  if (visited > LIMITS.embeddedTypes) {
    throw new LimitExceeded(`its type embeds more than ${LIMITS.embeddedTypes} others`);
  }
}

/** A constraint as an interface: `[P *T]` is short for `[P interface{ *T }]`. */
export function constraintOf(checker: Checker, param: TypeParam): Interface {
  const constraint = param.constraint();
  const inner = underlying(checker, constraint);
  if (inner.kind === 'interface') return inner;
  return {
    kind: 'interface',
    elements: [{ kind: 'embedded', syntax: param.identifier, type: (): Type => constraint }],
    unresolved: undefined,
  };
}

/** The types that a constraint admits, leaving its methods aside. */
export function typeTerms(checker: Checker, constraint: Type): TypeTerms {
  const inner = underlying(checker, constraint);
  if (inner.kind !== 'interface' && inner.kind !== 'union') return [{ tilde: false, type: constraint }];
  return checker.once(checker.typeTerms, inner, [], termsOf, inner);
}

function termsOf(checker: Checker, type: Extract<Type, { kind: 'interface' | 'union' }>): TypeTerms {
  if (type.kind === 'union') {
    const parts = type.terms.map((term) => (term.tilde ? [term] : typeTerms(checker, term.type)));
    return parts.every((part) => part !== 'all') ? distinct(checker, parts.flat()) : 'all';
  }
  return type.elements
    .filter((element) => element.kind === 'embedded')
    .reduce<TypeTerms>(
      (terms, element) => intersect(checker, terms, typeTerms(checker, element.type())),
      'all',
    );
}

/**
 * The underlying type, or for a type parameter that of a type in its set. Where Go allows an operation
 * on a type parameter, every type in the set gives it the same result, so any of them will do.
 */
export function coreType(checker: Checker, type: Type): Type {
  if (type.kind !== 'typeParam') return underlying(checker, type);
  const terms = typeTerms(checker, type.constraint());
  const first = terms === 'all' ? undefined : terms[0];
  return first ? underlying(checker, first.type) : unknown(`${type.identifier.name} has no core type`);
}

function withListing(listings: Listings | undefined, method: Method): Listings {
  if (!listings) return [method];
  return listings.some(({ declaration }) => declaration === method.declaration)
    ? listings
    : [...listings, method];
}

function soleTerm(type: Type): Type {
  const [term, second] = type.kind === 'union' ? type.terms : [];
  return term && !second && !term.tilde ? term.type : type;
}

function distinct(checker: Checker, terms: readonly Term[]): Term[] {
  return [...new Map(terms.map((term) => [`${term.tilde} ${typeId(checker, term.type)}`, term])).values()];
}

function intersect(checker: Checker, left: TypeTerms, right: TypeTerms): TypeTerms {
  if (left === 'all') return right;
  if (right === 'all') return left;
  const unknownTerm = [...left, ...right].find((term) => underlying(checker, term.type).kind === 'unknown');
  if (unknownTerm) return [unknownTerm];
  const covers = (wide: Term, narrow: Term): boolean =>
    wide.tilde
      ? identical(checker, wide.type, underlying(checker, narrow.type))
      : !narrow.tilde && identical(checker, wide.type, narrow.type);
  const common = left.flatMap((a) => right.flatMap((b) => (covers(a, b) ? [b] : covers(b, a) ? [a] : [])));
  return distinct(checker, common);
}
