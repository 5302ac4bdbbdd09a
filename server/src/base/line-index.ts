import { partitionPoint } from './collections';

/** Zero-based, with the column in UTF-16 units. */
export interface LineColumn {
  readonly line: number;
  readonly column: number;
}

/** Go ends a line at a line feed alone. Editors also end one at a lone carriage return. */
export type LineEnds = 'go' | 'editor';

export class LineIndex {
  private readonly starts: number[] = [0];

  constructor(
    private readonly text: string,
    lineEnds: LineEnds = 'go',
  ) {
    const lineEnd = lineEnds === 'go' ? /\n/g : /\r\n?|\n/g;
    while (lineEnd.test(text)) this.starts.push(lineEnd.lastIndex);
  }

  get lineCount(): number {
    return this.starts.length;
  }

  lineStart(line: number): number {
    return this.starts[line] ?? this.text.length;
  }

  /** The offset before the line's terminator. */
  lineEnd(line: number): number {
    const start = this.lineStart(line);
    let end = this.lineStart(line + 1);
    if (end > start && this.text[end - 1] === '\n') end--;
    if (end > start && this.text[end - 1] === '\r') end--;
    return end;
  }

  positionAt(offset: number): LineColumn {
    const line = Math.max(0, partitionPoint(this.starts, (start) => start <= offset) - 1);
    return { line, column: offset - this.lineStart(line) };
  }

  /** A column past the end of its line means that end. */
  offsetAt({ line, column }: LineColumn): number {
    return Math.min(this.lineStart(line) + column, this.lineEnd(line));
  }
}
