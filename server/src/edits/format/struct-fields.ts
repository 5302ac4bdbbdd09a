// The columns in which gofmt sets the fields of a struct.

import { Buffer } from 'node:buffer';
import type { TextEdit } from '../../base/text-edit';
import type { FieldDecl, StructType } from '../../syntax/ast';
import type { SourceFile } from '../../syntax/source-file';
import { textOf } from '../../syntax/walk';
import { trailingComments } from './rows';
import { indentAt, lineEndOf, lineOf, widthOf } from './source-text';

/** gofmt keeps a struct on one line while its only field, with any names as one byte, is no longer. */
const LONGEST_ONE_LINE_FIELD = 30;

/** Lays out the run of lines around a field. */
export function fieldAlignment(file: SourceFile, field: FieldDecl): TextEdit[] {
  const struct = field.parent;
  if (struct?.kind !== 'structType') return [];
  if (lineOf(file, struct.start) === lineOf(file, field.start)) return oneLineLayout(file, struct, field);
  const follows = (above: FieldDecl | undefined, below: FieldDecl | undefined): boolean =>
    above !== undefined && below !== undefined && lineOf(file, above.start) + 1 === lineOf(file, below.start);
  const { fields } = struct;
  let [first, last] = [fields.indexOf(field), fields.indexOf(field)];
  while (follows(fields[first - 1], fields[first])) first--;
  while (follows(fields[last], fields[last + 1])) last++;

  const comments = trailingComments(file);
  const rows = fields.slice(first, last + 1).map((each) => cellsOf(file, each, comments));
  const texts = rows.map((row) =>
    row.map((start, index) => file.text.slice(start, row[index + 1] ?? start).trimEnd()),
  );
  return joinCells(texts)
    .map((text, index) => ({ start: rows[index]?.[0] ?? 0, end: rows[index]?.at(-1) ?? 0, text }))
    .filter(({ start, end, text }) => file.text.slice(start, end) !== text);
}

/** The offsets at which the cells start. One that is repeated stands for an empty cell. */
function cellsOf(file: SourceFile, field: FieldDecl, comments: ReadonlyMap<number, number[]>): number[] {
  const { start, end, names, type, tag } = field;
  const line = lineOf(file, start);
  const cells = names.length > 0 ? [start, type.start] : [start];
  if (lineOf(file, end) !== line) return cells;
  if (tag) cells.push(...(names.length > 0 ? [tag.start, tag.start] : [tag.start]));
  const [comment] = comments.get(line) ?? [];
  if (comment !== undefined) cells.push(...(names.length === 0 && !tag ? [comment, comment] : [comment]));
  return cells;
}

/** As `alignCells`, but a column of empty cells takes no room. */
function joinCells(rows: readonly (readonly string[])[]): string[] {
  const lines = rows.map(() => '');
  for (let column = 0; rows.some((row) => row.length > column + 1); column++) {
    const hasCell = (index: number): boolean => (rows[index]?.length ?? 0) > column + 1;
    for (let first = 0, end = 0; first < rows.length; first = ++end) {
      while (hasCell(end)) end++;
      const cells = rows.slice(first, end).map((row) => row[column] ?? '');
      const width = Math.max(0, ...cells.map(widthOf));
      for (const [index, cell] of width > 0 ? cells.entries() : [])
        lines[first + index] += cell + ' '.repeat(width - widthOf(cell) + 1);
    }
  }
  return lines;
}

function oneLineLayout(file: SourceFile, struct: StructType, field: FieldDecl): TextEdit[] {
  const size = Math.min(1, field.names.length) + Buffer.byteLength(textOf(field.type));
  const isPlain = /^struct\s*\{\s*\}$/.test(
    file.text.slice(struct.start, field.start) + file.text.slice(field.end, struct.end),
  );
  if (!isPlain || (!field.tag && size <= LONGEST_ONE_LINE_FIELD)) return [];
  const newLine = lineEndOf(file) + indentAt(file, struct.start);
  return [
    { start: struct.start, end: field.start, text: `struct {${newLine}\t` },
    { start: field.end, end: struct.end, text: `${newLine}}` },
  ];
}
