// Builds the index in the background, and brings it up to date when it is asked. At rest it does nothing.

import type { FileContext } from '../../analysis/analysis';
import { EmbedderSearch } from '../../analysis/index/embedder-search';
import { EmbeddingIndex } from '../../analysis/index/embedding-index';
import type { Pacer } from '../../base/cancellation';
import { BackgroundPacer } from './background-pacer';
import { Debouncer } from './debouncer';
import { pathOf } from './documents';
import type { Session } from './session';
import type { StatusReporter } from './status';
import { WorkProgress } from './work-progress';

/** Fewer changed files than this are scanned before a sign of progress could be read. */
const WORTH_PROGRESS = 200;
/** Where nobody watches the disk, lenses may spend this share of the time on looking for changes. */
const SWEEPING_SHARE = 0.05;
/** A sweep that takes less than this is simply made each time. */
const FREE_SWEEP_MILLISECONDS = 20;

export class IndexManager {
  isBuilt = false;
  private readonly index: EmbeddingIndex = new EmbeddingIndex();
  private readonly edited: Set<string> = new Set();
  private needsSweep = true;
  private trustedUntil = 0;
  private latest: Promise<void> | undefined;

  constructor(
    private readonly session: Session,
    private readonly status: StatusReporter,
  ) {
    const start = new Debouncer(session, () => this.latest ?? this.update());
    session.onChange((change) => {
      const path = change.kind === 'surroundings' ? undefined : pathOf(change.uri);
      if (path && (this.index.has(path) || !this.isBuilt)) this.edited.add(path);
      else this.needsSweep = true;
      if (!this.latest) start.schedule();
    });
  }

  /** For a request that the user has made. It looks at the disk, since watchers miss a renamed folder. */
  searchAfresh(request: FileContext, pacer: Pacer): Promise<EmbedderSearch> {
    this.needsSweep = true;
    return this.search(request, pacer);
  }

  /** For the lenses, which are asked for after every keystroke. */
  async search({ checker, file }: FileContext, pacer: Pacer): Promise<EmbedderSearch> {
    await this.update();
    return new EmbedderSearch(this.session.workspace, this.index, { program: checker.program, file }, pacer);
  }

  /** Updates take turns, and none is cancelled with the request that caused it. */
  update(): Promise<void> {
    const run = (): Promise<void> => this.catchUp();
    this.latest = (this.latest ?? Promise.resolve()).then(run, run);
    return this.latest;
  }

  private async catchUp(): Promise<void> {
    const { session, index } = this;
    const untilShutDown = {
      get isCancellationRequested(): boolean {
        return session.isShutDown;
      },
    };
    const pacer = new BackgroundPacer(untilShutDown);
    const edited = [...this.edited];
    this.edited.clear();
    const isStale = !session.client.watchesFiles && performance.now() >= this.trustedUntil;
    // A document that was opened during the first sweep may be one that the sweep did not list.
    if (this.needsSweep || isStale || edited.some((path) => !index.has(path))) return this.sweep(pacer);
    const snapshot = session.workspace.snapshot();
    for (const path of edited) await index.scan(snapshot, path, pacer);
  }

  private showProgress(): WorkProgress {
    this.status.setIndexing(true);
    return new WorkProgress(this.session, 'indexing');
  }

  private async sweep(pacer: Pacer): Promise<void> {
    const start = performance.now();
    let progress = this.isBuilt ? undefined : this.showProgress();
    this.needsSweep = false;
    try {
      await this.index.sweep(this.session.workspace.snapshot(), pacer, (done, total) => {
        if (total >= WORTH_PROGRESS) progress ??= this.showProgress();
        progress?.report(done, total);
      });
    } catch (error) {
      this.needsSweep = true;
      throw error;
    } finally {
      progress?.end();
      if (progress) this.status.setIndexing(false);
    }
    // A sweep that had much to scan says nothing of what the next will cost.
    const cost = progress ? 0 : performance.now() - start;
    this.trustedUntil = cost < FREE_SWEEP_MILLISECONDS ? 0 : start + cost / SWEEPING_SHARE;
    this.isBuilt = true;
  }
}
