// Checks the files of one folder, and gives the outcome as plain data.

import type { Severities } from '../../../../shared/severities';
import type { AnalysisHost } from '../../analysis/analysis';
import { checkFiles } from '../../diagnostics/check/check-files';
import type { SourceFile } from '../../syntax/source-file';
import { isUnresolved, unresolvedText } from '../../workspace/program';
import type { Outcome } from '../report/outcome';
import { emptyOutcome, omissionText, reportedFinding } from '../report/outcome';

export async function checkFolder(
  host: AnalysisHost,
  paths: readonly string[],
  severities: Severities,
): Promise<Outcome> {
  const outcome = emptyOutcome();
  const checked: SourceFile[] = [];
  for await (const result of checkFiles(host.analysis(), paths, severities)) {
    if (isUnresolved(result)) {
      outcome.failures.push(unresolvedText(result));
      continue;
    }
    const { file } = result.context;
    checked.push(file);
    for (const diagnostic of result.diagnostics) outcome.findings.push(reportedFinding(file, diagnostic));
    for (const omission of result.omissions()) outcome.omissions.push(omissionText(file, omission));
  }
  // Not sooner, since the checkers hold nodes of one file while they examine the next.
  for (const file of checked) file.forgetBodies();
  return outcome;
}
