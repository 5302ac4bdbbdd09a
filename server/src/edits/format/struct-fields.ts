// The columns in which gofmt sets the fields of a struct.

import { Buffer } from 'node:buffer';
import type { TextEdit } from '../../base/text-edit';
import type { FieldDecl, StructType } from '../../syntax/ast';
import type { SourceFile } from '../../syntax/source-file';
import { textOf } from '../../syntax/walk';
import { alignmentEdits, trailingComments } from './rows';
import { indentAt, lineEndOf, lineOf } from './source-text';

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
  // The rows hold their comments already.
  return alignmentEdits(file, [rows], new Map());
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
