// A run of `check` over many folders: takes what the cache has, and shares the rest among threads.

import type { Severities } from '../../../../shared/severities';
import type { AnalysisHost } from '../../analysis/analysis';
import { UNPACED } from '../../base/cancellation';
import { BodyCache } from '../../diagnostics/check/body-cache';
import type { CacheSegment } from '../../diagnostics/check/cache-segment';
import { checkPackage } from '../../diagnostics/check/check-package';
import type { FileToCheck, PartResult } from '../../diagnostics/check/file-parts';
import { filesToCheck, resultsOfFiles } from '../../diagnostics/check/file-parts';
import type { CachedPackage, ResultCache } from '../../diagnostics/check/result-cache';
import { userResultCache } from '../../diagnostics/check/result-cache';
import { expectShortLivedTrees } from '../../diagnostics/check/v8-flags';
import type { Outcome } from '../report/outcome';
import { outcomeOf } from './folder-outcome';
import { runInThreads, servesMainThread } from './threads';

/** Some files of one folder. */
export interface CheckTask {
  readonly files: readonly FileToCheck[];
  /** Whether the cache has facts of the folder. */
  readonly hasFacts: boolean;
}

export interface TaskResult {
  readonly results: readonly PartResult[];
  readonly segment: CacheSegment | undefined;
}

/** A larger folder is split, so that one huge package does not keep the other threads waiting. */
const BYTES_PER_TASK = 1_000_000;
/** In characters. */
const BODY_BUDGET = 3_000_000;

export class CheckRun {
  private readonly cache: ResultCache | undefined;
  private readonly bodies: BodyCache = new BodyCache(BODY_BUDGET);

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
    const snapshot = this.host.workspace.snapshot();
    const sizeOf = ({ path }: FileToCheck): number => snapshot.view.status(path)?.size ?? 0;
    const plans: { paths: readonly string[]; cached: CachedPackage | undefined; tasks: CheckTask[] }[] = [];
    for (const paths of folders) {
      const cached = await this.open(paths[0]);
      const tasks = chunksOf(filesToCheck(paths, cached?.parts ?? []), sizeOf).map(
        (files): CheckTask => ({ files, hasFacts: cached?.hasFacts ?? false }),
      );
      plans.push({ paths, cached, tasks });
    }
    const tasks = plans.flatMap((plan) => plan.tasks);
    const bytes = tasks.flatMap(({ files }) => files).reduce((sum, file) => sum + sizeOf(file), 0);
    // A change of flags slows the loading of Node's own modules, which a run without work would notice.
    if (tasks.length > 0) expectShortLivedTrees();
    const finished = runInThreads(tasks, bytes, (task) => this.run(task));
    try {
      for (const { paths, cached, tasks } of plans) {
        const done: TaskResult[] = [];
        while (done.length < tasks.length) done.push((await finished.next()).value);
        cached?.save(done.map(({ segment }) => segment));
        const parts = [...done.flatMap(({ results }) => results), ...(cached?.parts ?? [])];
        yield outcomeOf(snapshot, resultsOfFiles(paths, parts));
      }
    } finally {
      await finished.return(undefined);
    }
  }

  private async run({ files, hasFacts }: CheckTask): Promise<TaskResult> {
    if (hasFacts) (await this.open(files[0]?.path))?.restoreFacts();
    const analysis = this.host.analysis(UNPACED);
    const recorded = await checkPackage(analysis, files, {
      severities: this.severities,
      release: this.bodies.release,
    });
    return {
      results: recorded.map(({ result }) => result),
      segment: await this.cache?.segmentOf(analysis, recorded),
    };
  }

  private async open(file: string = ''): Promise<CachedPackage | undefined> {
    const analysis = this.host.analysis(UNPACED);
    return this.cache?.open(analysis, analysis.snapshot.folderOf(file), this.severities);
  }
}

function chunksOf(files: readonly FileToCheck[], sizeOf: (file: FileToCheck) => number): FileToCheck[][] {
  const chunks: FileToCheck[][] = [];
  let room = 0;
  for (const file of files) {
    if (room <= 0) {
      chunks.push([]);
      room = BYTES_PER_TASK;
    }
    chunks.at(-1)?.push(file);
    room -= sizeOf(file);
  }
  return chunks;
}
