// Turns the results of a folder's files into what a report prints.

import type { Severities } from '../../../../shared/severities';
import type { AnalysisHost } from '../../analysis/analysis';
import { UNPACED } from '../../base/cancellation';
import { BodyCache } from '../../diagnostics/check/body-cache';
import { checkPackage } from '../../diagnostics/check/check-package';
import { filesToCheck, resultsOfFiles } from '../../diagnostics/check/file-parts';
import type { FileResult } from '../../diagnostics/check/plain-results';
import { diagnosticsWithFiles, textOnlyFile } from '../../diagnostics/check/plain-results';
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
  const recorded = await checkPackage(analysis, filesToCheck(paths, []), { severities, release });
  return outcomeOf(
    analysis.snapshot,
    resultsOfFiles(
      paths,
      recorded.map(({ result }) => result),
    ),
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
