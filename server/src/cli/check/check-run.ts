// A run of `check` over many folders: takes what the cache has, and shares the rest among threads.

import type { Severities } from '../../../../shared/severities';
import type { AnalysisHost } from '../../analysis/analysis';
import { UNPACED } from '../../base/cancellation';
import type { CacheSegment } from '../../diagnostics/check/cache-segment';
import type { FileResult } from '../../diagnostics/check/check-package';
import { checkPackage } from '../../diagnostics/check/check-package';
import type { CachedPackage, ResultCache } from '../../diagnostics/check/result-cache';
import { userResultCache } from '../../diagnostics/check/result-cache';
import type { Outcome } from '../report/outcome';
import { outcomeOf } from './folder-outcome';
import { runInThreads, servesMainThread } from './threads';

/** Some files of one folder. */
export interface CheckTask {
  readonly paths: readonly string[];
  /** Whether the cache has facts of the folder. */
  readonly hasFacts: boolean;
}

export interface TaskResult {
  readonly results: readonly FileResult[];
  readonly segment: CacheSegment | undefined;
}

/** A larger folder is split, so that one huge package does not keep the other threads waiting. */
const FILES_PER_TASK = 40;

export class CheckRun {
  private readonly cache: ResultCache | undefined;

  constructor(
    private readonly host: AnalysisHost,
    private readonly severities: Severities,
    usesCache: boolean,
  ) {
    this.cache = usesCache ? userResultCache() : undefined;
  }

  /** False in the main thread. */
  servesMainThread(): boolean {
    return servesMainThread((task: CheckTask) => this.run(task));
  }

  /** The outcome of each folder, in their order. */
  async *outcomes(folders: readonly (readonly string[])[]): AsyncGenerator<Outcome> {
    const { host } = this;
    const plans: { paths: readonly string[]; cached: CachedPackage | undefined; tasks: CheckTask[] }[] = [];
    for (const paths of folders) {
      const cached = await this.open(paths);
      const stale = paths.filter((path) => !cached?.results.has(path));
      const tasks = chunksOf(stale).map(
        (part): CheckTask => ({ paths: part, hasFacts: cached?.hasFacts ?? false }),
      );
      plans.push({ paths, cached, tasks });
    }
    const snapshot = host.workspace.snapshot();
    const tasks = plans.flatMap((plan) => plan.tasks);
    const bytes = tasks
      .flatMap(({ paths }) => paths)
      .reduce((sum, path) => sum + (snapshot.view.status(path)?.size ?? 0), 0);
    const finished = runInThreads(tasks, bytes, (task) => this.run(task));
    try {
      for (const { paths, cached, tasks } of plans) {
        const done: TaskResult[] = [];
        while (done.length < tasks.length) done.push((await finished.next()).value);
        cached?.save(done.map(({ segment }) => segment));
        const fresh = new Map(done.flatMap(({ results }) => results).map((result) => [result.path, result]));
        yield outcomeOf(
          snapshot,
          paths.flatMap((path) => fresh.get(path) ?? cached?.results.get(path) ?? []),
        );
      }
    } finally {
      await finished.return(undefined);
    }
  }

  private async run({ paths, hasFacts }: CheckTask): Promise<TaskResult> {
    if (hasFacts) (await this.open(paths))?.restoreFacts();
    const analysis = this.host.analysis(UNPACED);
    const recorded = await checkPackage(analysis, paths, this.severities);
    return {
      results: recorded.map(({ result }) => result),
      segment: await this.cache?.segmentOf(analysis, recorded),
    };
  }

  private async open([first = '']: readonly string[]): Promise<CachedPackage | undefined> {
    const analysis = this.host.analysis(UNPACED);
    return this.cache?.open(analysis, analysis.snapshot.folderOf(first), this.severities);
  }
}

function chunksOf(paths: readonly string[]): string[][] {
  const count = Math.ceil(paths.length / FILES_PER_TASK);
  const size = Math.ceil(paths.length / count);
  return Array.from({ length: count }, (_, index) => paths.slice(index * size, (index + 1) * size));
}
