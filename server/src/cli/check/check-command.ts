import { resolve } from 'node:path';
import type { Severities } from '../../../../shared/severities';
import { isSeverity, SEVERITIES } from '../../../../shared/severities';
import { AnalysisHost } from '../../analysis/analysis';
import { DEFAULT_SEVERITIES, ruleOf } from '../../diagnostics/rule-list';
import {
  type Arguments,
  COULD_NOT_RUN,
  type Command,
  CommandError,
  type ExitStatus,
  FINDINGS,
  FINE,
} from '../command';
import { BUILD_FLAGS, matchFolders, openWorkspace } from '../open-workspace';
import { Progress } from '../output/progress';
import type { FolderOutcome, ReportedFinding } from './folder-outcome';
import { checkFolder, fixFile } from './folder-outcome';
import { findingsAsJson, findingsAsSarif, findingText } from './formats';
import type { CheckFolder } from './threads';

export const CHECK: Command = {
  name: 'check',
  operands: '[PATTERN...]',
  summary: 'report the bugs that embedding hides',
  flags: {
    fix: { description: 'apply the safe fixes, and report what is left' },
    json: { description: 'print JSON' },
    sarif: { description: 'print SARIF 2.1.0' },
    severity: { value: 'CODE=LEVEL,...', description: `set a rule to ${SEVERITIES.join(', ')}` },
    ...BUILD_FLAGS,
  },
  run: check,
};

async function check(args: Arguments): Promise<ExitStatus> {
  if (args.has('json') && args.has('sarif')) throw new CommandError('give --json or --sarif, not both');
  const severities = parseSeverities(args.list('severity'));
  const workspace = await openWorkspace(args);
  const host = new AnalysisHost(workspace);
  // Loading the module for threads would slow the start of every other command.
  const { checkInThreads, servesMainThread } = await import('./threads');
  const checkHere: CheckFolder = (paths) => checkFolder(host, paths, severities);
  if (servesMainThread(checkHere)) return FINE;
  const folders = matchFolders(workspace, args, false);
  const progress = new Progress('checked', folders.flat().length);
  const render = args.has('json') ? findingsAsJson : args.has('sarif') ? findingsAsSarif : undefined;
  const findings: ReportedFinding[] = [];
  const told = new Set<string>();
  let hasFailed = false;
  let done = 0;
  const outcomes = args.has('fix')
    ? fixFolders(host, folders, severities)
    : checkInThreads(folders, checkHere);
  for await (const outcome of outcomes) {
    const remarks = [...outcome.notes, ...outcome.failures];
    if (outcome.findings.length + remarks.length > 0) progress.clear();
    for (const remark of remarks) {
      if (!told.has(remark)) process.stderr.write(`embedsight: ${remark}\n`);
      told.add(remark);
    }
    if (!render) process.stdout.write(outcome.findings.map(findingText).join(''));
    for (const finding of outcome.findings) findings.push(finding);
    hasFailed ||= outcome.failures.length > 0;
    progress.advance(folders[done++]?.length ?? 0);
  }
  progress.clear();
  if (render) process.stdout.write(render(findings));
  if (hasFailed) return COULD_NOT_RUN;
  return findings.some(({ severity }) => severity === 'error' || severity === 'warning') ? FINDINGS : FINE;
}

/** One at a time, since a fix in one folder can change the findings of the next. */
async function* fixFolders(
  host: AnalysisHost,
  folders: readonly string[][],
  severities: Severities,
): AsyncGenerator<FolderOutcome> {
  for (const paths of folders) yield await fixFolder(host, paths, severities);
}

async function fixFolder(
  host: AnalysisHost,
  paths: readonly string[],
  severities: Severities,
): Promise<FolderOutcome> {
  const { findings } = await checkFolder(host, paths, severities);
  const outcomes: FolderOutcome[] = [];
  for (const file of new Set(findings.map((finding) => finding.file))) {
    outcomes.push(await fixFile(host, resolve(file), severities));
  }
  const left = await checkFolder(host, paths, severities);
  return {
    findings: left.findings,
    notes: [...outcomes, left].flatMap(({ notes }) => notes),
    failures: [...outcomes, left].flatMap(({ failures }) => failures),
  };
}

function parseSeverities(assignments: readonly string[]): Severities {
  const chosen = assignments.map((assignment) => {
    const [code = '', level] = assignment.split('=');
    if (!ruleOf(code)) {
      throw new CommandError(
        `unknown code "${code}"; the codes are ${Object.keys(DEFAULT_SEVERITIES).join(', ')}`,
      );
    }
    if (!isSeverity(level))
      throw new CommandError(`"${assignment}" must set ${code} to ${SEVERITIES.join(', ')}`);
    return [code, level];
  });
  return { ...DEFAULT_SEVERITIES, ...Object.fromEntries(chosen) };
}
