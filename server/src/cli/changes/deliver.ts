// The one way in which a command prints or writes a change.

import nodePath, { dirname } from 'node:path';
import { encodeSource } from '../../base/encoding';
import { syntaxProblem } from '../../edits/safety/parse-guard';
import { editedText, type SourceChange } from '../../edits/source-change';
import { ancestors, pathBelow } from '../../workspace/files/paths';
import type { Snapshot } from '../../workspace/snapshot';
import { type Command, CommandError } from '../command';
import { displayPath } from '../output/locations';
import { print, warn } from '../output/terminal';
import { unifiedDiff } from '../output/unified-diff';
import { protectionOf, realPathOf } from './protection';
import { writeChange } from './write-change';

export const WRITE_FLAG: Command['flags'] = {
  write: { description: 'replace the files instead of printing a diff' },
};

/** Writes the change, or prints it as a diff. Throws `CommandError` with nothing written or printed. */
export function deliverChange(snapshot: Snapshot, change: SourceChange, writes: boolean): void {
  for (const { file } of change) {
    const reason = protectionOf(snapshot, file.path);
    if (reason) throw new CommandError(`${displayPath(file.path)}: not rewritten: ${reason}`);
  }
  const problem = syntaxProblem(change);
  if (problem) throw new CommandError(`not rewritten: ${problem}`);
  if (!writes) {
    printDiff(change);
    return;
  }
  const failure = writeChange(change);
  if (failure) throw new CommandError(`${displayPath(failure.path)}: not rewritten: ${failure.reason}`);
  for (const { file } of change) warn(`embedsight: rewrote ${displayPath(file.path)}`);
}

function printDiff(change: SourceChange): void {
  const diff = change
    .map((edit) => unifiedDiff(pathInDiff(edit.file.path), edit.file.text, editedText(edit)))
    .join('');
  // Only a pipe or a file needs the very bytes.
  if (process.stdout.isTTY) print(diff.replaceAll('\r\n', '\n'));
  else process.stdout.write(encodeSource(diff));
}

/** `git apply` and `patch` follow neither `..` nor a symbolic link. */
function pathInDiff(path: string): string {
  const realPath = realPathOf(path);
  const workingFolder = realPathOf(process.cwd());
  const below = pathBelow(nodePath, workingFolder, realPath);
  if (below !== undefined) return below;
  const common = [...ancestors(nodePath, workingFolder)].find(
    (folder) => pathBelow(nodePath, folder, realPath) !== undefined,
  );
  throw new CommandError(
    `${realPath} lies outside the working folder, so its diff would not apply here; run the command in ${common ?? dirname(realPath)}, or pass --write`,
  );
}
