import { setFlagsFromString } from 'node:v8';

/**
 * For a process that checks many files. V8 would learn from the trees that are kept to allocate all trees in the old
 * generation. Without that, a check takes half the memory and a tenth less time.
 */
export function expectShortLivedTrees(): void {
  setFlagsFromString('--no-allocation-site-pretenuring');
}
