// Shares the folders of a large check among threads. Each runs the same command line, and serves the first.

import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { setFlagsFromString } from 'node:v8';
import { parentPort, Worker } from 'node:worker_threads';
import type { Outcome } from '../report/outcome';

export type CheckFolder = (paths: readonly string[]) => Promise<Outcome>;

/** A thread must load the parser and the common imports for itself, which fewer files do not repay. */
const FILES_PER_THREAD = 400;
/** Each takes a few hundred megabytes. */
const MOST_THREADS = 4;

const LONG_RUN_FLAGS: readonly string[] = [
  // The optimiser competes with the threads for cores, and deep inlining costs it more than it gains.
  '--max-inlined-bytecode-size-cumulative=150',
  // V8 would expect all trees to live as long as those of the first files, and allocate them in old space.
  '--no-allocation-site-pretenuring',
  // Nearly all code gets hot, so it is spared the interpreter.
  '--always-sparkplug',
  '--no-lazy-feedback-allocation',
];

/** False in the main thread, which has nobody to serve. */
export function servesMainThread(check: CheckFolder): boolean {
  const port = parentPort;
  port?.on('message', async (paths: readonly string[]) => port.postMessage(await check(paths)));
  return port !== null;
}

/** The outcome of each folder, in their order. */
export async function* checkInThreads(
  folders: readonly (readonly string[])[],
  check: CheckFolder,
): AsyncGenerator<Outcome> {
  const worthwhile = Math.floor(folders.flat().length / FILES_PER_THREAD);
  const count = Math.min(worthwhile, availableParallelism(), MOST_THREADS);
  if (count < 2) {
    for (const paths of folders) yield await check(paths);
    return;
  }
  for (const flag of LONG_RUN_FLAGS) setFlagsFromString(flag);
  const options = { argv: process.argv.slice(2) };
  const workers = Array.from({ length: count }, () => new Worker(__filename, options));
  const outcomes: Promise<Outcome>[] = [];
  const assign = (worker: Worker): void => {
    const paths = folders[outcomes.length];
    if (!paths) return;
    worker.postMessage(paths);
    const outcome = once(worker, 'message').then(([answer]): Outcome => {
      assign(worker);
      return answer;
    });
    // A failure is thrown below, when its turn comes.
    outcome.catch(() => {});
    outcomes.push(outcome);
  };
  try {
    workers.forEach(assign);
    for (const outcome of outcomes) yield await outcome;
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}
