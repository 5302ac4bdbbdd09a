// The breadth-first walk through a type's embedded fields, on which every member lookup rests.

import { remember } from '../../base/collections';
import type { Checker } from '../checker';
import { underlying } from '../types/declared-types';
import { typeId } from '../types/identity';
import { refuseEndlessEmbedding } from '../types/type-sets';
import { dereference, type Field, type Type } from '../types/types';

/** The last step of a path to an embedded type. */
export interface Route {
  readonly from: Embedding;
  readonly field: Field;
}

/** A type at the least depth at which it is embedded. Diamonds make paths exponential, so none is stored. */
export interface Embedding {
  /** Without the pointer through which it may be embedded. */
  readonly type: Type;
  readonly depth: number;
  /** Empty at depth 0. */
  readonly routes: Route[];
  /** Whether several paths of this length lead here, which makes each of its members ambiguous. */
  multiple: boolean;
}

export interface Level {
  readonly embeddings: readonly Embedding[];
  /** The fields that embed, at this depth, a type already met at a lesser one. All that they bring is hidden. */
  readonly repeats: readonly Route[];
}

/** The levels of one type, each worked out when a lookup first reaches it. */
export class EmbeddingLevels {
  private readonly levels: Level[];
  private readonly seen: Set<Type | number>;

  constructor(
    private readonly checker: Checker,
    root: Type,
  ) {
    this.levels = [{ embeddings: [{ type: root, depth: 0, routes: [], multiple: false }], repeats: [] }];
    this.seen = new Set([embeddingKey(checker, root)]);
  }

  *[Symbol.iterator](): Generator<Level> {
    for (let depth = 0; ; depth++) {
      const level = this.levels[depth] ?? this.descend();
      if (level.embeddings.length + level.repeats.length === 0) return;
      yield level;
    }
  }

  private descend(): Level {
    const next = new Map<Type | number, Embedding>();
    const repeats: Route[] = [];
    for (const from of this.levels.at(-1)?.embeddings ?? []) {
      const struct = underlying(this.checker, from.type);
      for (const field of struct.kind === 'struct' ? struct.fields : []) {
        if (!field.embedded) continue;
        const type = dereference(field.type());
        const key = embeddingKey(this.checker, type);
        if (this.seen.has(key)) {
          repeats.push({ from, field });
          continue;
        }
        const embedding = remember(next, key, () => ({
          type,
          depth: from.depth + 1,
          routes: [],
          multiple: false,
        }));
        embedding.routes.push({ from, field });
        embedding.multiple ||= from.multiple || embedding.routes.length > 1;
        refuseEndlessEmbedding(this.seen.size + next.size);
      }
    }
    for (const key of next.keys()) this.seen.add(key);
    const level = { embeddings: [...next.values()], repeats };
    this.levels.push(level);
    return level;
  }
}

export function embeddingLevels(checker: Checker, root: Type): EmbeddingLevels {
  return remember(checker.embeddings, embeddingKey(checker, root), () => new EmbeddingLevels(checker, root));
}

/** The paths to an embedding, in declaration order. There may be very many: take only a few. */
export function* pathsTo(embedding: Embedding): Generator<Field[]> {
  interface Suffix {
    readonly field: Field;
    readonly rest: Suffix | undefined;
  }
  const pending: [Embedding, Suffix | undefined][] = [[embedding, undefined]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [{ routes }, rest] = next;
    for (const { from, field } of routes.toReversed()) pending.push([from, { field, rest }]);
    if (routes.length > 0) continue;
    const path: Field[] = [];
    for (let step = rest; step; step = step.rest) path.push(step.field);
    yield path;
  }
}

export function firstPathTo(embedding: Embedding): Field[] {
  const [path = []] = pathsTo(embedding);
  return path;
}

/** Numbering an unnamed struct would load the type of every field, so its object stands for it. */
export function embeddingKey(checker: Checker, type: Type): Type | number {
  return type.kind === 'named' ? typeId(checker, type) : type;
}
