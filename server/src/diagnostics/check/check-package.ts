// Checks the files of one package into plain data, with a record of what each result rests on.

import type { Severities } from '../../../../shared/severities';
import type { Analysis, FileContext } from '../../analysis/analysis';
import { renewed } from '../../analysis/analysis';
import type { Reads } from '../../analysis/cache/read-log';
import { bodyInput } from '../../analysis/cache/read-log';
import type { Declaration } from '../../syntax/declaration';
import { inputOf } from '../../workspace/files/inputs';
import { isUnresolved } from '../../workspace/program';
import { diagnoseFile } from '../runner';
import type { ReleaseBodies } from './body-cache';
import { releasingAfter } from './body-cache';
import { loadChecked } from './checked-files';
import type { FileToCheck, Part, PartResult } from './file-parts';
import { splitIntoParts, WHOLE_FILE } from './file-parts';
import { omissionsIn } from './omissions';
import { plainDiagnostic } from './plain-results';

export interface RecordedResult {
  readonly result: PartResult;
  readonly reads: Reads;
}

export interface CheckOptions {
  readonly severities: Severities;
  readonly release: ReleaseBodies;
}

export async function checkPackage(
  analysis: Analysis,
  files: readonly FileToCheck[],
  { severities, release }: CheckOptions,
): Promise<RecordedResult[]> {
  const results: RecordedResult[] = [];
  for (const { path, known } of files) {
    const context = loadChecked(analysis, path);
    if (!context || isUnresolved(context)) {
      const result = { path, part: WHOLE_FILE, diagnostics: [], omissions: [], failure: context };
      results.push({ result, reads: new Set([inputOf('text', path)]) });
      continue;
    }
    const parts = splitIntoParts(context.file);
    for (const [index, declarations] of parts.entries()) {
      const part = { index, count: parts.length };
      if (known.some((each) => each.index === index && each.count === part.count)) continue;
      const check = (): Promise<RecordedResult> => checkPart(context, path, part, declarations, severities);
      results.push(await releasingAfter(check, declarations, release));
    }
  }
  return results;
}

async function checkPart(
  loaded: FileContext,
  path: string,
  part: Part,
  declarations: readonly Declaration[],
  severities: Severities,
): Promise<RecordedResult> {
  const reads = new Set<string>();
  const result = await loaded.analysis.log.record(reads, async (): Promise<PartResult> => {
    const context = renewed(loaded);
    const { diagnostics, refusals } = await diagnoseFile(context, severities, declarations);
    const omissions = omissionsIn(context, refusals, declarations);
    return { path, part, diagnostics: diagnostics.map(plainDiagnostic), omissions };
  });
  // A place moves with the bodies above it.
  for (const { related } of result.diagnostics)
    for (const place of related) reads.add(inputOf('text', place.path));
  const [first] = declarations;
  const hasPlaces = result.diagnostics.length + result.omissions.length > 0;
  for (const declaration of declarations) reads.delete(bodyInput(declaration));
  reads.add(
    first && part.count > 1 && !hasPlaces ? bodyInput(first, declarations.length) : inputOf('text', path),
  );
  // A copy, since a message that quotes a name would keep the file's text alive.
  return { result: structuredClone(result), reads };
}
