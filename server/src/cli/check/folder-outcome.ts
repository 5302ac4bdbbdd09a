// Turns the results of a folder's files into what a report prints.

import type { Severities } from '../../../../shared/severities';
import type { AnalysisHost } from '../../analysis/analysis';
import { UNPACED } from '../../base/cancellation';
import { BodyCache } from '../../diagnostics/check/body-cache';
import type { FileResult } from '../../diagnostics/check/plain-results';
import { diagnosticsWithFiles, textOnlyFile } from '../../diagnostics/check/plain-results';
import { checkWithCache } from '../../diagnostics/check/result-cache';
import type { SourceFile } from '../../syntax/source-file';
import { unresolvedText } from '../../workspace/program';
import type { Snapshot } from '../../workspace/snapshot';
import type { Outcome } from '../report/outcome';
import { emptyOutcome, omissionText, reportedFinding } from '../report/outcome';

export async function checkFolder(
  host: AnalysisHost,
  paths: readonly string[],
  severities: Severities,
): Promise<Outcome> {
  const analysis = host.analysis(UNPACED);
  const { release } = new BodyCache(1);
  return outcomeOf(
    analysis.snapshot,
    await checkWithCache(analysis, paths, undefined, { severities, release }),
  );
}

export function outcomeOf(snapshot: Snapshot, results: readonly FileResult[]): Outcome {
  const outcome = emptyOutcome();
  const files = new Map<string, SourceFile>();
  for (const result of results) {
    if (result.failure) outcome.failures.push(unresolvedText(result.failure));
    for (const { file, diagnostic } of diagnosticsWithFiles(snapshot, result, files))
      outcome.findings.push(reportedFinding(file, diagnostic));
    for (const omission of result.omissions)
      outcome.omissions.push(omissionText(textOnlyFile(snapshot, result.path, files), omission));
  }
  return outcome;
}
