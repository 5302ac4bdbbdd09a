// Keeps each package's results and facts between runs. Whatever is wrong with an entry only costs time.

import { hash } from 'node:crypto';
import type { Severities } from '../../../../shared/severities';
import type { Analysis } from '../../analysis/analysis';
import { bundleEntry } from '../../base/bundle-entry';
import type { CacheStorage } from '../../base/disk-cache';
import { DiskCache, userCacheFolder } from '../../base/disk-cache';
import { nodeFileSystem, orNothing } from '../../base/node-file-system';
import type { CacheSegment, CurrentSegment } from './cache-segment';
import { currentPartOf, segmentOf } from './cache-segment';
import type { CheckOptions, RecordedResult } from './check-package';
import { checkPackage } from './check-package';
import type { PartResult } from './file-parts';
import { filesToCheck, resultsOfFiles } from './file-parts';
import type { FileResult } from './plain-results';

/** What the cache holds of a package as it is now. */
export interface CachedPackage {
  readonly parts: readonly PartResult[];
  readonly hasFacts: boolean;
  /** Call it before checking the files that have no result. */
  restoreFacts(): void;
  /** Writes the entry with these new segments, unless it would be the same. */
  save(added: readonly (CacheSegment | undefined)[]): void;
}

export class ResultCache {
  /** `version` tells this build of Embedsight from every other. */
  constructor(
    private readonly storage: CacheStorage,
    private readonly version: string,
  ) {}

  async open(analysis: Analysis, directory: string, severities: Severities): Promise<CachedPackage> {
    const { host, snapshot } = analysis;
    const parts = [
      this.version,
      host.workspace.fingerprint,
      snapshot.buildKeyOf(directory),
      directory,
      Object.entries(severities).sort(),
    ];
    const name = hash('sha256', JSON.stringify(parts), 'base64url');
    const stored = this.read<CacheSegment>(name);
    const current: CurrentSegment[] = [];
    for (const segment of stored) {
      const part = await currentPartOf(analysis, segment);
      if (part) current.push(part);
    }
    const kept = current.map(({ segment }) => segment).filter(({ results }) => results.length > 0);
    const outdated = current.filter(({ hasLostResults }) => hasLostResults);
    return {
      parts: kept.flatMap(({ results }) => results.map(({ result }) => result)),
      hasFacts: outdated.length > 0,
      restoreFacts: (): void => {
        for (const part of outdated) part.restoreFacts(this.read(part.segment.factsName));
      },
      save: (added): void => {
        const fresh = added.filter((segment) => segment !== undefined);
        if (fresh.length > 0 || current.some(({ isChanged }) => isChanged))
          this.storage.write(name, JSON.stringify([name, ...kept, ...fresh]));
      },
    };
  }

  /** Writes the facts of these results under the digest of their text, and gives the rest for `save`. */
  segmentOf(analysis: Analysis, recorded: readonly RecordedResult[]): Promise<CacheSegment | undefined> {
    return segmentOf(analysis, recorded, (facts) => {
      if (facts.length === 0) return '';
      const list = JSON.stringify(facts);
      const name = hash('sha256', list, 'base64url');
      this.storage.write(name, `["${name}",${list.slice(1)}`);
      return name;
    });
  }

  /** An entry starts with its own name, which no other program's file or another entry's copy does. */
  private read<Item>(name: string): Item[] {
    const text = this.storage.read(name);
    const entry: unknown = text?.startsWith(`["${name}",`) ? orNothing(() => JSON.parse(text)) : undefined;
    return Array.isArray(entry) ? entry.slice(1) : [];
  }
}

/** The cache in the user's cache folder. The bundle's text is its version, since two builds may share a number. */
export function userResultCache(): ResultCache | undefined {
  const folder = userCacheFolder(process.env, process.platform);
  const version = orNothing(() => hash('sha1', nodeFileSystem.read(bundleEntry())));
  return folder && version ? new ResultCache(new DiskCache(folder), version) : undefined;
}

/** The results of some files of one folder, in their order. Only the parts that the cache lacks are checked. */
export async function checkWithCache(
  analysis: Analysis,
  paths: readonly string[],
  cache: ResultCache | undefined,
  options: CheckOptions,
): Promise<FileResult[]> {
  const [first] = paths;
  if (first === undefined) return [];
  // Comparing the inputs reads folders on which no new result rests, so it has a snapshot of its own.
  const cached = await cache?.open(
    analysis.host.analysis(analysis.pacer),
    analysis.snapshot.folderOf(first),
    options.severities,
  );
  const known = cached?.parts ?? [];
  const stale = filesToCheck(paths, known);
  if (stale.length > 0) cached?.restoreFacts();
  const recorded = await checkPackage(analysis, stale, options);
  if (cached) cached.save(stale.length > 0 ? [await cache?.segmentOf(analysis, recorded)] : []);
  return resultsOfFiles(paths, [...recorded.map(({ result }) => result), ...known]);
}
