// Edits the text of an `import (...)` group that has a line for each import.

import { stringValue } from '../../syntax/literals';
import { mayBeStandard, prefixesOf } from '../../workspace/modules/import-path';
import { alignCells } from '../format/source-text';

export interface NewImport {
  readonly path: string;
  /** The name to write before the path. */
  readonly name: string | undefined;
}

/** A line of the group. Only an import has a path, and a blank line has no cells. */
interface ImportLine {
  readonly cells: readonly string[];
  readonly path?: string;
  /** The line as it was, for as long as its alignment holds. */
  readonly original?: string;
}

const SPEC_LINE = /^(\s*(?:[^\s"`/]+\s*)?("[^"]*"|`[^`]*`))\s*(\/\/.*|\/\*(?:(?!\*\/).)*\*\/)?$/;
const BLANK: ImportLine = { cells: [] };

export function specText({ name, path }: NewImport): string {
  return `${name ? `${name} ` : ''}"${path}"`;
}

/** Puts the import in order among those that it resembles most. Nothing for a group of another layout. */
export function withSpec(group: string, spec: NewImport): string | undefined {
  return editLines(group, (lines) => {
    const line = { cells: [`\t${specText(spec)}`], path: spec.path };
    const isStandard = mayBeStandard(spec.path);
    const likeness = (path: string): number =>
      mayBeStandard(path) === isStandard
        ? 1 + prefixesOf(path).filter((prefix) => `${spec.path}/`.startsWith(`${prefix}/`)).length
        : 0;
    let best = { at: 0, score: 0 };
    lines.forEach(({ path }, index) => {
      if (path === undefined || likeness(path) <= best.score) return;
      let at = index;
      while (lines[at - 1]?.path !== undefined) at--;
      const followsComment = (lines[at - 1]?.cells.length ?? 0) > 0;
      const first = at;
      while (sortsBefore(lines[at], line)) at++;
      // A comment above the first import of a run belongs to that import.
      if (at > first || !followsComment) best = { at, score: likeness(path) };
    });
    if (best.score > 0) return lines.toSpliced(best.at, 0, line);
    if (lines.length === 0) return [line];
    return isStandard ? [line, BLANK, ...lines] : [...lines, BLANK, line];
  });
}

/** Takes out the import with this index, and its comments. Nothing for a group of another layout. */
export function withoutSpec(group: string, index: number): string | undefined {
  return editLines(group, (lines) => {
    const at = lines.indexOf(lines.filter(({ path }) => path !== undefined)[index] ?? BLANK);
    let from = at;
    // A comment may also be the heading of the imports that follow.
    if (lines[at + 1]?.path === undefined)
      while (lines[from - 1]?.cells.length && lines[from - 1]?.path === undefined) from--;
    return lines
      .toSpliced(from, at - from + 1)
      .filter((line, place, all) => line.cells.length > 0 || all[place - 1]?.cells.length)
      .filter((line, place, all) => line.cells.length > 0 || place < all.length - 1);
  });
}

function sortsBefore(a: ImportLine | undefined, b: Required<Pick<ImportLine, 'path' | 'cells'>>): boolean {
  if (a?.path === undefined) return false;
  return a.path === b.path ? `${a.cells[0]}` < `${b.cells[0]}` : a.path < b.path;
}

function editLines(group: string, edit: (lines: ImportLine[]) => ImportLine[]): string | undefined {
  const [opening = '', ...rest] = group.split(/\r?\n/);
  const closing = rest.pop();
  if (!/^import\s*\(\s*(\/\/.*)?$/.test(opening) || closing?.trim() !== ')') return undefined;
  const lines: ImportLine[] = [];
  for (const original of rest) {
    const [, spec, quoted, comment] = SPEC_LINE.exec(original) ?? [];
    if (spec && quoted)
      lines.push({ cells: comment ? [spec, comment] : [spec], path: stringValue(quoted), original });
    else if (/^\s*(\/\/.*)?$/.test(original))
      lines.push({ cells: original.trim() ? [original] : [], original });
    else return undefined;
  }
  const align = (all: readonly ImportLine[]): string[] => alignCells(all.map(({ cells }) => cells));
  const wasAligned = align(lines).every((text, index) => text === lines[index]?.original);
  const edited = edit(lines);
  const texts = align(edited).map((text, index) => (wasAligned ? text : (edited[index]?.original ?? text)));
  return [opening, ...texts, closing].join(group.includes('\r\n') ? '\r\n' : '\n');
}
