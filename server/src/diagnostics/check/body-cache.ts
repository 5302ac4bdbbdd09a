// A tree takes twenty times the room of its text. A function is checked once, but many searches pass through some.

import { LRUCache } from 'lru-cache';
import { remember } from '../../base/collections';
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
  try {
    return await check();
  } finally {
    stop();
    release(checked, read);
  }
}

/** Keeps the bodies that searches have read lately, and frees all others. */
export class BodyCache {
  /** Weakly, since a declaration holds its whole file, of which each edit makes a new version. */
  private readonly kept: LRUCache<WeakRef<Declaration>, true>;
  private readonly references: WeakMap<Declaration, WeakRef<Declaration>> = new WeakMap();

  /** In characters. */
  constructor(private readonly budget: number) {
    this.kept = new LRUCache({
      maxSize: budget,
      dispose: (_: true, reference: WeakRef<Declaration>): void => {
        const declaration = reference.deref();
        declaration?.file.forgetBodies([declaration]);
      },
      noDisposeOnSet: true,
    });
  }

  readonly release: ReleaseBodies = (checked, read): void => {
    const own = new Set(checked);
    // Types are what other checks ask for most.
    checked[0]?.file.forgetTrees(checked.filter((each) => each.kind !== 'type' && !this.keeps(each)));
    for (const declaration of read) if (!own.has(declaration)) this.keep(declaration);
  };

  private keeps(declaration: Declaration): boolean {
    const reference = this.references.get(declaration);
    return reference !== undefined && this.kept.has(reference);
  }

  private keep(declaration: Declaration): void {
    const reference = remember(this.references, declaration, () => new WeakRef(declaration));
    this.kept.set(reference, true, { size: Math.min(declaration.end - declaration.start + 1, this.budget) });
  }
}
