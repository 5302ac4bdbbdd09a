// The check process: it checks one folder at a time for the server, and ends with it.

import { join } from 'node:path';
import { AnalysisHost } from '../../../analysis/analysis';
import { Cancelled, UNPACED } from '../../../base/cancellation';
import { nodeFileSystem } from '../../../base/node-file-system';
import { readWasmFiles } from '../../../base/wasm-files';
import { BodyCache } from '../../../diagnostics/check/body-cache';
import type { FileResult } from '../../../diagnostics/check/plain-results';
import { checkWithCache, type ResultCache, userResultCache } from '../../../diagnostics/check/result-cache';
import { expectShortLivedTrees } from '../../../diagnostics/check/v8-flags';
import { compileErrorsAs } from '../../../diagnostics/rule-list';
import { loadParser } from '../../../syntax/parser/parser';
import { FileCache } from '../../../workspace/files/file-cache';
import { TextCache } from '../../../workspace/files/text-cache';
import { Workspace } from '../../../workspace/workspace';
import type { FolderRequest, FolderResponse } from './messages';

/** In characters: the files whose declarations are kept for the next folders, those whose texts are, and facts. */
const SOURCE_BUDGET = 8_000_000;
const TEXT_BUDGET = 4_000_000;
const BODY_BUDGET = 1_000_000;
const FACT_BUDGET = 8_000_000;

export function serveFolderChecks(): void {
  expectShortLivedTrees();
  const checks = new FolderChecks();
  const parser = loadParser(readWasmFiles());
  const respond = (response: FolderResponse): void => {
    // A server that is gone is no fault.
    process.send?.(response, () => {});
  };
  process.on('message', (request: FolderRequest) =>
    parser
      .then(() => checks.check(request))
      .then(
        (results) => respond({ kind: 'results', results }),
        (error: unknown) => respond(failureOf(error)),
      ),
  );
}

function failureOf(error: unknown): FolderResponse {
  if (error instanceof Cancelled) return { kind: 'cancelled' };
  return { kind: 'fault', stack: (error instanceof Error && error.stack) || String(error) };
}

class FolderChecks {
  private readonly cache: ResultCache | undefined = userResultCache();
  private readonly workspace: Workspace = new Workspace(
    { fileSystem: nodeFileSystem, environment: process.env },
    new FileCache(new TextCache(TEXT_BUDGET), SOURCE_BUDGET),
  );
  private readonly bodies: BodyCache = new BodyCache(BODY_BUDGET);
  private readonly host: AnalysisHost = new AnalysisHost(this.workspace, FACT_BUDGET);

  /** Checks the files of the current build. Compile errors are left to gopls. */
  async check({ state, directory, names, severities }: FolderRequest): Promise<FileResult[]> {
    if (state) this.workspace.restore(state);
    const analysis = this.host.analysis(UNPACED);
    const { snapshot } = analysis;
    if (snapshot.locate(directory).origin === 'moduleCache') return [];
    const paths = names
      .filter((name) => snapshot.isInCurrentBuild(directory, name))
      .map((name) => join(directory, name));
    const withoutErrors = { ...severities, ...compileErrorsAs('off') };
    const results = await checkWithCache(analysis, paths, this.cache, {
      severities: withoutErrors,
      release: this.bodies.release,
    });
    return results.filter(({ diagnostics }) => diagnostics.length > 0);
  }
}
