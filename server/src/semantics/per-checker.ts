import { remember } from '../base/collections';
import type { Checker } from './checker';

/** A store that is made on first use, and dropped with the request's checker. */
export function perChecker<Store>(make: () => Store): (checker: Checker) => Store {
  const stores = new WeakMap<Checker, Store>();
  return (checker): Store => remember(stores, checker, make);
}
