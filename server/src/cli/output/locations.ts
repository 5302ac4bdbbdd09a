// Places as the Go tools print and take them: 1-based lines, and 1-based columns in bytes.

import { isAbsolute, relative, sep } from 'node:path';
import { encodeSource } from '../../base/encoding';
import type { SourceFile } from '../../syntax/source-file';
import { CommandError } from '../command';
import { printableLine } from './terminal';

export interface LineLocation {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export function locationOf(file: SourceFile, offset: number): LineLocation {
  const { line } = file.lines.positionAt(offset);
  const column = encodeSource(file.text.slice(file.lines.lineStart(line), offset)).length + 1;
  return { file: displayPath(file.path), line: line + 1, column };
}

export function locationText({ file, line, column }: LineLocation): string {
  return `${printableLine(file)}:${line}:${column}`;
}

/** Relative to the working folder where it lies within it. */
export function displayPath(path: string): string {
  const short = relative(process.cwd(), path);
  return short.startsWith(`..${sep}`) || isAbsolute(short) ? path : short;
}

export function parseLocation(text: string): LineLocation {
  const [, file, line, column] = /^(.+):(\d+):(\d+)$/s.exec(text) ?? [];
  if (!file) throw new CommandError(`"${text}" is not of the form FILE:LINE:COL`);
  return { file, line: Number(line), column: Number(column) };
}

export function offsetAtLocation(file: SourceFile, location: LineLocation): number {
  const { line, column } = location;
  const bad = (reason: string): CommandError => new CommandError(`${locationText(location)}: ${reason}`);
  if (line < 1 || column < 1) throw bad('lines and columns start at 1');
  const lineCount = file.lines.lineCount - (file.text.endsWith('\n') ? 1 : 0);
  if (line > lineCount) throw bad(`the file ends at line ${lineCount}`);
  let offset = file.lines.lineStart(line - 1);
  let bytes = 0;
  for (const character of file.text.slice(offset, file.lines.lineEnd(line - 1))) {
    bytes += character < '\x80' ? 1 : encodeSource(character).length;
    if (bytes >= column) return offset;
    offset += character.length;
  }
  if (column > bytes + 1) throw bad(`the line ends at column ${bytes + 1}`);
  return offset;
}
