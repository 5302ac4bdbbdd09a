import { resolve } from 'node:path';
import type { Severities } from '../../../shared/severities';
import { AnalysisHost } from '../analysis/analysis';
import { Pacer } from '../base/cancellation';
import { newFindings } from '../compare/new-findings';
import type { Revisions } from '../compare/revisions';
import { openRevisions } from '../compare/revisions';
import { silentChanges } from '../compare/silent-changes';
import { pathBelow } from '../workspace/files/paths';
import { RevisionError } from '../workspace/git/repository';
import type { Command, ExitStatus } from './command';
import { Arguments, CommandError } from './command';
import { BUILD_FLAGS, openWorkspace } from './open-workspace';
import { FindingReport, REPORT_FLAGS } from './report/finding-report';
import type { Outcome } from './report/outcome';
import { emptyOutcome, omissionText, reportedFinding } from './report/outcome';

export const DIFF: Command = {
  name: 'diff',
  operands: '[PATTERN...]',
  summary: 'report what has changed silently, through embedding, since a git revision',
  flags: {
    from: { value: 'REV', description: 'the revision to compare with, instead of HEAD' },
    ...REPORT_FLAGS,
    ...BUILD_FLAGS,
  },
  run: diff,
};

async function diff(args: Arguments): Promise<ExitStatus> {
  const report = new FindingReport(args, 'compared');
  const workspace = await openWorkspace(args);
  // A change in one package shows in others, so all are compared unless some are named.
  const files = report
    .select(workspace, args.positionals.length > 0 ? args : new Arguments(['./...'], {}))
    .flat();
  const name = args.has('from') ? (args.value('from') ?? '') : 'HEAD';
  const { diagnostics, omissions } = await withRevisions(
    new AnalysisHost(workspace),
    name,
    files,
    (revisions) => silentChanges(revisions, files, report.severities),
  );
  const findings = diagnostics.map((diagnostic) => reportedFinding(diagnostic.file, diagnostic));
  const texts = omissions.map(([file, omission]) => omissionText(file, omission));
  report.add({ ...emptyOutcome(), findings, omissions: texts }, files.length);
  return report.finish();
}

/** For `check --new-from`: the outcome of `check`, without the findings that the revision had. */
export function checkNewFrom(
  host: AnalysisHost,
  name: string,
  files: readonly string[],
  severities: Severities,
  check: () => AsyncIterable<Outcome>,
): Promise<Outcome> {
  return withRevisions(host, name, files, async (revisions) => {
    const outcomes: Outcome[] = [];
    for await (const outcome of check()) outcomes.push(outcome);
    const located = outcomes
      .flatMap(({ findings }) => findings)
      .map((finding) => ({
        ...finding,
        path: resolve(finding.file),
        column: finding.utf16Columns[0],
        finding,
      }));
    const kept = await newFindings(revisions, files, located, severities);
    return {
      findings: kept.map(({ finding }) => finding),
      notes: outcomes.flatMap(({ notes }) => notes),
      omissions: outcomes.flatMap(({ omissions }) => omissions),
      failures: outcomes.flatMap(({ failures }) => failures),
    };
  });
}

/** The repository is that of the working folder, unless the files lie elsewhere. */
async function withRevisions<Result>(
  host: AnalysisHost,
  name: string,
  files: readonly string[],
  compare: (revisions: Revisions) => Promise<Result>,
): Promise<Result> {
  const { fileSystem } = host.workspace;
  const [first] = files;
  const isHere =
    first === undefined ||
    files.some((path) => pathBelow(fileSystem.paths, process.cwd(), path) !== undefined);
  const folder = isHere ? process.cwd() : fileSystem.paths.dirname(first);
  try {
    return await compare(await openRevisions(host, { folder, name }, new Pacer()));
  } catch (error) {
    throw error instanceof RevisionError ? new CommandError(error.message) : error;
  }
}
