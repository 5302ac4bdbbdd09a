// The conventions of a file's text that new text must follow.

import type { TextEdit } from '../../base/text-edit';
import type { SourceFile } from '../../syntax/source-file';

export function lineEndOf({ text }: SourceFile): string {
  return text[text.indexOf('\n') - 1] === '\r' ? '\r\n' : '\n';
}

export function lineOf({ lines }: SourceFile, offset: number): number {
  return lines.positionAt(offset).line;
}

/** The blanks that open the line of an offset. */
export function indentAt({ text, lines }: SourceFile, offset: number): string {
  const blanks = /[ \t]*/y;
  blanks.lastIndex = lines.lineStart(lines.positionAt(offset).line);
  return blanks.exec(text)?.[0] ?? '';
}

/** gofmt measures a cell in code points. */
export function widthOf(text: string): number {
  return text.length - (text.match(/[\ud800-\udbff][\udc00-\udfff]/g)?.length ?? 0);
}

/**
 * Joins each row's cells as gofmt does: a column spans the neighbouring rows that all have a cell behind it.
 * A column of empty cells takes no room.
 */
export function alignCells(rows: readonly (readonly string[])[]): string[] {
  const lines = rows.map(() => '');
  for (let column = 0; rows.some((row) => row.length > column); column++) {
    const continues = (index: number): boolean => (rows[index]?.length ?? 0) > column + 1;
    let width = 0;
    rows.forEach((row, index) => {
      const cell = row[column] ?? '';
      if (!continues(index - 1)) {
        width = 0;
        for (let next = index; continues(next); next++)
          width = Math.max(width, widthOf(rows[next]?.[column] ?? ''));
      }
      lines[index] += continues(index) && width > 0 ? cell + ' '.repeat(width - widthOf(cell) + 1) : cell;
    });
  }
  return lines;
}

/** The edit without the text that it leaves as it is at either end. */
export function narrowed(source: string, { start, end, text }: TextEdit): TextEdit {
  // No editor can address the middle of a line end or of a surrogate pair.
  const splitsPair = (offset: number): boolean => /[\r\ud800-\udbff]/.test(source[offset - 1] ?? '');
  const most = Math.min(end - start, text.length);
  let head = 0;
  while (head < most && source[start + head] === text[head]) head++;
  if (head > 0 && splitsPair(start + head)) head--;
  let tail = 0;
  while (head + tail < most && source[end - tail - 1] === text[text.length - tail - 1]) tail++;
  if (tail > 0 && splitsPair(end - tail)) tail--;
  return { start: start + head, end: end - tail, text: text.slice(head, text.length - tail) };
}
