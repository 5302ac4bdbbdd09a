// How the type that an interface holds meets the type of an assertion.

import type { Checker } from '../semantics/checker';
import { underlying } from '../semantics/types/declared-types';
import { identical } from '../semantics/types/identity';
import type { Type } from '../semantics/types/types';
import { ERROR } from '../semantics/types/universe';
import { implementsInterface } from './overrides/method-sets';

/** An interface with fewer methods, such as `io.Reader`, says little of the value behind it. */
export const FEWEST_TELLING_METHODS = 3;

export function isInterface(checker: Checker, type: Type): boolean {
  return underlying(checker, type).kind === 'interface';
}

export function isErrorInterface(checker: Checker, type: Type): boolean {
  return isInterface(checker, type) && implementsInterface(checker, type, ERROR);
}

/** Whether an assertion to `asserted` holds for a value of the type `held`. */
export function matchesType(checker: Checker, held: Type, asserted: Type): boolean {
  return isInterface(checker, asserted)
    ? implementsInterface(checker, held, asserted)
    : identical(checker, held, asserted);
}
