// V8 trades memory for throughput. A server that mostly waits, beside gopls, wants the opposite.

import { setFlagsFromString } from 'node:v8';

const FLAGS: readonly string[] = [
  // The young generation would grow to 32 MB, and the old one to four times what is alive, by 8 MB at least.
  '--semi-space-growth-factor=1',
  '--heap-growing-percent=10',
  '--optimize-for-size',
  // Each of the optimiser's four threads keeps what its largest job took: 7 MB for a long function.
  '--max-optimized-bytecode-size=400',
  '--max-inlined-bytecode-size-cumulative=100',
  '--no-wasm-dynamic-tiering',
  '--no-wasm-tier-up',
];

/** Leaves all but the hottest functions unoptimised. Later versions of V8 complain of this flag. */
const NODE_20_FLAGS: readonly string[] = ['--interrupt-budget=1000000'];

/** Collects garbage when a third of the allowed growth has come. Set at once, it would delay the first hover. */
const LATE_FLAG = '--incremental-marking-hard-trigger=33';
const LATE_MILLISECONDS = 500;

/** Call it before the parser loads. Node's own modules load more slowly afterwards. */
export function favourMemory(): void {
  const isNode20 = process.versions.node.startsWith('20.') && !process.versions.electron;
  for (const flag of isNode20 ? [...FLAGS, ...NODE_20_FLAGS] : FLAGS) setFlagsFromString(flag);
  setTimeout(() => setFlagsFromString(LATE_FLAG), LATE_MILLISECONDS).unref();
}
