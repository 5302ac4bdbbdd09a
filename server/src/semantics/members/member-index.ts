// Indexes by name for the few structs that are wide, where a search for each name would be quadratic.

import { append, remember } from '../../base/collections';
import type { Checker } from '../checker';
import { perChecker } from '../per-checker';
import { underlying } from '../types/declared-types';
import { interfaceMethods } from '../types/type-sets';
import type { Field, Struct, Type } from '../types/types';
import type { Embedding, Level } from './embedding';

/** Up to this many fields or embedded types, a search is cheaper than an index. */
const NARROW = 32;

interface LevelIndex {
  readonly byName: Map<string, Embedding[]>;
  /** Those whose members cannot be listed for certain. */
  readonly uncertain: Embedding[];
  readonly positions: Map<Embedding, number>;
}

const fieldIndexes: (checker: Checker) => Map<Struct, Map<string, Field[]>> = perChecker(() => new Map());
const levelIndexes: (checker: Checker) => Map<Level, LevelIndex> = perChecker(() => new Map());

/** The fields among which those of this name are. */
export function fieldsThatMayBe(checker: Checker, struct: Struct, name: string): readonly Field[] {
  if (struct.fields.length <= NARROW) return struct.fields;
  const byName = remember(fieldIndexes(checker), struct, () => {
    const fields = new Map<string, Field[]>();
    for (const field of struct.fields) append(fields, field.name, field);
    return fields;
  });
  return byName.get(name) ?? [];
}

/** The embedded types of a level that may have a member of this name, in their order. */
export function embeddingsThatMayHave(checker: Checker, level: Level, name: string): readonly Embedding[] {
  if (level.embeddings.length <= NARROW) return level.embeddings;
  const { byName, uncertain, positions } = remember(levelIndexes(checker), level, () =>
    indexOf(checker, level),
  );
  return [...(byName.get(name) ?? []), ...uncertain].sort(
    (a, b) => (positions.get(a) ?? 0) - (positions.get(b) ?? 0),
  );
}

function indexOf(checker: Checker, { embeddings }: Level): LevelIndex {
  const index: LevelIndex = { byName: new Map(), uncertain: [], positions: new Map() };
  for (const [position, embedding] of embeddings.entries()) {
    index.positions.set(embedding, position);
    const names = memberNames(checker, embedding.type);
    if (names) for (const name of new Set(names)) append(index.byName, name, embedding);
    else index.uncertain.push(embedding);
  }
  return index;
}

/** No method is parsed for this. */
function memberNames(checker: Checker, type: Type): string[] | undefined {
  const inner = underlying(checker, type);
  if (inner.kind === 'interface') {
    const { byName, unresolved } = interfaceMethods(checker, inner);
    return unresolved ? undefined : [...byName.values()].map(([method]) => method.name);
  }
  if (inner.kind === 'unknown' || inner.kind === 'typeParam' || (inner.kind === 'struct' && inner.unresolved))
    return undefined;
  const { name = '', package: pkg } = type.kind === 'named' ? type.symbol : {};
  const methods = pkg ? [name, ...pkg.aliasedReceivers].flatMap((receiver) => pkg.methodsOf(receiver)) : [];
  const fields = inner.kind === 'struct' ? inner.fields : [];
  return [...fields.map((field) => field.name), ...methods.flatMap(({ names }) => names)];
}
