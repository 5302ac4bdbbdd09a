// Checks the files of one folder, and gives the outcome as plain data.

import type { Severities } from '../../../../shared/severities';
import type { AnalysisHost } from '../../analysis/analysis';
import type { Omission } from '../../diagnostics/check/check-files';
import { checkFiles } from '../../diagnostics/check/check-files';
import { safeFixes } from '../../diagnostics/check/safe-fixes';
import type { Diagnostic } from '../../diagnostics/runner';
import type { Place } from '../../syntax/place';
import type { SourceFile } from '../../syntax/source-file';
import { isUnresolved, unresolvedText } from '../../workspace/program';
import { loadFile } from '../open-workspace';
import type { LineLocation } from '../output/locations';
import { displayPath, locationOf, locationText } from '../output/locations';
import { writeChange } from '../write-change';

export interface Extent extends LineLocation {
  readonly endLine: number;
  readonly endColumn: number;
  /** The same two columns in UTF-16 units, for SARIF. */
  readonly utf16Columns: readonly [number, number];
}

export interface ReportedFinding extends Extent {
  readonly code: string;
  readonly severity: Diagnostic['severity'];
  readonly message: string;
  readonly related: readonly (Extent & { readonly message: string })[];
}

export interface FolderOutcome {
  readonly findings: ReportedFinding[];
  /** What the user should know besides: what was fixed, and what could not be looked at. */
  readonly notes: string[];
  /** The files that could not be read or written. */
  readonly failures: string[];
}

export async function checkFolder(
  host: AnalysisHost,
  paths: readonly string[],
  severities: Severities,
): Promise<FolderOutcome> {
  const outcome: FolderOutcome = { findings: [], notes: [], failures: [] };
  const checked: SourceFile[] = [];
  for await (const result of checkFiles(host.analysis(), paths, severities)) {
    if (isUnresolved(result)) {
      outcome.failures.push(unresolvedText(result));
      continue;
    }
    const { file } = result.context;
    checked.push(file);
    for (const diagnostic of result.diagnostics) outcome.findings.push(reported(file, diagnostic));
    outcome.notes.push(...result.omissions().map(omissionText));
  }
  // Not sooner, since the checkers hold nodes of one file while they examine the next.
  for (const file of checked) file.forgetBodies();
  return outcome;
}

/** Applies a file's safe fixes. */
export async function fixFile(
  host: AnalysisHost,
  path: string,
  severities: Severities,
): Promise<FolderOutcome> {
  const outcome: FolderOutcome = { findings: [], notes: [], failures: [] };
  const { file, program } = loadFile(host.workspace.snapshot(), path);
  if (program.packageOf(file).origin === 'moduleCache') {
    outcome.notes.push(`${displayPath(path)}: not fixed: it lies in the module cache`);
    return outcome;
  }
  const change = await safeFixes(host, file, severities);
  if (change.length === 0) return outcome;
  const failure = writeChange(change);
  if (failure) outcome.failures.push(`${displayPath(path)}: not fixed: ${failure.reason}`);
  else outcome.notes.push(`fixed ${displayPath(path)}`);
  return outcome;
}

function omissionText(omission: Omission): string {
  if (omission.kind === 'environment')
    return `not everything was checked: ${unresolvedText(omission.unresolved)}`;
  const {
    declaration: { file, start },
    reason,
  } = omission;
  return `${locationText(locationOf(file, start))}: not checked: ${reason}`;
}

function reported(file: SourceFile, { span, code, severity, message, related }: Diagnostic): ReportedFinding {
  return {
    ...extentOf({ file, start: span.start, end: span.end }),
    code,
    severity,
    message,
    related: related.map((each) => ({ ...extentOf(each.place), message: each.message })),
  };
}

function extentOf({ file, start, end }: Place): Extent {
  const { line: endLine, column: endColumn } = locationOf(file, end);
  const utf16Columns = [
    file.lines.positionAt(start).column + 1,
    file.lines.positionAt(end).column + 1,
  ] as const;
  return { ...locationOf(file, start), endLine, endColumn, utf16Columns };
}
