// What an interface may hold, and how that meets the type of an assertion.

import type { Checker } from '../semantics/checker';
import { underlying } from '../semantics/types/declared-types';
import { identical } from '../semantics/types/identity';
import type { Type } from '../semantics/types/types';
import { ERROR } from '../semantics/types/universe';
import type { FileContext } from './analysis';
import { isInProject } from './index/references';
import { implementsInterface, methodsOfInterface } from './overrides/method-sets';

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

const FEWEST_TELLING_METHODS = 3;

/** A dependency's small interface, such as `io.Reader`, is everywhere, and says nothing of the value behind it. */
export function isTelling(context: FileContext, type: Type): boolean {
  const owner = type.kind === 'named' ? type.symbol.package : undefined;
  return (
    !owner ||
    isInProject(context, owner.directory) ||
    (methodsOfInterface(context.checker, type)?.length ?? 0) >= FEWEST_TELLING_METHODS
  );
}
