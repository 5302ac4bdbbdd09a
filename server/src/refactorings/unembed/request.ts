// What an un-embed is asked, and what it answers.

import type { Cure } from '../../../../shared/unembed';
import { attempt, placeText, Refusal } from '../../edits/refusal';
import type { SourceChange } from '../../edits/source-change';
import type { Node } from '../../syntax/ast';
import type { Place } from '../../syntax/place';
import { placeOf } from '../../syntax/place';

export interface UnembedOptions {
  /** By default, the field keeps its name. */
  readonly name?: string;
  readonly cure?: Cure;
  /** Counts declarations. */
  onProgress?(done: number, total: number): void;
}

/** A way in which the program may behave differently. */
export interface BehaviourChange {
  /** A clause, such as `changes the order of evaluation`. */
  readonly text: string;
  readonly place: Place;
}

export interface Loss {
  /** As the field's package would write it. */
  readonly type: string;
  /** The exported members that it no longer promotes. Other modules and templates may use them. */
  readonly members: readonly string[];
}

export interface Unembedding {
  readonly change: SourceChange;
  readonly effects: readonly BehaviourChange[];
  /** Those of the field's own struct come first. */
  readonly losses: readonly Loss[];
}

/** A refusal that lies at one place in the source. */
export class PlacedRefusal extends Refusal {
  readonly place: Place;

  constructor(at: Node | Place, reason: string) {
    super(reason);
    this.place = 'kind' in at ? placeOf(at) : at;
  }
}

/** Gives a place to a refusal of `work` that has none. */
export function refusingAt<Result>(at: Node, work: () => Result): Result {
  const result = attempt(work);
  if (!(result instanceof Refusal)) return result;
  throw result instanceof PlacedRefusal ? result : new PlacedRefusal(at, result.message);
}

/** `server.go:12: the reason`, for an editor, which shows no more than a line. */
export function refusalText(refusal: Refusal): string {
  return refusal instanceof PlacedRefusal
    ? `${placeText(refusal.place)}: ${refusal.message}`
    : refusal.message;
}
