import { realpathSync } from 'node:fs';
import { isAbsolute, relative, sep } from 'node:path';
import { Pacer } from '../../base/cancellation';
import { remember } from '../../base/collections';
import { encodeSource } from '../../base/encoding';
import type { FileEdit } from '../../edits/source-change';
import { editedText } from '../../edits/source-change';
import { expandFile, type FileRewrite, flattenFile } from '../../refactorings/literals/literal-rewrites';
import { Checker } from '../../semantics/checker';
import type { SourceFile } from '../../syntax/source-file';
import { isUnresolved, type LoadedFile, type Program, unresolvedText } from '../../workspace/program';
import type { Snapshot } from '../../workspace/snapshot';
import { type Arguments, COULD_NOT_RUN, type Command, type ExitStatus, FINE } from '../command';
import { BUILD_FLAGS, matchFolders, openWorkspace } from '../open-workspace';
import { displayPath, locationOf, locationText } from '../output/locations';
import { Progress } from '../output/progress';
import { unifiedDiff } from '../output/unified-diff';
import { writeChange } from '../write-change';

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
    flags: { write: { description: 'replace the files instead of printing a diff' }, ...BUILD_FLAGS },
    run: (args: Arguments): Promise<ExitStatus> => rewriteFiles(args, rewrite),
  };
}

async function rewriteFiles(args: Arguments, rewrite: Rewrite): Promise<ExitStatus> {
  const workspace = await openWorkspace(args);
  // A module changes its Go version as a whole, so the files of other systems are rewritten too.
  const folders = matchFolders(workspace, args, true);
  const run = new RewriteRun(rewrite, args.has('write'), new Progress('read', folders.flat().length));
  for (const paths of folders) await run.rewriteFolder(workspace.snapshot(), paths);
  return run.finish();
}

class RewriteRun {
  private readonly pacer: Pacer = new Pacer();
  private readonly told: Set<string> = new Set();
  private readonly changedFiles: Set<string> = new Set();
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
    const realPath = edits.length > 0 ? realPathOf(file.path) : file.path;
    const reason =
      protectionOf(loaded) ?? (realPath === file.path ? undefined : protectionOf(snapshot.load(realPath)));
    for (const each of [...skipped, ...(reason ? rewritten.map((at) => ({ at, reason })) : [])])
      this.tell(`${locationText(locationOf(file, each.at.start))}: skipped: ${each.reason}`);
    if (edits.length === 0 || reason || this.changedFiles.has(realPath)) return;
    this.changedFiles.add(realPath);
    this.deliver({ file, edits }, realPath);
  }

  private deliver(edit: FileEdit, realPath: string): void {
    const { file } = edit;
    if (this.writes) {
      const failure = writeChange([edit]);
      if (failure) this.fail(`${displayPath(file.path)}: not rewritten: ${failure.reason}`);
      else this.tell(`embedsight: rewrote ${displayPath(file.path)}`);
      return;
    }
    // A patch cannot be applied through a symbolic link.
    const path = relative(process.cwd(), isAbsolute(displayPath(realPath)) ? file.path : realPath);
    this.progress.clear();
    process.stdout.write(encodeSource(unifiedDiff(path.split(sep).join('/'), file.text, editedText(edit))));
  }

  private fail(problem: string): void {
    this.tell(`embedsight: ${problem}`);
    this.status = COULD_NOT_RUN;
  }

  private tell(line: string): void {
    if (this.told.has(line)) return;
    this.told.add(line);
    this.progress.clear();
    process.stderr.write(`${line}\n`);
  }
}

/** Why the file is not the user's to change, where it is not. */
function protectionOf(loaded: ReturnType<Snapshot['load']>): string | undefined {
  if (isUnresolved(loaded)) return undefined;
  const { file, program } = loaded;
  const { origin, importPath } = program.packageOf(file);
  if (file.header.generated) return 'the file is generated';
  if (origin === 'vendor' || /(^|\/)vendor\//.test(importPath)) return 'the file is vendored';
  const isDownloadedGo = /golang\.org[\\/]toolchain@/.test(file.path);
  return origin === 'moduleCache' || isDownloadedGo ? 'the file lies in the module cache' : undefined;
}

/** A file that has gone meanwhile is reported when it is written. */
function realPathOf(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}
