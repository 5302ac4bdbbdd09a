import { remember } from '../../base/collections';
import type { Checker } from '../../semantics/checker';

/** A store that is made on first use, and dropped with the question's checker. */
export function perQuestion<Store>(make: () => Store): (checker: Checker) => Store {
  const stores = new WeakMap<Checker, Store>();
  return (checker): Store => remember(stores, checker, make);
}
