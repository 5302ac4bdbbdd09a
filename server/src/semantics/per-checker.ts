import type { Checker } from './checker';

let storeCount = 0;

/**
 * A store that is made on first use, and dropped with the request's checker. The checker holds it: a `WeakMap` whose
 * values lead back to their keys would keep each checker, with all its trees, until the next full garbage collection.
 */
export function perChecker<Store>(make: () => Store): (checker: Checker) => Store {
  const index = storeCount++;
  return ({ stores }): Store => {
    stores[index] ??= make();
    return stores[index] as Store;
  };
}
