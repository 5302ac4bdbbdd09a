// Tells a cache whose function bodies a computation has looked at. All else in a file is its outline.

const observers: Set<(path: string) => void> = new Set();

/** Gives the function that ends the observation. An observer also sees the reads of requests that run meanwhile. */
export function observeBodyReads(observer: (path: string) => void): () => void {
  observers.add(observer);
  return (): void => void observers.delete(observer);
}

export function noteBodyRead(path: string): void {
  for (const observer of observers) observer(path);
}
