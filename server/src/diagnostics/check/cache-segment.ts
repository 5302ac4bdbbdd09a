// The results and facts of some files of a package, with the state of all that they have read.

import type { Analysis } from '../../analysis/analysis';
import type { InputState } from '../../analysis/cache/input-digests';
import { InputDigests } from '../../analysis/cache/input-digests';
import type { Revision } from '../../analysis/revision';
import { remember } from '../../base/collections';
import { inputOf, partsOfInput } from '../../workspace/files/inputs';
import type { FileResult, RecordedResult } from './check-package';

/** Inputs are given by their index in `inputs`. */
export interface CacheSegment {
  readonly inputs: readonly (readonly [input: string, ...InputState])[];
  /** How many of the first inputs are outlines and module files, on which everything in the segment may rest. */
  readonly sharedCount: number;
  readonly results: readonly { readonly result: FileResult; readonly reads: readonly number[] }[];
  /** A list of `SegmentFact`, left as JSON since a run that finds every result needs none. */
  readonly facts: string;
}

type SegmentFact = readonly [key: string, value: string, reads: readonly number[]];

export interface CurrentSegment {
  /** What still holds of it. */
  readonly segment: CacheSegment;
  /** Whether it should be written again, since a result or a stamp is outdated. */
  readonly isChanged: boolean;
  /** Hands the facts that still hold to the revision. */
  restoreFacts(): void;
}

const digestsByRevision: WeakMap<Revision, InputDigests> = new WeakMap();

function digestsOf({ revision }: Analysis): InputDigests {
  return remember(digestsByRevision, revision, () => new InputDigests(revision));
}

/** Nothing where a result is incomplete for lack of a module or a file, or an input changed during the check. */
export async function segmentOf(
  analysis: Analysis,
  recorded: readonly RecordedResult[],
): Promise<CacheSegment | undefined> {
  if (
    recorded.some(
      ({ result }) => result.failure || result.omissions.some(({ kind }) => kind === 'environment'),
    )
  )
    return undefined;
  const indices = new Map<string, number>();
  const indexOf = (input: string): number => remember(indices, input, () => indices.size);
  const readsOf = (paths: Iterable<string>, searches: Iterable<string>): number[] =>
    [...[...paths].map((path) => inputOf('text', path)), ...searches].map(indexOf);
  const used = [...analysis.log.facts];
  for (const inputs of new Set([analysis.snapshot.view.inputs, ...used.map((fact) => fact.inputs)]))
    for (const input of inputs) indexOf(input);
  const sharedCount = indices.size;
  const results = recorded.map(({ result, reads }) => ({
    result,
    reads: readsOf(reads.paths, reads.searches),
  }));
  const facts = used.map(
    ({ key, value, paths, searches }): SegmentFact => [key, value, readsOf(paths, searches)],
  );

  const inputs: CacheSegment['inputs'][number][] = [];
  for (const input of indices.keys()) {
    const state = await digestsOf(analysis).stateOf(analysis, input);
    if (!state) return undefined;
    inputs.push([input, ...state]);
  }
  return { inputs, sharedCount, results, facts: JSON.stringify(facts) };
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
  const restoreFacts = (): void => {
    const names = stored.inputs.map(([input]) => input);
    const shared = new Set(names.slice(0, stored.sharedCount));
    for (const [key, value, reads] of JSON.parse(stored.facts) as SegmentFact[]) {
      if (!holds(reads)) continue;
      const read = reads.map((index) => names[index] ?? '');
      const paths = read.map(partsOfInput).flatMap(([kind, path = '']) => (kind === 'text' ? [path] : []));
      const searches = read.filter((input) => partsOfInput(input)[0] === 'word');
      analysis.revision.facts.set(key, { key, value, paths, searches, inputs: shared });
    }
  };
  return {
    segment: { ...stored, inputs, results },
    isChanged: isChanged || results.length < stored.results.length,
    restoreFacts,
  };
}
