// Adds and removes imports as gofmt would have laid them out.

import type { Span } from '../../base/span';
import { applyEdits, type TextEdit } from '../../base/text-edit';
import type { ImportDecl, ImportSpec } from '../../syntax/declaration';
import { SourceFile } from '../../syntax/source-file';
import { lineEndOf, narrowed } from '../format/source-text';
import { type NewImport, specText, withoutSpec, withSpec } from './import-group';

/**
 * One edit that starts at the package clause, or none. Two changes that bring different imports
 * therefore overlap, and are never merged with one name given to both.
 */
export function importEdits(
  file: SourceFile,
  added: readonly NewImport[],
  removed: readonly ImportSpec[] = [],
): TextEdit[] {
  if (added.length + removed.length === 0) return [];
  const { packageEnd, importDecls } = file.header;
  const lastLine = file.lines.positionAt(importDecls.at(-1)?.end ?? packageEnd).line;
  const end = Math.min(file.lines.lineStart(lastLine + 2), file.text.length);
  let head = new SourceFile(file.path, file.text.slice(0, end));
  const apply = (edit: TextEdit): void => {
    head = new SourceFile(file.path, applyEdits(head.text, [edit]));
  };
  for (const index of removed.map((spec) => file.header.imports.indexOf(spec)).sort((a, b) => b - a))
    apply(removal(head, index));
  for (const spec of added) apply(addition(head, spec, lineEndOf(file)));
  const edit = narrowed(file.text, { start: packageEnd, end, text: head.text.slice(packageEnd) });
  return [{ ...edit, start: packageEnd, text: file.text.slice(packageEnd, edit.start) + edit.text }];
}

function addition(file: SourceFile, spec: NewImport, lineEnd: string): TextEdit {
  const { importDecls, packageEnd } = file.header;
  // The comment above `import "C"` is C source, and must stay where it is.
  const ordinary = importDecls.filter(({ specs }) => specs.every(({ path }) => path !== 'C'));
  for (const declaration of ordinary.toSorted((a, b) => b.specs.length - a.specs.length)) {
    const [only] = declaration.specs;
    const standsAlone = only && ordinary.length === 1 && restOfLine(file, declaration.end) === '';
    const group =
      standsAlone && file.text.slice(declaration.start, only.start) === 'import ' && !declaration.grouped
        ? `import (${lineEnd}\t${file.text.slice(only.start, only.end)}${lineEnd})`
        : file.text.slice(declaration.start, declaration.end);
    const text = withSpec(group, spec);
    if (text) return { start: declaration.start, end: declaration.end, text };
  }
  const last = importDecls.at(-1)?.end ?? packageEnd;
  const rest = restOfLine(file, last);
  if (!/^\s*(\/\/.*|\/\*((?!\*\/).)*\*\/)?$/.test(rest))
    return { start: last, end: last, text: `; import ${specText(spec)}` };
  const start = last + rest.length;
  const gap = ordinary.length > 0 && rest === '' ? lineEnd : lineEnd + lineEnd;
  return { start, end: start, text: `${gap}import ${specText(spec)}` };
}

function removal(file: SourceFile, index: number): TextEdit {
  const spec = file.header.imports[index] as ImportSpec;
  const declaration = file.header.importDecls.find(({ specs }) => specs.includes(spec)) as ImportDecl;
  if (declaration.specs.length === 1) return { ...withSurroundings(file, declaration), text: '' };
  const { start, end } = declaration;
  const text = withoutSpec(file.text.slice(start, end), declaration.specs.indexOf(spec));
  return text ? { start, end, text } : { ...withSurroundings(file, spec), text: '' };
}

/** The span with its semicolon, or with its line and a blank line that would be left doubled. */
function withSurroundings(file: SourceFile, { start, end }: Span): Span {
  const after = file.text.slice(end);
  const before = file.text.slice(0, start);
  const semicolon = /^[ \t]*;[ \t]*/.exec(after)?.[0];
  if (semicolon) return { start, end: end + semicolon.length };
  const rest = /^[ \t]*(\/\/.*)?(?=\r?\n|$)/.exec(after)?.[0];
  const blankFollows = /^(\r?\n){2}|^\s*$/.test(after.slice(rest?.length));
  const lead = (blankFollows ? /(\r?\n)+[ \t]*$/ : /\r?\n[ \t]*$/).exec(before)?.[0];
  return rest === undefined || !lead
    ? { start, end }
    : { start: start - lead.length, end: end + rest.length };
}

function restOfLine({ text, lines }: SourceFile, offset: number): string {
  return text.slice(offset, lines.lineEnd(lines.positionAt(offset).line));
}
