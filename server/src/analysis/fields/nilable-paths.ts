import { remember } from '../../base/collections';
import type { Checker } from '../../semantics/checker';
import { canBeNil } from '../../semantics/members/lookup';
import { perChecker } from '../../semantics/per-checker';
import { underlying } from '../../semantics/types/declared-types';
import type { Field, Method, Type } from '../../semantics/types/types';
import { dereference, isExported } from '../../semantics/types/types';
import { methodsOfInterface } from '../overrides/method-sets';

/** Deeper fields are left to the types that hold them. */
const DEEPEST_PATH = 3;

const knownPaths = perChecker(() => new Map<Type, Map<number, Field[][]>>());

/** The embedded pointers and interfaces of a struct, and of the structs that it embeds. */
export function nilablePaths(checker: Checker, type: Type, depth = DEEPEST_PATH): readonly Field[][] {
  const struct = underlying(checker, dereference(type));
  if (struct.kind !== 'struct' || depth === 0) return [];
  const byDepth = remember(knownPaths(checker), struct, () => new Map<number, Field[][]>());
  return remember(byDepth, depth, () =>
    struct.fields.flatMap((field) => {
      if (!field.embedded) return [];
      if (canBeNil(checker, field))
        return methodsOfInterface(checker, field.type())?.every(isMarker) ? [] : [[field]];
      return nilablePaths(checker, field.type(), depth - 1).map((path) => [field, ...path]);
    }),
  );
}

/** A private method without parameters and results only says which types belong to an interface. */
export function isMarker(method: Method): boolean {
  const { params, results } = method.type();
  return !isExported(method.name) && params.length + results.length === 0;
}
