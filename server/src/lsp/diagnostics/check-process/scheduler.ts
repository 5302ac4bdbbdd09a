// Runs the checks of the check process. While a document is checked, the check of a folder waits.

import { isAbsolute, join } from 'node:path';
import { LRUCache } from 'lru-cache';
import { AnalysisHost } from '../../../analysis/analysis';
import { NEVER_CANCELLED, Pacer } from '../../../base/cancellation';
import { remember } from '../../../base/collections';
import { nodeFileSystem } from '../../../base/node-file-system';
import { BodyCache, type ReleaseBodies } from '../../../diagnostics/check/body-cache';
import type { FileResult } from '../../../diagnostics/check/plain-results';
import { checkWithCache, ResultCache, userResultCache } from '../../../diagnostics/check/result-cache';
import { compileErrorsAs } from '../../../diagnostics/rule-list';
import { FileCache } from '../../../workspace/files/file-cache';
import { TextCache } from '../../../workspace/files/text-cache';
import { Workspace } from '../../../workspace/workspace';
import type { CheckKind, CheckRequest, CheckResults, CheckSubject } from './messages';

/** In characters: the files whose declarations are kept, those whose texts are, parsed bodies, facts, and the results of documents. */
const SOURCE_BUDGET = 8_000_000;
const TEXT_BUDGET = 4_000_000;
const BODY_BUDGET = 500_000;
const FACT_BUDGET = 8_000_000;
const RESULT_BUDGET = 8_000_000;

/** How soon a message is seen. */
const SLICE_MILLISECONDS = 20;

export class CheckScheduler {
  /** The hosts of all states share its files and its index. */
  private readonly root: AnalysisHost = new AnalysisHost(
    new Workspace(
      { fileSystem: nodeFileSystem, environment: process.env },
      new FileCache(new TextCache(TEXT_BUDGET), SOURCE_BUDGET),
    ),
    FACT_BUDGET,
  );
  private readonly hosts: Record<CheckKind, AnalysisHost> = { document: this.root, folder: this.root };
  private readonly folderResults: ResultCache | undefined = userResultCache();
  /** They change with every pause in the typing, which is not worth a write to the disk. */
  private readonly documentResults: ResultCache = memoryResultCache();
  /** By path. A check that finds its results in the cache does not read their folders again. */
  private readonly documentFolders: Map<string, Set<string>> = new Map();
  private readonly bodies: BodyCache = new BodyCache(BODY_BUDGET);
  /** What was checked while the check of a folder held nodes. */
  private unreleased: Parameters<ReleaseBodies>[] | undefined;
  private document: { readonly done: Promise<unknown>; isCancellationRequested: boolean } | undefined;

  constructor(private readonly parser: Promise<void>) {}

  async check(request: CheckRequest): Promise<CheckResults> {
    const { kind, state } = request;
    const host = 'sameAs' in state ? this.hosts[state.sameAs] : this.root.withFileSystem(nodeFileSystem);
    if (!('sameAs' in state)) host.workspace.restore(state);
    this.hosts[kind] = host;
    if (request.kind === 'folder') return this.checkFolder(host, request);
    const done = this.checkDocument(host, request).finally(() => {
      this.document = undefined;
    });
    this.document = { done: done.catch(() => {}), isCancellationRequested: false };
    return done;
  }

  cancelDocument(): void {
    if (this.document) this.document.isCancellationRequested = true;
  }

  private async checkDocument(
    host: AnalysisHost,
    { path, severities }: Extract<CheckSubject, { kind: 'document' }>,
  ): Promise<CheckResults> {
    await this.parser;
    const analysis = host.analysis(new Pacer(this.document, SLICE_MILLISECONDS));
    const release: ReleaseBodies = (...part) =>
      this.unreleased ? void this.unreleased.push(part) : this.bodies.release(...part);
    // An untitled buffer lies in no folder whose changes the cache could see.
    const cache = isAbsolute(path) ? this.documentResults : undefined;
    const results = await checkWithCache(analysis, [path], cache, { severities, release });
    const folders = remember(this.documentFolders, path, () => new Set<string>());
    for (const folder of analysis.snapshot.changeableFolders()) folders.add(folder);
    return { results: results.filter(hasFindings), folders: [...folders] };
  }

  /** Checks the files of the current build. Compile errors are left to gopls. */
  private async checkFolder(
    host: AnalysisHost,
    { directory, names, severities }: Extract<CheckSubject, { kind: 'folder' }>,
  ): Promise<CheckResults> {
    await this.parser;
    await this.untilNoDocument();
    const analysis = host.analysis(new YieldingPacer(() => this.untilNoDocument()));
    const { snapshot } = analysis;
    const isOwn = snapshot.locate(directory).origin !== 'moduleCache';
    const paths = names
      .filter((name) => isOwn && snapshot.isInCurrentBuild(directory, name))
      .map((name) => join(directory, name));
    const unreleased: Parameters<ReleaseBodies>[] = [];
    const release: ReleaseBodies = (...own) => {
      for (const part of [own, ...unreleased.splice(0)]) this.bodies.release(...part);
    };
    this.unreleased = unreleased;
    try {
      const options = { severities: { ...severities, ...compileErrorsAs('off') }, release };
      const results = await checkWithCache(analysis, paths, this.folderResults, options);
      return { results: results.filter(hasFindings), folders: [] };
    } finally {
      this.unreleased = undefined;
      release([], new Set());
    }
  }

  private async untilNoDocument(): Promise<void> {
    while (this.document) await this.document.done;
  }
}

/** After each slice, it waits for more urgent work to end. */
class YieldingPacer extends Pacer {
  constructor(private readonly untilFree: () => Promise<void>) {
    super(NEVER_CANCELLED, SLICE_MILLISECONDS);
  }

  protected override async pause(): Promise<void> {
    await super.pause();
    await this.untilFree();
  }
}

function memoryResultCache(): ResultCache {
  const entries = new LRUCache<string, string>({
    maxSize: RESULT_BUDGET,
    sizeCalculation: ({ length }) => length + 1,
  });
  return new ResultCache(
    { read: (name) => entries.get(name), write: (name, text) => void entries.set(name, text) },
    '',
  );
}

function hasFindings({ diagnostics }: FileResult): boolean {
  return diagnostics.length > 0;
}
