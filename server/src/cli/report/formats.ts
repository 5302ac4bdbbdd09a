import type { ExitStatus } from '../command';
import { locationText } from '../output/locations';
import { printable, printableLine } from '../output/terminal';
import type { Outcome, ReportedFinding } from './outcome';
import { repositoryPath } from './repository-path';
import { sarifDocument } from './sarif';
import { closingCount, findingOnTerminal } from './terminal-format';

export interface FinishedRun {
  readonly outcome: Outcome;
  readonly status: ExitStatus;
  readonly fileCount: number;
}

/** Both give text that is safe to print. */
export interface Format {
  /** Printed as soon as the finding is known. */
  finding?(finding: ReportedFinding): string;
  /** Printed at the end. */
  closing?(run: FinishedRun): string;
}

const PIPED_TEXT: Format = {
  finding: (finding: ReportedFinding): string =>
    `${locationText(finding)}: ${printableLine(finding.message)} (${finding.code})\n`,
};

const TERMINAL_TEXT: Format = {
  finding: findingOnTerminal,
  closing: ({ outcome, fileCount }: FinishedRun): string =>
    fileCount === 0 && outcome.failures.length > 0 ? '' : closingCount(outcome, fileCount),
};

const GITHUB_LEVELS = { error: 'error', warning: 'warning', information: 'notice', hint: 'notice' } as const;

const FORMATS: Readonly<Record<string, Format>> = {
  text: PIPED_TEXT,
  json: { closing: ({ outcome }: FinishedRun): string => printable(jsonDocument(outcome.findings)) },
  sarif: { closing: ({ outcome, status }: FinishedRun): string => printable(sarifDocument(outcome, status)) },
  github: { finding: githubAnnotation },
};

export const FORMAT_NAMES: readonly string[] = Object.keys(FORMATS);

export function formatNamed(name: string): Format | undefined {
  if (name === 'text' && process.stdout.isTTY) return TERMINAL_TEXT;
  return FORMAT_NAMES.includes(name) ? FORMATS[name] : undefined;
}

function jsonDocument(findings: readonly ReportedFinding[]): string {
  const published = (key: string, value: unknown): unknown =>
    key === 'utf16Columns' || key === 'excerpt' ? undefined : value;
  return `${JSON.stringify(findings, published, 2)}\n`;
}

/** A workflow command of GitHub Actions, which shows the finding in a pull request. */
function githubAnnotation(finding: ReportedFinding): string {
  const { file, line, endLine, utf16Columns, code, severity, message, related } = finding;
  const pathOf = (path: string): string => repositoryPath(path) ?? path;
  const percentEncoded = (text: string, special: RegExp): string => text.replace(special, encodeURIComponent);
  const properties = {
    file: pathOf(file),
    line,
    endLine,
    // GitHub takes columns only within one line.
    ...(line === endLine && { col: utf16Columns[0], endColumn: utf16Columns[1] }),
    title: `embedsight (${code})`,
  };
  const head = Object.entries(properties).map(
    ([key, value]) => `${key}=${percentEncoded(`${value}`, /[%\r\n:,]/g)}`,
  );
  const body = [
    `${message} (${code})`,
    ...related.map((each) => `${locationText({ ...each, file: pathOf(each.file) })}: ${each.message}`),
  ];
  const command = `::${GITHUB_LEVELS[severity]} ${head.join(',')}::${percentEncoded(body.join('\n'), /[%\r\n]/g)}`;
  return `${printableLine(command)}\n`;
}
