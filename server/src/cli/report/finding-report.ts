// Prints the findings of any command that has some, and gives its exit status.

import { isSeverity, SEVERITIES, type Severities } from '../../../../shared/severities';
import { unknownCodeText } from '../../diagnostics/configured';
import { ruleOf } from '../../diagnostics/rule-list';
import type { Workspace } from '../../workspace/workspace';
import {
  type Arguments,
  COULD_NOT_RUN,
  type Command,
  CommandError,
  type ExitStatus,
  FINDINGS,
  FINE,
} from '../command';
import { Progress } from '../output/progress';
import { warn } from '../output/terminal';
import { selectFiles } from '../select-files';
import { FORMAT_NAMES, type Format, formatNamed } from './formats';
import { emptyOutcome, type Outcome } from './outcome';

export const REPORT_FLAGS: Command['flags'] = {
  format: { value: 'FORMAT', description: `print ${FORMAT_NAMES.join(', ')}` },
  json: { description: 'the same as --format json' },
  sarif: { description: 'the same as --format sarif' },
  severity: { value: 'CODE=LEVEL,...', description: `set a rule to ${SEVERITIES.join(', ')}` },
  'allow-incomplete': { description: 'pass even where not everything could be checked' },
};

export class FindingReport {
  /** Only what the flags set. `severitiesFor` adds a file's configuration and the defaults. */
  readonly severities: Severities;
  private readonly format: Format;
  private readonly allowsIncomplete: boolean;
  private readonly total: Outcome = emptyOutcome();
  private readonly told: Set<string> = new Set();
  private progress: Progress | undefined;
  private fileCount = 0;

  /** Throws `CommandError` on a wrong flag. `verb` stands in the progress line, as in "checked 3 of 90 files". */
  constructor(
    args: Arguments,
    private readonly verb: string,
  ) {
    this.format = chosenFormat(args);
    this.severities = parseSeverities(args.list('severity'));
    this.allowsIncomplete = args.has('allow-incomplete');
  }

  /** The files that the operands name and `.embedsight.json` does not exclude, a folder at a time. */
  select(workspace: Workspace, args: Arguments): string[][] {
    const snapshot = workspace.snapshot();
    const { folders, notes, omissions, failures } = selectFiles(snapshot, args, false);
    const unfollowed = omissions.map((text) => `not everything was checked: ${text}`);
    this.add({ findings: [], notes, omissions: unfollowed, failures });
    const selected = folders
      .map((paths) => paths.filter((path) => !snapshot.configOf(path)?.excludes(path)))
      .filter((paths) => paths.length > 0);
    this.progress = new Progress(this.verb, selected.flat().length);
    return selected;
  }

  /** Takes the outcome of `fileCount` more files. */
  add(outcome: Outcome, fileCount = 0): void {
    for (const kind of ['notes', 'omissions', 'failures'] as const) {
      for (const remark of outcome[kind]) {
        if (this.told.has(remark)) continue;
        this.told.add(remark);
        this.total[kind].push(remark);
        this.progress?.clear();
        warn(`embedsight: ${remark}`);
      }
    }
    for (const finding of outcome.findings) this.total.findings.push(finding);
    this.write(outcome.findings.map((finding) => this.format.finding?.(finding) ?? '').join(''));
    this.advance(fileCount);
  }

  /** Counts files as done, apart from their outcome. */
  advance(fileCount: number): void {
    this.fileCount += fileCount;
    this.progress?.advance(fileCount);
  }

  finish(): ExitStatus {
    const { total, fileCount } = this;
    const status = this.status();
    this.progress?.clear();
    this.write(this.format.closing?.({ outcome: total, status, fileCount }) ?? '');
    if (status === COULD_NOT_RUN && total.failures.length === 0)
      warn('embedsight: the check is incomplete; fix the causes above, or pass --allow-incomplete');
    return status;
  }

  private status(): ExitStatus {
    const { findings, omissions, failures } = this.total;
    if (failures.length > 0) return COULD_NOT_RUN;
    if (findings.some(({ severity }) => severity === 'error' || severity === 'warning')) return FINDINGS;
    return omissions.length > 0 && !this.allowsIncomplete ? COULD_NOT_RUN : FINE;
  }

  private write(text: string): void {
    if (text === '') return;
    this.progress?.clear();
    process.stdout.write(text);
  }
}

function chosenFormat(args: Arguments): Format {
  const [name = 'text', other] = new Set([
    ...['json', 'sarif'].filter((flag) => args.has(flag)),
    ...args.list('format'),
  ]);
  if (other) throw new CommandError(`give the format ${name} or ${other}, not both`);
  const format = formatNamed(name);
  if (!format) throw new CommandError(`unknown format "${name}"; the formats are ${FORMAT_NAMES.join(', ')}`);
  return format;
}

function parseSeverities(assignments: readonly string[]): Severities {
  const chosen = assignments.map((assignment) => {
    const [code = '', level] = assignment.split('=');
    if (!ruleOf(code)) throw new CommandError(unknownCodeText(code));
    if (!isSeverity(level))
      throw new CommandError(`"${assignment}" must set ${code} to ${SEVERITIES.join(', ')}`);
    return [code, level];
  });
  return Object.fromEntries(chosen);
}
