// A tree takes twenty times the room of its text. A function is checked once, but many searches pass through some.

import { LRUCache } from 'lru-cache';
import { observeBodyReads } from '../../syntax/body-reads';
import type { Declaration } from '../../syntax/declaration';

/** Gets the declarations that were checked, and all whose bodies were read meanwhile. No checker is then in use. */
export type ReleaseBodies = (checked: readonly Declaration[], read: ReadonlySet<Declaration>) => void;

/** `check` must give plain data, and use checkers of its own. */
export async function releasingAfter<Result>(
  check: () => Promise<Result>,
  checked: readonly Declaration[],
  release: ReleaseBodies,
): Promise<Result> {
  const read = new Set<Declaration>();
  const stop = observeBodyReads(read);
  const result = await check().finally(stop);
  release(checked, read);
  return result;
}

/** Keeps the bodies that searches have read lately, and frees all others. */
export class BodyCache {
  private readonly kept: LRUCache<Declaration, true>;

  /** The budget is in characters. */
  constructor(budget: number) {
    this.kept = new LRUCache({
      maxSize: budget,
      sizeCalculation: (_: true, { start, end }: Declaration): number => Math.min(end - start + 1, budget),
      dispose: (_: true, declaration: Declaration): void => declaration.file.forgetBodies([declaration]),
      noDisposeOnSet: true,
    });
  }

  readonly release: ReleaseBodies = (checked, read): void => {
    const own = new Set(checked);
    // Types are what other checks ask for most.
    const unneeded = checked.filter((each) => each.kind !== 'type' && !this.kept.has(each));
    checked[0]?.file.forgetTrees(unneeded);
    for (const declaration of read) if (!own.has(declaration)) this.kept.set(declaration, true);
  };
}
