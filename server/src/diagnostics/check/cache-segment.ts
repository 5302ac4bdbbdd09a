// The results and facts of some files of a package, with the state of all that they have read.

import type { Analysis } from '../../analysis/analysis';
import type { InputState } from '../../analysis/cache/input-digests';
import { InputDigests } from '../../analysis/cache/input-digests';
import type { Revision } from '../../analysis/revision';
import { remember } from '../../base/collections';
import { inputOf, isPartOfFile, partsOfInput } from '../../workspace/files/inputs';
import type { RecordedResult } from './check-package';
import type { PartResult } from './file-parts';

/** Inputs are given by their index in `inputs`. */
export interface CacheSegment {
  readonly inputs: readonly (readonly [input: string, ...InputState])[];
  /** How many of the first inputs are outlines and module files, on which everything in the segment may rest. */
  readonly sharedCount: number;
  readonly results: readonly { readonly result: PartResult; readonly reads: readonly number[] }[];
  /** The name of the entry with its facts, which a run that finds every result does not read. */
  readonly factsName: string;
}

export type SegmentFact = readonly [key: string, value: string, reads: readonly number[]];

export interface CurrentSegment {
  /** What still holds of it. */
  readonly segment: CacheSegment;
  /** Whether it should be written again, since a result or a stamp is outdated. */
  readonly isChanged: boolean;
  readonly hasLostResults: boolean;
  /** Hands those of its facts that still hold to the revision. */
  restoreFacts(facts: readonly SegmentFact[]): void;
}

const digestsByRevision: WeakMap<Revision, InputDigests> = new WeakMap();

function digestsOf({ revision }: Analysis): InputDigests {
  return remember(digestsByRevision, revision, () => new InputDigests(revision));
}

/** Nothing where a result is incomplete for lack of a module or a file, or an input changed during the check. */
export async function segmentOf(
  analysis: Analysis,
  recorded: readonly RecordedResult[],
  storeFacts: (facts: readonly SegmentFact[]) => string,
): Promise<CacheSegment | undefined> {
  if (
    recorded.some(
      ({ result }) => result.failure || result.omissions.some(({ kind }) => kind === 'environment'),
    )
  )
    return undefined;
  const indices = new Map<string, number>();
  const indexOf = (input: string): number => remember(indices, input, () => indices.size);
  const used = [...analysis.log.facts];
  for (const inputs of new Set([analysis.snapshot.view.inputs, ...used.map((fact) => fact.inputs)]))
    for (const input of inputs) indexOf(input);
  const sharedCount = indices.size;
  const readsOf = (reads: ReadonlySet<string>): number[] =>
    [...reads].filter((input) => !isImplied(input, reads)).map(indexOf);
  // The text of a file covers its parts, and a folder that never changes covers its files.
  const isImplied = (input: string, reads: ReadonlySet<string>): boolean => {
    const [kind, path = ''] = partsOfInput(input);
    if (!isPartOfFile(kind)) return false;
    return (
      reads.has(inputOf('text', path)) || indices.has(inputOf('frozen', analysis.snapshot.folderOf(path)))
    );
  };
  const results = recorded.map(({ result, reads }) => ({ result, reads: readsOf(reads) }));
  const facts = used.map(({ key, value, reads }): SegmentFact => [key, value, readsOf(new Set(reads))]);

  const inputs: CacheSegment['inputs'][number][] = [];
  for (const input of indices.keys()) {
    const state = await digestsOf(analysis).stateOf(analysis, input);
    if (!state) return undefined;
    inputs.push([input, ...state]);
  }
  return { inputs, sharedCount, results, factsName: storeFacts(facts) };
}

/** Nothing where an input has changed on which all of it rests. */
export async function currentPartOf(
  analysis: Analysis,
  stored: CacheSegment,
): Promise<CurrentSegment | undefined> {
  const digests = digestsOf(analysis);
  const inputs = [...stored.inputs];
  const changed = new Set<number>();
  let isChanged = false;
  for (const [index, [input, ...state]] of stored.inputs.entries()) {
    if (analysis.pacer.isDue) await analysis.pacer.yield();
    const outcome = await digests.compare(analysis, input, state);
    if (outcome === 'same') continue;
    if (outcome === 'changed' && index < stored.sharedCount) return undefined;
    const current = outcome === 'touched' && (await digests.stateOf(analysis, input));
    if (current) inputs[index] = [input, ...current];
    if (outcome === 'changed') changed.add(index);
    isChanged ||= outcome === 'touched';
  }
  const holds = (reads: readonly number[]): boolean => !reads.some((index) => changed.has(index));
  const results = stored.results.filter(({ reads }) => holds(reads));
  const hasLostResults = results.length < stored.results.length;
  const restoreFacts = (facts: readonly SegmentFact[]): void => {
    const names = stored.inputs.map(([input]) => input);
    const shared = new Set(names.slice(0, stored.sharedCount));
    for (const [key, value, reads] of facts)
      if (holds(reads))
        analysis.revision.facts.set(key, {
          key,
          value,
          reads: reads.map((index) => names[index] ?? ''),
          inputs: shared,
        });
  };
  return {
    segment: { ...stored, inputs, results },
    isChanged: isChanged || hasLostResults,
    hasLostResults,
    restoreFacts,
  };
}
