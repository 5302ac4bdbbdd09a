// Keeps a file as gofmt would leave it, around edits that are already indented rightly.

import { partitionPoint } from '../../base/collections';
import type { Span } from '../../base/span';
import { applyEdits, type TextEdit } from '../../base/text-edit';
import type { Block, Node } from '../../syntax/ast';
import { SourceFile } from '../../syntax/source-file';
import { walk } from '../../syntax/walk';
import { attempt } from '../refusal';
import { listSections } from './list-sections';
import { breakingEdits, functionSections, overlongBody } from './one-line-functions';
import { alignmentEdits, type CellRow, type Section, trailingComments } from './rows';
import { indentAt, lineOf, narrowed, widthOf } from './source-text';

/**
 * The edits and the changes of layout that they entail, as one edit. Around them, only what was laid
 * out as gofmt wants is touched.
 */
export function formatted(file: SourceFile, edits: readonly TextEdit[]): TextEdit[] {
  if (edits.length === 0) return [];
  const original = new Draft(file, edits, commentColumns(file, edits));
  const wasOverlong = new Set(original.overlongBodies().map(({ start }) => original.lineUpTo(start)));
  const wasUnaligned = new Set(original.alignment().map(({ end }) => original.lineUpTo(end)));
  let draft = original.edited(edits, edits);
  const grown = (): Block[] =>
    draft.overlongBodies().filter(({ start }) => !wasOverlong.has(draft.lineUpTo(start)));
  for (let bodies = grown(); bodies.length > 0; bodies = grown()) {
    const broken = draft.file;
    // The lines around a function that grows lose a neighbour in their columns.
    const around = bodies.map(({ start }) => ({
      start: broken.lines.lineStart(Math.max(0, lineOf(broken, start) - 1)),
      end: broken.lines.lineEnd(lineOf(broken, start) + 1),
    }));
    draft = draft.edited(
      bodies.flatMap((body) => breakingEdits(broken, body)),
      [...draft.changed, ...around],
    );
  }
  const alignment = draft
    .alignment()
    .filter((edit) => draft.isNew(edit) || !wasUnaligned.has(draft.lineUpTo(edit.end)));
  return [
    narrowed(file.text, { start: 0, end: file.text.length, text: applyEdits(draft.file.text, alignment) }),
  ];
}

class Draft {
  /** For each line, how many of those before it are changed. */
  private readonly changedBefore: number[] = [0];
  /** The lines that start within a change. */
  private readonly newLines: Set<number> = new Set();

  /** Each of the `columns` holds an offset on each line whose trailing comments were aligned. */
  constructor(
    readonly file: SourceFile,
    readonly changed: readonly Span[],
    private readonly columns: readonly (readonly number[])[],
  ) {
    const firstLines = new Set(changed.map(({ start }) => lineOf(file, start)));
    for (const { start, end } of changed) {
      for (let line = lineOf(file, end), first = lineOf(file, start); line > first; line--)
        this.newLines.add(line);
    }
    for (let line = 0, count = 0; line < file.lines.lineCount; line++) {
      if (firstLines.has(line) || this.newLines.has(line)) count++;
      this.changedBefore.push(count);
    }
  }

  edited(edits: readonly TextEdit[], changed: readonly Span[]): Draft {
    const move = mover(edits);
    return new Draft(
      new SourceFile(this.file.path, applyEdits(this.file.text, edits)),
      changed.map(({ start, end }) => ({ start: move(start), end: move(end) })),
      this.columns.map((column) => column.map(move)),
    );
  }

  /** By this text, a place is known again after the edits. */
  lineUpTo(offset: number): string {
    return this.file.text.slice(this.file.lines.lineStart(lineOf(this.file, offset)), offset);
  }

  isNew({ start }: Span): boolean {
    return this.newLines.has(lineOf(this.file, start));
  }

  /** The outermost ones only, since breaking one moves those within it. */
  overlongBodies(): Block[] {
    const bodies: Block[] = [];
    this.walkChanged((node) => {
      const body =
        node.kind === 'funcDecl' || node.kind === 'funcLit' ? overlongBody(this.file, node) : undefined;
      if (body) bodies.push(body);
      return !body;
    });
    return bodies;
  }

  alignment(): TextEdit[] {
    const { file } = this;
    const runs: Section[][] = functionSections(file).map((section) => [section]);
    this.walkChanged((node) => {
      const lists =
        node.kind === 'compositeLit'
          ? listSections(file, node.open, node.elements)
          : node.kind === 'call'
            ? listSections(file, node.callee.end, node.args)
            : [];
      for (const run of lists) runs.push(run);
      return true;
    });
    const isTouched = ([start = 0]: CellRow): boolean => this.touches({ start, end: start });
    const sections = runs.filter((run) => run.some((section) => section.some(isTouched))).flat();
    return alignmentEdits(
      file,
      [...sections, ...this.columns.flatMap((column) => neighbours(file, column))],
      trailingComments(file),
    );
  }

  private touches({ start, end }: Span): boolean {
    return this.changedBefore[lineOf(this.file, end) + 1] !== this.changedBefore[lineOf(this.file, start)];
  }

  private walkChanged(visit: (node: Node) => boolean): void {
    for (const declaration of this.file.declarations) {
      if (this.touches(declaration))
        attempt(() => walk(this.file.parse(declaration), (node) => this.touches(node) && visit(node)));
    }
  }
}

/** Where an offset outside the edits, or at either end of one, comes to lie. */
function mover(edits: readonly TextEdit[]): (offset: number) => number {
  const sorted = edits.toSorted((a, b) => a.start - b.start);
  const growth = [0];
  for (const { start, end, text } of sorted) growth.push((growth.at(-1) ?? 0) + text.length - (end - start));
  return (offset: number): number =>
    offset + (growth[partitionPoint(sorted, ({ end }) => end <= offset)] ?? 0);
}

/**
 * The trailing comments behind the edits, each with those above and below that share its column. That
 * they do shows that gofmt has them in one section, whatever the statements are.
 */
function commentColumns(file: SourceFile, edits: readonly TextEdit[]): number[][] {
  const comments = trailingComments(file);
  const placeOf = (line: number): string | undefined => {
    const [start] = comments.get(line) ?? [];
    return start === undefined
      ? undefined
      : `${indentAt(file, start)}${widthOf(file.text.slice(file.lines.lineStart(line), start))}`;
  };
  const sorted = edits.toSorted((a, b) => a.start - b.start);
  // A comment within an edit may move. What stays of its line is the code before the edit, if any.
  const anchorOf = (line: number): number[] => {
    const [offset = 0] = comments.get(line) ?? [];
    const edit = sorted[partitionPoint(sorted, ({ end }) => end <= offset)];
    if (!edit || edit.start > offset) return [offset];
    return lineOf(file, edit.start) === line ? [edit.start] : [];
  };
  const columns: number[][] = [];
  let done = -1;
  for (let line of sorted.flatMap(({ start, end }) => [lineOf(file, start), lineOf(file, end)])) {
    const place = line > done ? placeOf(line) : undefined;
    if (place === undefined) continue;
    while (placeOf(line - 1) === place) line--;
    const column: number[] = [];
    for (; placeOf(line) === place; done = line++) column.push(...anchorOf(line));
    columns.push(column);
  }
  return columns;
}

/** The lines of these comments, parted where they no longer follow each other or one now ends a block. */
function neighbours(file: SourceFile, column: readonly number[]): Section[] {
  const sections: CellRow[][] = [];
  let expected = -1;
  for (const offset of column) {
    const line = lineOf(file, offset);
    if (line !== expected) sections.push([]);
    sections.at(-1)?.push([file.lines.lineStart(line)]);
    expected = file.text[file.lines.lineStart(line) + indentAt(file, offset).length] === '}' ? -1 : line + 1;
  }
  return sections;
}
