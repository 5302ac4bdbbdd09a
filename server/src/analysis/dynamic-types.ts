// How the type that an interface holds meets the type of an assertion.

import type { Checker } from '../semantics/checker';
import { underlying } from '../semantics/types/declared-types';
import { identical } from '../semantics/types/identity';
import type { Type } from '../semantics/types/types';
import { implementsInterface } from './overrides/method-sets';

export function isInterface(checker: Checker, type: Type): boolean {
  return underlying(checker, type).kind === 'interface';
}

/** Whether an assertion to `asserted` holds for a value of the type `held`. */
export function matchesType(checker: Checker, held: Type, asserted: Type): boolean {
  return isInterface(checker, asserted)
    ? implementsInterface(checker, held, asserted)
    : identical(checker, held, asserted);
}
