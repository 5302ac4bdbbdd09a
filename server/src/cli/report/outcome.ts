// What a run has found, as plain data that can cross threads and be stored.

import type { Omission } from '../../diagnostics/check/omissions';
import type { Diagnostic } from '../../diagnostics/runner';
import { detached } from '../../syntax/lexer/scanner';
import type { Place } from '../../syntax/place';
import type { SourceFile } from '../../syntax/source-file';
import { unresolvedText } from '../../workspace/program';
import { type LineLocation, locationOf, locationText } from '../output/locations';

/** The most characters of a source line that are kept on each side of a finding, and of the finding itself. */
const EXCERPT_CHARACTERS = 100;

export interface Extent extends LineLocation {
  readonly endLine: number;
  readonly endColumn: number;
  /** The same two columns in UTF-16 units, for SARIF and GitHub. */
  readonly utf16Columns: readonly [number, number];
}

export interface ReportedFinding extends Extent {
  readonly code: string;
  readonly severity: Diagnostic['severity'];
  readonly message: string;
  readonly related: readonly (Extent & { readonly message: string })[];
  /** The finding's first line, for a terminal. */
  readonly excerpt: readonly [before: string, marked: string, after: string];
}

export interface Outcome {
  readonly findings: ReportedFinding[];
  /** What the user should know besides, such as what was fixed. */
  readonly notes: string[];
  /** What could not be checked, and what fixes it. A run with these does not pass. */
  readonly omissions: string[];
  /** The files that could not be read or written. A run with these ends with status 2. */
  readonly failures: string[];
}

export function emptyOutcome(): Outcome {
  return { findings: [], notes: [], omissions: [], failures: [] };
}

export function reportedFinding(file: SourceFile, diagnostic: Diagnostic): ReportedFinding {
  const { span, code, severity, message, related } = diagnostic;
  const place = { file, start: span.start, end: span.end };
  return {
    ...extentOf(place),
    code,
    severity,
    message,
    related: related.map((each) => ({ ...extentOf(each.place), message: each.message })),
    excerpt: excerptOf(place),
  };
}

export function omissionText(file: SourceFile, omission: Omission): string {
  if (omission.kind === 'environment')
    return `not everything was checked: ${unresolvedText(omission.unresolved)}`;
  const remedy =
    omission.kind === 'syntax' ? '"gofmt -e" shows it' : 'split it, or exclude the file in .embedsight.json';
  return `${locationText(locationOf(file, omission.offset))}: not checked: ${omission.reason}; ${remedy}`;
}

function extentOf({ file, start, end }: Place): Extent {
  const { line: endLine, column: endColumn } = locationOf(file, end);
  const utf16Columns = [
    file.lines.positionAt(start).column + 1,
    file.lines.positionAt(end).column + 1,
  ] as const;
  return { ...locationOf(file, start), endLine, endColumn, utf16Columns };
}

function excerptOf({ file: { lines, text }, start, end }: Place): ReportedFinding['excerpt'] {
  const { line } = lines.positionAt(start);
  const from = Math.max(lines.lineStart(line), start - EXCERPT_CHARACTERS);
  const markEnd = Math.min(lines.lineEnd(line), end, start + EXCERPT_CHARACTERS);
  const to = Math.min(lines.lineEnd(line), markEnd + EXCERPT_CHARACTERS);
  // A slice would keep the whole file in memory.
  const part = (first: number, last: number): string => detached(text.slice(first, last));
  return [
    (from > lines.lineStart(line) ? '…' : '') + part(from, start),
    part(start, markEnd),
    part(markEnd, to) + (to < lines.lineEnd(line) ? '…' : ''),
  ];
}
