// gofmt leaves a function on one line only while it is short.

import { Buffer } from 'node:buffer';
import type { TextEdit } from '../../base/text-edit';
import type { Block, FuncDecl, FuncLit } from '../../syntax/ast';
import { commentsIn } from '../../syntax/comments';
import type { SourceFile } from '../../syntax/source-file';
import type { CellRow, Section } from './rows';
import { indentAt, lineEndOf, lineOf } from './source-text';

const LONGEST = 100;

/** The body, where it is on one line and too long for that. */
export function overlongBody(file: SourceFile, func: FuncDecl | FuncLit): Block | undefined {
  const { body } = func;
  if (!body || lineOf(file, func.start) !== lineOf(file, body.end)) return undefined;
  const header = file.text.slice(func.start, body.start).trimEnd();
  const statements = file.text.slice(body.start + 1, body.end - 1).trim();
  // gofmt counts a comment without the space beside it, and a declaration's header one byte too long.
  const spaces = commentsIn(statements, { start: 0, end: statements.length }).length;
  const size = Buffer.byteLength(header + statements) - spaces + (func.kind === 'funcDecl' ? 1 : 0);
  return size > LONGEST ? body : undefined;
}

/** Gives each statement a line. A comment between two of them stays with the first. */
export function breakingEdits(file: SourceFile, { start, end, statements }: Block): TextEdit[] {
  const newLine = lineEndOf(file) + indentAt(file, start);
  const padding = file.text.slice(file.lines.lineStart(lineOf(file, start)), start);
  const edits = [{ start: start - padding.length + padding.trimEnd().length, end: start, text: ' ' }];
  let done = start + 1;
  for (const next of [...statements, { start: end - 1, end }]) {
    const comments = file.text
      .slice(done, next.start)
      .replace(/^\s*;|;\s*$/, '')
      .trim();
    edits.push({
      start: done,
      end: next.start,
      text: (comments && ` ${comments}`) + newLine + (next.end < end ? '\t' : ''),
    });
    done = next.end;
  }
  return edits;
}

/** Declarations of one line each that follow each other have their bodies in a column. */
export function functionSections(file: SourceFile): Section[] {
  const sections: CellRow[][] = [];
  let previousLine = -2;
  for (const { start, bodyStart, end } of file.declarations) {
    const line = lineOf(file, start);
    if (bodyStart === undefined || line !== lineOf(file, end) || line === previousLine) continue;
    if (line > previousLine + 1) sections.push([]);
    sections.at(-1)?.push([start, bodyStart]);
    previousLine = line;
  }
  return sections;
}
