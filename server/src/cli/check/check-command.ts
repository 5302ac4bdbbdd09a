import { AnalysisHost } from '../../analysis/analysis';
import type { Arguments, Command, ExitStatus } from '../command';
import { CommandError, FINE } from '../command';
import { checkNewFrom } from '../diff-command';
import { BUILD_FLAGS, openWorkspace } from '../open-workspace';
import { FindingReport, REPORT_FLAGS } from '../report/finding-report';
import type { Outcome } from '../report/outcome';
import { fixFolder } from './fix-folder';

/** Characters of facts that a thread keeps. */
const FACT_BUDGET = 50_000_000;

export const CHECK: Command = {
  name: 'check',
  operands: '[PATTERN...]',
  summary: 'report the bugs that embedding hides',
  flags: {
    fix: { description: 'apply the safe fixes, and report what is left' },
    'new-from': { value: 'REV', description: 'report only the findings that a git revision did not have' },
    'no-cache': { description: 'neither read nor write the results of earlier runs' },
    ...REPORT_FLAGS,
    ...BUILD_FLAGS,
  },
  run: check,
};

async function check(args: Arguments): Promise<ExitStatus> {
  const report = new FindingReport(args, 'checked');
  const { severities } = report;
  const workspace = await openWorkspace(args);
  const host = new AnalysisHost(workspace, FACT_BUDGET);
  // Loading the modules for threads and the cache would slow the start of every other command.
  const { CheckRun } = await import('./check-run');
  const run = new CheckRun(host, severities, !args.has('no-cache'));
  if (run.servesMainThread()) return FINE;
  const folders = report.select(workspace, args);
  async function* checkAll(): AsyncGenerator<Outcome> {
    let done = 0;
    for await (const outcome of run.outcomes(folders)) {
      yield outcome;
      report.advance(folders[done++]?.length ?? 0);
    }
  }
  if (args.has('new-from')) {
    if (args.has('fix')) throw new CommandError('give --fix or --new-from, not both');
    report.add(await checkNewFrom(host, args.value('new-from') ?? '', folders.flat(), severities, checkAll));
  } else if (args.has('fix')) {
    // One at a time, since a fix in one folder can change the findings of the next.
    for (const paths of folders) report.add(await fixFolder(host, paths, severities), paths.length);
  } else {
    for await (const outcome of checkAll()) report.add(outcome);
  }
  return report.finish();
}
