// Checks the files of one folder, and gives the outcome as plain data.

import type { DiagnosticCode, Severities } from '../../../shared/diagnostic-codes';
import { Pacer } from '../base/cancellation';
import { remember } from '../base/collections';
import { applyEdits } from '../base/text-edit';
import { type Diagnostic, diagnoseFile, type FileReport } from '../features/diagnostics/diagnose';
import { safeFixes } from '../features/diagnostics/safe-fixes';
import type { Place } from '../features/place';
import { gapText } from '../features/wording';
import { Checker } from '../semantics/checker';
import type { SourceFile } from '../syntax/source-file';
import { UNNAMED_PACKAGE } from '../workspace/modules/import-path';
import { isGap, type LoadedFile, type Program } from '../workspace/program';
import type { Snapshot } from '../workspace/snapshot';
import type { Workspace } from '../workspace/workspace';
import { displayPath, type Location, locationOf, locationText } from './locations';
import { loadFile } from './open-workspace';
import { replaceFile } from './replace-file';

export interface Extent extends Location {
  readonly endLine: number;
  readonly endColumn: number;
  /** The same two columns in UTF-16 units, for SARIF. */
  readonly utf16Columns: readonly [number, number];
}

export interface ReportedFinding extends Extent {
  readonly code: DiagnosticCode;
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

/** Fixes that touch each other take a round each. This only stops a fix that would never settle. */
const MOST_FIX_ROUNDS = 100;

export async function checkFolder(
  workspace: Workspace,
  paths: readonly string[],
  severities: Severities,
): Promise<FolderOutcome> {
  const outcome: FolderOutcome = { findings: [], notes: [], failures: [] };
  const snapshot = workspace.snapshot();
  const checkers = new Map<Program, Checker>();
  const checked: SourceFile[] = [];
  const pacer = new Pacer();
  for (const path of paths) {
    const loaded = snapshot.load(path);
    if (isGap(loaded)) {
      outcome.failures.push(gapText(loaded));
      continue;
    }
    const { file, program } = loaded;
    if (file.header.generated || program.packageOf(file).origin === 'vendor') continue;
    checked.push(file);
    const checker = remember(checkers, program, () => new Checker(program));
    const { diagnostics, refusals } = await diagnoseFile(checker, file, severities, pacer);
    for (const diagnostic of diagnostics) outcome.findings.push(reported(file, diagnostic));
    outcome.notes.push(...omissions(snapshot, loaded, refusals));
  }
  // Not sooner, since the checkers hold nodes of one file while they examine the next.
  for (const file of checked) file.forgetBodies();
  return outcome;
}

/** What was not checked in a file, and why. */
function omissions(
  snapshot: Snapshot,
  { file, program }: LoadedFile,
  refusals: FileReport['refusals'],
): string[] {
  const refused = new Set(refusals.map(({ declaration }) => declaration));
  const broken = file.declarations.find((each) => !refused.has(each) && file.parse(each).repaired);
  const unchecked = broken
    ? [...refusals, { declaration: broken, reason: 'it has a syntax error' }]
    : refusals;
  // A go.mod that cannot be read leaves the file in no module.
  const isAstray = program.packageOf(file).importPath === UNNAMED_PACKAGE;
  const gaps = [
    ...(isAstray ? snapshot.describeEnvironment(file.path).gaps : []),
    ...file.header.imports.map(({ path }) => program.resolveImport(file, path)).filter(isGap),
  ];
  return [
    ...unchecked.map(
      ({ declaration, reason }) =>
        `${locationText(locationOf(file, declaration.start))}: not checked: ${reason}`,
    ),
    ...gaps.filter(({ remedy }) => remedy).map((gap) => `not everything was checked: ${gapText(gap)}`),
  ];
}

/** Applies a file's safe fixes. The rounds run on a buffer, so that the disk is written once. */
export async function fixFile(
  workspace: Workspace,
  path: string,
  severities: Severities,
): Promise<FolderOutcome> {
  const outcome: FolderOutcome = { findings: [], notes: [], failures: [] };
  const original = loadFile(workspace.snapshot(), path);
  if (original.program.packageOf(original.file).origin === 'moduleCache') {
    outcome.notes.push(`${displayPath(path)}: not fixed: it lies in the module cache`);
    return outcome;
  }
  let { file, program } = original;
  for (let round = 0; round < MOST_FIX_ROUNDS; round++) {
    const edits = await safeFixes(new Checker(program), file, severities);
    if (edits.length === 0) break;
    workspace.setBuffer(path, applyEdits(file.text, edits));
    ({ file, program } = loadFile(workspace.snapshot(), path));
  }
  workspace.closeBuffer(path);
  if (file.text === original.file.text) return outcome;
  const obstacle = replaceFile(path, original.file.text, file.text);
  if (obstacle) outcome.failures.push(`${displayPath(path)}: not fixed: ${obstacle}`);
  else outcome.notes.push(`fixed ${displayPath(path)}`);
  return outcome;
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
