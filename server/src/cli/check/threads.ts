// Shares the tasks of a large run among threads. Each runs the same command line, and serves the main one.

import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { setFlagsFromString } from 'node:v8';
import { parentPort, Worker } from 'node:worker_threads';
import { bundleEntry } from '../../base/bundle-entry';
import { CommandError } from '../command';

/** A thread must load the parser and the common imports for itself, which less source does not repay. */
const BYTES_PER_THREAD = 3_000_000;
/** Each takes a few hundred megabytes. */
const MOST_THREADS = 4;
/** Holds the trees of a whole file, which then die young instead of being copied twice. */
const YOUNG_GENERATION_MEGABYTES = 192;

/** The optimiser competes with the threads for cores, and deep inlining costs it more than it gains. */
const LESS_INLINING = '--max-inlined-bytecode-size-cumulative=150';

/** False in the main thread, which has nobody to serve. */
export function servesMainThread<Task, Result>(run: (task: Task) => Promise<Result>): boolean {
  const port = parentPort;
  port?.on('message', async (task: Task) => port.postMessage(await run(task)));
  return port !== null;
}

/** The result of each task, in their order. `bytes` is the size of the source that they check. */
export async function* runInThreads<Task, Result>(
  tasks: readonly Task[],
  bytes: number,
  run: (task: Task) => Promise<Result>,
): AsyncGenerator<Result> {
  const count = Math.min(
    Math.floor(bytes / BYTES_PER_THREAD),
    tasks.length,
    availableParallelism(),
    MOST_THREADS,
  );
  if (count < 2) {
    for (const task of tasks) yield await run(task);
    return;
  }
  setFlagsFromString(LESS_INLINING);
  const options = {
    argv: process.argv.slice(2),
    resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MEGABYTES },
  };
  const workers = Array.from({ length: count }, () => new Worker(bundleEntry(), options));
  const results: Promise<Result>[] = [];
  const assign = (worker: Worker): void => {
    const task = tasks[results.length];
    if (!task) return;
    worker.postMessage(task);
    const result = answerOf<Result>(worker).then((answer) => {
      assign(worker);
      return answer;
    });
    // A failure is thrown below, when its turn comes.
    result.catch(() => {});
    results.push(result);
  };
  try {
    workers.forEach(assign);
    for (const result of results) yield await result;
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}

/** A thread that cannot start its parser ends without an error event. */
async function answerOf<Result>(worker: Worker): Promise<Result> {
  const ended = new AbortController();
  const onExit = (): void => ended.abort();
  worker.once('exit', onExit);
  try {
    const [answer] = await once(worker, 'message', { signal: ended.signal });
    return answer;
  } catch (error) {
    throw ended.signal.aborted ? new CommandError('a thread ended before its files were checked') : error;
  } finally {
    worker.off('exit', onExit);
  }
}
