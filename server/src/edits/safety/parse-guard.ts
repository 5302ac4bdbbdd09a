// The last guard: the result of every edit is parsed before it is offered or written.

import { basename } from 'node:path';
import { isBroken } from '../../analysis/promotion/holders';
import type { Declaration } from '../../syntax/declaration';
import { outerSyntaxError } from '../../syntax/outline/outer-syntax';
import { SourceFile } from '../../syntax/source-file';
import type { Action } from '../action';
import { hasChange } from '../action';
import type { FileEdit, SourceChange } from '../source-change';
import { editedText } from '../source-change';

/** Why the change must not be made, where it would leave a syntax error that was not there. */
export function syntaxProblem(change: SourceChange): string | undefined {
  const broken = change.find(breaksSyntax);
  return broken && `the result would have a syntax error in ${basename(broken.file.path)}`;
}

/** The action itself, or its refusal where its result does not parse. */
export function guarded(action: Action): Action {
  const reason = hasChange(action) ? syntaxProblem(action.change) : undefined;
  return reason ? { title: action.title, reason } : action;
}

function breaksSyntax(edit: FileEdit): boolean {
  const [before, after] = [edit.file, new SourceFile(edit.file.path, editedText(edit))];
  // Code that is being typed may be broken already, so the errors are counted on both sides.
  const errors = errorCount(after, before);
  return errors > 0 && errors > errorCount(before, after);
}

/** Only the declarations that `other` does not have letter for letter are parsed. */
function errorCount(file: SourceFile, other: SourceFile): number {
  const textIn = ({ file: { text }, start, end }: Declaration): string => text.slice(start, end);
  const unchanged = new Set(other.declarations.map(textIn));
  const broken = file.declarations.filter((each) => !unchanged.has(textIn(each)) && isBroken(each));
  return broken.length + Number(outerSyntaxError(file) !== undefined);
}
