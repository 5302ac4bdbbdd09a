import { type StructuredPatchHunk, structuredPatch } from 'diff';
import { printableLine } from './terminal';

const CONTEXT_LINES = 3;

/** Finding the shortest diff takes time in the square of its length. Past this, the file is one hunk. */
const MOST_CHANGED_LINES = 2_000;

/** Without a `diff --git` line, `git apply` reads the path from the working folder, as `patch -p1` does. */
export function unifiedDiff(path: string, before: string, after: string): string {
  const options = { context: CONTEXT_LINES, maxEditLength: MOST_CHANGED_LINES };
  const hunks = structuredPatch('', '', before, after, '', '', options)?.hunks ?? [
    replacement(before, after),
  ];
  return [
    `--- ${headerName(`a/${path}`)}`,
    `+++ ${headerName(`b/${path}`)}`,
    ...hunks.flatMap((hunk) => [
      `@@ -${hunk.oldStart},${hunk.oldLines} +${hunk.newStart},${hunk.newLines} @@`,
      hunk.lines.join('\n'),
    ]),
    '',
  ].join('\n');
}

function replacement(before: string, after: string): StructuredPatchHunk {
  const [oldLines, newLines] = [before.split(/(?<=\n)/), after.split(/(?<=\n)/)];
  const marked = (sign: string, lines: readonly string[]): string[] =>
    lines.map((line) =>
      line.endsWith('\n') ? sign + line.slice(0, -1) : `${sign}${line}\n\\ No newline at end of file`,
    );
  return {
    oldStart: 1,
    oldLines: oldLines.length,
    newStart: 1,
    newLines: newLines.length,
    lines: [...marked('-', oldLines), ...marked('+', newLines)],
  };
}

/** A tab ends a name that has spaces. Odder names are quoted as in C, with their control characters in octal. */
function headerName(name: string): string {
  if (!/["\\]/.test(name) && printableLine(name) === name) return name.includes(' ') ? `${name}\t` : name;
  const octal = (byte: number): string => `\\${byte.toString(8).padStart(3, '0')}`;
  const escaped = Array.from(name.replace(/["\\]/g, '\\$&'), (character) =>
    printableLine(character) === character ? character : [...Buffer.from(character)].map(octal).join(''),
  );
  return `"${escaped.join('')}"`;
}
