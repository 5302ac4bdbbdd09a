// What becomes of a value that has a nil embedded field.

import type { Checker } from '../../semantics/checker';
import type { Field, Type } from '../../semantics/types/types';
import type { Call, Expr } from '../../syntax/ast';
import { isHeldByValue } from '../flow/nil-values';

/** The way from a slice, an array, a map, a channel or a struct to a value that lies in it. */
export type ContainerStep = Field | 'element';

/** A value, and where the nil lies in it. An empty path means that the value is the nil itself. */
export interface NilHolder {
  /** The value's own type, whatever interface it is in. */
  readonly type: Type;
  readonly path: readonly Field[];
  /** Set where the expression at hand only contains the value. Outermost first. */
  readonly container?: readonly ContainerStep[] | undefined;
  /** Set for the zero elements of `make`, which are there to be replaced. */
  readonly isPlaceholder?: boolean;
}

export interface NilPanic {
  /** The expression that goes through the nil. */
  readonly use: Expr;
  /** The calls that lead there, outermost first. */
  readonly calls: readonly Call[];
  /** Whether a callee gets there only on a branch, which this caller may never take. */
  readonly isOnBranch?: boolean;
  /** Whether code that is not followed has had the value before, and may have overwritten it. */
  readonly mayBeOverwritten?: boolean;
}

/** The value goes where it cannot be followed. */
export interface Escape {
  readonly site: Expr;
  readonly holder: NilHolder;
  /** The interface in which it goes there, if that has methods. */
  readonly within: Type | undefined;
  readonly calls: readonly Call[];
  /** Set where the function that is being traced returns it. */
  readonly result?: number;
  /** Set where it is stored in a named field. */
  readonly field?: Field;
}

export interface Fate {
  readonly panic?: NilPanic | undefined;
  readonly escapes?: readonly Escape[] | undefined;
  /** Whether the field may be set. */
  readonly sets?: boolean | undefined;
  /** Whether the code looks at the field, and may act on what it saw. */
  readonly inspects?: boolean | undefined;
  /** A call that gets the value as `any`, and may fill the field by reflection. */
  readonly decoder?: Call | undefined;
  /** Whether code that is not followed gets the value itself, and may overwrite it as a whole. */
  readonly isLent?: boolean | undefined;
  /** Whether it happens through another name or in a closure, so that a later assignment may come first. */
  readonly isDelayed?: boolean | undefined;
}

export function joinFates(fates: readonly Fate[]): Fate {
  const escapes = fates.flatMap((fate) => fate.escapes ?? []);
  return {
    panic: fates.find(({ panic }) => panic)?.panic,
    escapes: [false, true].flatMap((isStored) => [
      ...new Map(
        escapes.filter((each) => isInContainer(each) === isStored).map((each) => [each.site, each]),
      ).values(),
    ]),
    sets: fates.some(({ sets }) => sets),
    inspects: fates.some(({ inspects }) => inspects),
    decoder: fates.find(({ decoder }) => decoder)?.decoder,
    isLent: fates.some(({ isLent }) => isLent),
    isDelayed: fates.some(({ isDelayed }) => isDelayed),
  };
}

/** Whether a copy of the value shares the field with the original. */
export function isShared(checker: Checker, { type, path, container }: NilHolder): boolean {
  return (
    path.length > 0 && (container !== undefined || type.kind === 'pointer' || !isHeldByValue(checker, path))
  );
}

/** What the original value knows of the fate of its copy. */
export function fateOfCopy(checker: Checker, holder: NilHolder, fate: Fate): Fate {
  return isShared(checker, holder) ? fate : { ...fate, sets: false, isLent: false };
}

/** Such an escape is only a way to further uses, and says nothing of who gets the value itself. */
export function isInContainer({ holder, field }: Escape): boolean {
  return holder.container !== undefined || field !== undefined;
}
