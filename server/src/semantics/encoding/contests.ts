// The ways in which libraries decide among fields that ask for one key.

import { append } from '../../base/collections';
import type { EncodedField, Failure, FieldFate } from './encoded-field';
import { ancestorsOf } from './encoded-field';
import type { Fault } from './encoder';

export interface Verdict {
  /** Those without an entry keep the key. */
  readonly fates: ReadonlyMap<EncodedField, FieldFate>;
  readonly failure?: Failure;
}

/** Gets two or more rivals, in the order of declaration. */
export type ContestRule = (rivals: readonly EncodedField[]) => Verdict;

/** The key is written once for each field, or is read into all of them. */
export const ALL_KEEP_IT: ContestRule = (): Verdict => ({ fates: new Map() });

/** As for Go's selectors, except that a name in a tag breaks a tie. */
export const SHALLOWEST_OR_NONE: ContestRule = (rivals): Verdict => {
  const nearest = shallowest(rivals);
  const tagged = nearest.filter(({ tag }) => tag.name !== undefined);
  const among = tagged.length > 0 ? tagged : nearest;
  const [to] = among;
  const fates = new Map<EncodedField, FieldFate>();
  if (!to) return { fates };
  for (const each of rivals) {
    if (each.depth > to.depth) fates.set(each, { kind: 'lost', to, because: 'shallower' });
    else if (among === tagged && each.tag.name === undefined)
      fates.set(each, { kind: 'lost', to, because: 'tagged' });
    else if (among.length > 1) fates.set(each, { kind: 'tie', among });
  }
  return { fates };
};

export const FIRST_OF_SHALLOWEST: ContestRule = (rivals): Verdict => wonBy(shallowest(rivals)[0], rivals);

export const LAST_DECLARED: ContestRule = (rivals): Verdict => wonBy(rivals.at(-1), rivals, 'later');

/** A struct's own fields come first, and then each embedded struct with all that it holds. */
export const OWN_THEN_FIRST: ContestRule = (rivals): Verdict =>
  structByStruct(rivals, (winners, depth) => [winners.find((each) => each.depth === depth) ?? winners[0]]);

/** A tie in any of the inlined structs is an error, even where an outer field hides it. */
export const SHALLOWEST_OR_ERROR: ContestRule = (rivals): Verdict => structByStruct(rivals, shallowest);

/** As `SHALLOWEST_OR_ERROR`, but a shallower field settles only a tie that is declared after it. */
export const SHALLOWEST_SO_FAR_OR_ERROR: ContestRule = (rivals): Verdict =>
  structByStruct(rivals, ([first, ...others]) => {
    let best = first;
    for (const each of others) {
      if (each.depth === best.depth) return [best, each];
      if (each.depth < best.depth) best = each;
    }
    return [best];
  });

export function noneAllowed(effect: Fault['effect']): ContestRule {
  return (rivals): Verdict => refused(rivals, effect);
}

/**
 * A field hides those that its own struct inlines, down to `reach` levels, and the others all keep
 * the key. Two in one struct are an error.
 */
export function hiddenWithin(reach: number): ContestRule {
  return (rivals): Verdict => {
    const byStruct = new Map<EncodedField | undefined, EncodedField[]>();
    for (const each of rivals) append(byStruct, each.parent, each);
    const siblings = [...byStruct.values()].find((group) => group.length > 1);
    if (siblings) return refused(siblings, 'error');
    const fates = new Map<EncodedField, FieldFate>();
    for (const each of rivals) {
      const outer = ancestorsOf(each).slice(-reach);
      const [to] = outer.flatMap(({ parent }) => byStruct.get(parent) ?? []);
      if (to) fates.set(each, { kind: 'lost', to, because: 'shallower' });
    }
    return { fates };
  };
}

function shallowest(rivals: readonly EncodedField[]): EncodedField[] {
  const least = rivals.reduce((soFar, { depth }) => Math.min(soFar, depth), Number.POSITIVE_INFINITY);
  return rivals.filter(({ depth }) => depth === least);
}

function wonBy(
  to: EncodedField | undefined,
  rivals: readonly EncodedField[],
  order: 'earlier' | 'later' = 'earlier',
): Verdict {
  const fates = new Map<EncodedField, FieldFate>();
  for (const each of rivals) {
    if (to && each !== to)
      fates.set(each, { kind: 'lost', to, because: to.depth < each.depth ? 'shallower' : order });
  }
  return { fates };
}

function refused(among: readonly EncodedField[], effect: Fault['effect']): Verdict {
  return {
    fates: new Map(among.map((each) => [each, { kind: 'tie', among }])),
    failure: {
      effect,
      fields: among,
      cause: `does not allow the key ${JSON.stringify(among[0]?.key)} twice`,
      cure: 'Give one of the fields another key',
    },
  };
}

/** Decides within each inlined struct first. `choose` gives the winner of one struct, or those that tie. */
function structByStruct(
  rivals: readonly EncodedField[],
  choose: (winners: readonly [EncodedField, ...EncodedField[]], depth: number) => readonly EncodedField[],
): Verdict {
  const chains = new Map(rivals.map((each) => [each, [...ancestorsOf(each), each]]));
  const decide = (group: readonly EncodedField[], depth: number): readonly EncodedField[] => {
    if (group.length === 1) return group;
    const byField = new Map<EncodedField | undefined, EncodedField[]>();
    for (const each of group) append(byField, chains.get(each)?.[depth], each);
    const outcomes = [...byField.values()].map((inner) => decide(inner, depth + 1));
    const [first, ...others] = outcomes.flat();
    return outcomes.find(({ length }) => length > 1) ?? (first ? choose([first, ...others], depth) : []);
  };
  const outcome = decide(rivals, 0);
  return outcome.length > 1 ? refused(outcome, 'error') : wonBy(outcome[0], rivals);
}
