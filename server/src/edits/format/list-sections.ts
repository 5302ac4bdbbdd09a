// Where gofmt starts a new section in the elements of a literal or the arguments of a call.

import { Buffer } from 'node:buffer';
import type { Span } from '../../base/span';
import type { Expr, KeyValue } from '../../syntax/ast';
import { commentsIn } from '../../syntax/comments';
import type { SourceFile } from '../../syntax/source-file';
import type { CellRow, Section } from './rows';
import { lineOf } from './source-text';

/** Keys up to this size always share a section. Longer ones do while near the mean of those before. */
const SMALL_KEY = 40;
const SIZE_RATIO = 2.5;

/** The sections of a list, in runs: a change in one run cannot move the sections of another. */
export function listSections(
  file: SourceFile,
  opener: number,
  elements: readonly (Expr | KeyValue)[],
): Section[][] {
  const runs: CellRow[][][] = [];
  let previous = { line: lineOf(file, opener), size: 0, startsLine: false };
  let sizes = new MeanSize();
  for (const element of elements) {
    const line = lineOf(file, element.start);
    const endLine = lineOf(file, element.end);
    const size = line === endLine ? codeSize(file, element.kind === 'keyValue' ? element.key : element) : 0;
    const startsLine = line > previous.line;
    if (startsLine) {
      const isBehindComment = /^\s*\/\*/.test(file.text.slice(file.lines.lineStart(line), element.start));
      const startsRun =
        isBehindComment ||
        line > previous.line + 1 ||
        !previous.startsLine ||
        previous.size === 0 ||
        size === 0;
      if (startsRun) runs.push([]);
      if (startsRun || (Math.max(size, previous.size) > SMALL_KEY && sizes.isFarFrom(size))) {
        runs.at(-1)?.push([]);
        sizes = new MeanSize();
      }
      runs
        .at(-1)
        ?.at(-1)
        ?.push(rowOf(file, line, element));
    }
    if (size > 0) sizes.add(size);
    previous = { line: endLine, size, startsLine };
  }
  return runs;
}

/** In bytes, without comments. */
function codeSize({ text }: SourceFile, { start, end }: Span): number {
  const code = text.slice(start, end);
  const comments = commentsIn(code, { start: 0, end: code.length });
  return comments.reduce(
    (size, each) => size - Buffer.byteLength(code.slice(each.start, each.end)) - 1,
    Buffer.byteLength(code),
  );
}

function rowOf({ text, lines }: SourceFile, line: number, element: Expr | KeyValue): CellRow {
  const start = lines.lineStart(line);
  if (element.kind !== 'keyValue' || element.value.start >= lines.lineEnd(line)) return [start];
  const colon = /^: */.exec(text.slice(element.key.end, element.value.start));
  return colon && element.key.end < lines.lineEnd(line)
    ? [start, element.key.end + colon[0].length]
    : [start];
}

/** The geometric mean as gofmt takes it, with logarithms that are linear between the powers of two. */
class MeanSize {
  private sum = 0;
  private count = 0;

  add(size: number): void {
    const exponent = 31 - Math.clz32(size);
    this.sum += exponent + size / 2 ** exponent - 1;
    this.count++;
  }

  isFarFrom(size: number): boolean {
    const logarithm = this.sum / this.count;
    const ratio = size / ((1 + (logarithm % 1)) * 2 ** Math.floor(logarithm));
    return ratio * SIZE_RATIO <= 1 || ratio >= SIZE_RATIO;
  }
}
