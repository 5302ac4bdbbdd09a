import type { TextEdit } from '../../base/text-edit';
import { lineEndOf, lineOf } from '../../edits/format/source-text';
import { syntaxError } from '../../edits/safety/intact';
import type { TypeSpec } from '../../syntax/ast';
import type { Declaration } from '../../syntax/declaration';
import type { SourceFile } from '../../syntax/source-file';

/** Puts a method behind the type's last one in the file, or behind the type, or else at the file's end. */
export function methodEdit(file: SourceFile, spec: TypeSpec, lines: readonly string[]): TextEdit {
  const { declarations, text } = file;
  const isType = (declaration: Declaration): boolean =>
    spec.parent?.kind === 'root' && spec.parent.declaration === declaration;
  const from = declarations.findLastIndex((each) => each.receiver === spec.name.name || isType(each));
  const anchor = from < 0 ? undefined : declarations.slice(from).find((each) => endsParagraph(file, each));
  const last = anchor ?? declarations.at(-1);
  if (last && file.parse(last).repaired) throw syntaxError();
  const start = anchor ? file.lines.lineEnd(lineOf(file, anchor.end)) : text.trimEnd().length;
  return { start, end: start, text: ['', '', ...lines].join(lineEndOf(file)) };
}

/** Whether a declaration can follow without entering a group or parting lines that gofmt aligns. */
function endsParagraph(file: SourceFile, { start, end, kind }: Declaration): boolean {
  const { text, lines } = file;
  const isUngrouped =
    kind === 'func' ||
    kind === 'method' ||
    /^(type|var|const)\s+$/.test(text.slice(lines.lineStart(lineOf(file, start)), start));
  return isUngrouped && /^[ \t]*(\/\/.*)?\s*$/.test(text.slice(end, lines.lineEnd(lineOf(file, end) + 1)));
}
