// Gathers what an un-embed does to one file, and lays the result out as gofmt would.

import { diffLines } from 'diff';
import type { FileContext } from '../../../analysis/analysis';
import type { TextEdit } from '../../../base/text-edit';
import { applyEdits } from '../../../base/text-edit';
import { formatted } from '../../../edits/format/draft';
import { lineOf, narrowed } from '../../../edits/format/source-text';
import { fieldAlignment } from '../../../edits/format/struct-fields';
import { Imports } from '../../../edits/imports/imports';
import type { FileEdit } from '../../../edits/source-change';
import type { FieldDecl, Node } from '../../../syntax/ast';
import { SourceFile } from '../../../syntax/source-file';
import { rootOf, textOf, walk } from '../../../syntax/walk';
import type { FieldEdit } from './field-edit';
import type { KeyGroup } from './key-groups';
import { groupingEdits } from './key-groups';

/** Finding the shortest diff takes time in the square of its length. Past this, the file is one edit. */
const MOST_CHANGED_LINES = 2_000;

export class FileDraft {
  readonly imports: Imports;
  readonly groups: KeyGroup[] = [];
  private readonly edits: TextEdit[] = [];
  private readonly insertions: TextEdit[] = [];
  private movesColumns = false;

  /** `cause` is the first node for which the file changes. */
  constructor(
    readonly context: FileContext,
    readonly cause: Node,
  ) {
    this.imports = new Imports(context.checker, context.file);
  }

  /** An edit within a node, which may change the layout around it. */
  replace(node: Node, edit: TextEdit): void {
    this.edits.push(narrowed(this.context.file.text, edit));
    this.movesColumns ||= edit.text.includes('{') || mayMoveColumns(this.context.file, node);
  }

  /** New declarations, which are laid out already. */
  insert(edit: TextEdit): void {
    this.insertions.push(edit);
  }

  /** `field` is the declaration that gets a name, where it lies in this file. */
  finish(field?: FieldEdit): FileEdit {
    const { file } = this.context;
    const edits = [...this.imports.edits(), ...(field?.edits ?? []), ...this.edits, ...this.insertions];
    if (!this.movesColumns && !field && this.groups.length === 0) return { file, edits };
    let draft = edited(file, formatted(file, edits));
    if (this.groups.length > 0) draft = edited(draft, formatted(draft, groupingEdits(draft, this.groups)));
    if (field)
      draft = edited(
        draft,
        namedFields(draft, field).flatMap((each) => fieldAlignment(draft, each)),
      );
    return { file, edits: lineEdits(file.text, draft.text) };
  }
}

function edited(file: SourceFile, edits: readonly TextEdit[]): SourceFile {
  return new SourceFile(file.path, applyEdits(file.text, edits));
}

/** Most selectors stand in a statement with nothing aligned behind them, and spare parsing the file again. */
function mayMoveColumns(file: SourceFile, node: Node): boolean {
  const line = lineOf(file, node.end);
  if (/\/[/*]/.test(file.text.slice(node.end, file.lines.lineEnd(line)))) return true;
  for (let outer = node.parent; outer; outer = outer.parent) {
    const isOneLine = lineOf(file, outer.start) === lineOf(file, outer.end);
    const isFunction = outer.kind === 'funcLit' || outer.kind === 'funcDecl';
    if (isFunction ? isOneLine : !isOneLine && (outer.kind === 'compositeLit' || outer.kind === 'call'))
      return true;
    if (outer.kind === 'block' && !isOneLine) return false;
  }
  return false;
}

/** The edited field in the new text. */
function namedFields(draft: SourceFile, { declaration, name }: FieldEdit): FieldDecl[] {
  const { names, receiver } = rootOf(declaration).declaration;
  const found: FieldDecl[] = [];
  for (const each of draft.declarations) {
    if (each.names[0] !== names[0] || each.receiver !== receiver) continue;
    walk(draft.parse(each), (node) => {
      if (
        node.kind === 'fieldDecl' &&
        node.names[0]?.name === name &&
        textOf(node.type) === textOf(declaration.type)
      )
        found.push(node);
    });
  }
  return found;
}

/** An edit for each run of changed lines, so that an editor's preview shows just those. */
function lineEdits(before: string, after: string): TextEdit[] {
  const parts = diffLines(before, after, { maxEditLength: MOST_CHANGED_LINES });
  if (!parts) return [narrowed(before, { start: 0, end: before.length, text: after })];
  const edits: TextEdit[] = [];
  let offset = 0;
  for (const { added, removed, value } of parts) {
    const end = added ? offset : offset + value.length;
    if (added || removed) {
      const earlier = edits.at(-1)?.end === offset ? edits.pop() : undefined;
      edits.push({
        start: earlier?.start ?? offset,
        end,
        text: (earlier?.text ?? '') + (added ? value : ''),
      });
    }
    offset = end;
  }
  return edits.map((edit) => narrowed(before, edit));
}
