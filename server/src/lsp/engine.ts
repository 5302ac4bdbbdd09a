// V8 trades memory for throughput. A server that mostly waits, beside gopls, wants the opposite.

import { setFlagsFromString } from 'node:v8';

const FLAGS: readonly string[] = [
  // The young generation would grow to 32 MB, and the old one to four times what is alive.
  '--semi-space-growth-factor=1',
  '--heap-growing-percent=20',
  // Each of the optimiser's four threads keeps what its largest job took: 7 MB for a long function.
  '--max-optimized-bytecode-size=600',
  '--max-inlined-bytecode-size-cumulative=100',
  '--no-wasm-dynamic-tiering',
  '--no-wasm-tier-up',
];

/** Call it before the parser loads. Node's own modules load more slowly afterwards. */
export function favourMemory(): void {
  for (const flag of FLAGS) setFlagsFromString(flag);
}
