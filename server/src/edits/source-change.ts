import type { TextEdit } from '../base/text-edit';
import { applyEdits } from '../base/text-edit';
import type { SourceFile } from '../syntax/source-file';

/** Edits that do not overlap, with offsets into exactly this revision of the file. */
export interface FileEdit {
  readonly file: SourceFile;
  readonly edits: readonly TextEdit[];
}

/** A change to any number of files, each listed once. It is applied whole or not at all. */
export type SourceChange = readonly FileEdit[];

export function changeOf(file: SourceFile, edits: readonly TextEdit[]): SourceChange {
  return edits.length > 0 ? [{ file, edits }] : [];
}

export function editsIn(change: SourceChange, { path }: SourceFile): readonly TextEdit[] {
  return change.find(({ file }) => file.path === path)?.edits ?? [];
}

export function editedText({ file, edits }: FileEdit): string {
  return applyEdits(file.text, edits);
}
