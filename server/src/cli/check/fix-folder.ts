import { resolve } from 'node:path';
import type { Severities } from '../../../../shared/severities';
import type { AnalysisHost } from '../../analysis/analysis';
import { safeFixesOf } from '../../diagnostics/check/safe-fixes';
import { isUnresolved } from '../../workspace/program';
import { protectionOf } from '../changes/protection';
import { writeChange } from '../changes/write-change';
import { displayPath } from '../output/locations';
import type { Outcome } from '../report/outcome';
import { emptyOutcome } from '../report/outcome';
import { checkFolder } from './folder-outcome';

/** Applies the safe fixes of a folder's files, and gives the findings that are left. */
export async function fixFolder(
  host: AnalysisHost,
  paths: readonly string[],
  severities: Severities,
): Promise<Outcome> {
  const before = await checkFolder(host, paths, severities);
  const fixing = emptyOutcome();
  for (const file of new Set(before.findings.map((finding) => finding.file)))
    await fixFile(host, resolve(file), severities, fixing);
  if (fixing.notes.length + fixing.failures.length === 0) return before;
  const left = await checkFolder(host, paths, severities);
  return {
    ...left,
    notes: [...fixing.notes, ...left.notes],
    failures: [...fixing.failures, ...left.failures],
  };
}

async function fixFile(
  host: AnalysisHost,
  path: string,
  severities: Severities,
  outcome: Outcome,
): Promise<void> {
  const analysis = host.analysis();
  const context = analysis.load(path);
  if (isUnresolved(context)) return;
  const name = displayPath(path);
  const { change, unfinished } = await safeFixesOf(context, severities);
  const protection = change.length > 0 ? protectionOf(analysis.snapshot, path) : undefined;
  if (protection) {
    outcome.notes.push(`${name}: not fixed: ${protection}`);
    return;
  }
  if (change.length > 0) {
    const failure = writeChange(change);
    host.invalidate();
    if (failure) outcome.failures.push(`${name}: not fixed: ${failure.reason}`);
    else outcome.notes.push(`fixed ${name}`);
  }
  if (unfinished) outcome.notes.push(`${name}: some fixes are left: ${unfinished}`);
}
