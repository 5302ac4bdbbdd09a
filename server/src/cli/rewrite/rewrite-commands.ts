import { Pacer } from '../../base/cancellation';
import { remember } from '../../base/collections';
import type { FileEdit } from '../../edits/source-change';
import { PROMOTED_KEYS_VERSION } from '../../refactorings/literals/keys';
import { expandFile, type FileRewrite, flattenFile } from '../../refactorings/literals/literal-rewrites';
import { Checker } from '../../semantics/checker';
import type { SourceFile } from '../../syntax/source-file';
import { isUnresolved, type LoadedFile, type Program, unresolvedText } from '../../workspace/program';
import type { Snapshot } from '../../workspace/snapshot';
import { deliverChange, WRITE_FLAG } from '../changes/deliver';
import { protectionOf, realPathOf } from '../changes/protection';
import { type Arguments, COULD_NOT_RUN, type Command, CommandError, type ExitStatus, FINE } from '../command';
import { BUILD_FLAGS, openWorkspace } from '../open-workspace';
import { counted } from '../output/layout';
import { locationOf, locationText } from '../output/locations';
import { Progress } from '../output/progress';
import { warn } from '../output/terminal';
import { selectFiles } from '../select-files';

type Rewrite = (checker: Checker, file: SourceFile, pacer: Pacer) => Promise<FileRewrite>;

export const REWRITE_COMMANDS: readonly Command[] = [
  rewriteCommand(
    'expand',
    'nest the promoted keys of struct literals under their embedded fields',
    expandFile,
  ),
  rewriteCommand('flatten', 'replace nested literals by promoted keys, from Go 1.27', flattenFile),
];

function rewriteCommand(name: string, summary: string, rewrite: Rewrite): Command {
  return {
    name,
    operands: '[PATTERN...]',
    summary,
    flags: { ...WRITE_FLAG, ...BUILD_FLAGS },
    run: (args: Arguments): Promise<ExitStatus> => rewriteFiles(args, rewrite),
  };
}

async function rewriteFiles(args: Arguments, rewrite: Rewrite): Promise<ExitStatus> {
  const workspace = await openWorkspace(args);
  // A module changes its Go version as a whole, so the files of other systems are rewritten too.
  const { folders, notes, omissions, failures } = selectFiles(workspace.snapshot(), args, true);
  const run = new RewriteRun(rewrite, args.has('write'), new Progress('read', folders.flat().length));
  for (const note of notes) warn(`embedsight: ${note}`);
  for (const problem of [...omissions, ...failures]) run.fail(problem);
  for (const paths of folders) await run.rewriteFolder(workspace.snapshot(), paths);
  return run.finish();
}

class RewriteRun {
  private readonly pacer: Pacer = new Pacer();
  private readonly told: Set<string> = new Set();
  private readonly changedFiles: Set<string> = new Set();
  /** Each reason that holds for whole files, with its first place and its count. */
  private readonly fileWideSkips: Map<string, { readonly first: string; count: number }> = new Map();
  private status: ExitStatus = FINE;

  constructor(
    private readonly rewrite: Rewrite,
    private readonly writes: boolean,
    private readonly progress: Progress,
  ) {}

  async rewriteFolder(snapshot: Snapshot, paths: readonly string[]): Promise<void> {
    const checkers = new Map<Program, Checker>();
    for (const path of paths) {
      const loaded = snapshot.load(path);
      if (isUnresolved(loaded)) this.fail(unresolvedText(loaded));
      else
        await this.rewriteFile(
          snapshot,
          loaded,
          remember(checkers, loaded.program, () => new Checker(loaded.program)),
        );
      this.progress.advance();
    }
  }

  finish(): ExitStatus {
    this.progress.clear();
    for (const [reason, { first, count }] of this.fileWideSkips) {
      const others = count > 1 ? ` (and ${counted(count - 1, 'more literal')})` : '';
      warn(`${first}: skipped: ${reason}${others}`);
    }
    return this.status;
  }

  private async rewriteFile(snapshot: Snapshot, loaded: LoadedFile, checker: Checker): Promise<void> {
    const { file, program } = loaded;
    const { edits, rewritten, skipped } = await this.rewrite(checker, file, this.pacer);
    file.forgetBodies();
    for (const spec of file.header.imports) {
      const target = program.resolveImport(file, spec.path);
      if (isUnresolved(target) && target.remedy)
        this.tell(`embedsight: not every literal could be read: ${unresolvedText(target)}`);
    }
    const isTooOld = this.rewrite === flattenFile && program.languageVersion(file) < PROMOTED_KEYS_VERSION;
    for (const { at, reason } of skipped) {
      const place = locationText(locationOf(file, at.start));
      if (isTooOld) remember(this.fileWideSkips, reason, () => ({ first: place, count: 0 })).count++;
      else this.tell(`${place}: skipped: ${reason}`);
    }
    if (edits.length === 0) return;
    const protection = protectionOf(snapshot, file.path);
    if (!protection) this.deliver(snapshot, { file, edits });
    else
      for (const at of rewritten)
        this.tell(`${locationText(locationOf(file, at.start))}: skipped: ${protection}`);
  }

  private deliver(snapshot: Snapshot, edit: FileEdit): void {
    // Several links may lead to one file.
    const realPath = realPathOf(edit.file.path);
    if (this.changedFiles.has(realPath)) return;
    this.changedFiles.add(realPath);
    this.progress.clear();
    try {
      deliverChange(snapshot, [edit], this.writes);
    } catch (error) {
      if (!(error instanceof CommandError)) throw error;
      this.fail(error.message);
    }
  }

  fail(problem: string): void {
    this.tell(`embedsight: ${problem}`);
    this.status = COULD_NOT_RUN;
  }

  private tell(line: string): void {
    if (this.told.has(line)) return;
    this.told.add(line);
    this.progress.clear();
    warn(line);
  }
}
