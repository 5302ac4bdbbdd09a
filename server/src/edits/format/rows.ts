// The cells that gofmt sets in columns.

import { append } from '../../base/collections';
import type { Span } from '../../base/span';
import type { TextEdit } from '../../base/text-edit';
import { commentsIn } from '../../syntax/comments';
import type { SourceFile } from '../../syntax/source-file';
import { alignCells, lineOf } from './source-text';

/** The offsets at which the cells of one line start, without its trailing comments. */
export type CellRow = readonly number[];

/** Lines whose cells share columns. */
export type Section = readonly CellRow[];

/** By line, the offsets of the comments that follow code and have nothing but comments behind them. */
export function trailingComments(file: SourceFile): Map<number, number[]> {
  const { text, lines } = file;
  const byLine = new Map<number, Span[]>();
  for (const comment of commentsIn(text, { start: 0, end: text.length }))
    append(byLine, lineOf(file, comment.start), comment);
  const trailing = new Map<number, number[]>();
  for (const [line, comments] of byLine) {
    const starts: number[] = [];
    let next = lines.lineEnd(line);
    for (const { start, end } of comments.toReversed()) {
      if (text.slice(end, Math.max(end, next)).trim() !== '') break;
      starts.unshift(start);
      next = start;
    }
    if (starts.length > 0 && text.slice(lines.lineStart(line), next).trim() !== '')
      trailing.set(line, starts);
  }
  return trailing;
}

/** The edits that set the sections in columns. A line goes with the first section that has it. */
export function alignmentEdits(
  file: SourceFile,
  sections: readonly Section[],
  comments: ReadonlyMap<number, number[]>,
): TextEdit[] {
  const done = new Set<number>();
  return sections.flatMap((section) => {
    const rows = section.flatMap((row) => {
      const line = lineOf(file, row[0] ?? 0);
      return done.has(line) || !done.add(line) ? [] : [[...row, ...(comments.get(line) ?? [])]];
    });
    const cells = rows.map((row) =>
      row.map((start, index) => file.text.slice(start, row[index + 1] ?? start).trimEnd()),
    );
    return alignCells(cells)
      .map((text, index) => ({ start: rows[index]?.[0] ?? 0, end: rows[index]?.at(-1) ?? 0, text }))
      .filter(({ start, end, text }) => file.text.slice(start, end) !== text);
  });
}
