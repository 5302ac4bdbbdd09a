// Tells a cache which function bodies a computation has looked at. All else in a file is its outline.

import type { Declaration } from './declaration';

const observers: Set<Set<Declaration>> = new Set();

/** Gives the function that ends the observation. `read` also gets the reads of requests that run meanwhile. */
export function observeBodyReads(read: Set<Declaration>): () => void {
  observers.add(read);
  return (): void => void observers.delete(read);
}

export function noteBodyRead(declaration: Declaration): void {
  for (const read of observers) read.add(declaration);
}
