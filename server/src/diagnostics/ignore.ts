// `//embedsight:ignore CODE reason` silences a code on its own line, or on the line under its comment.

import type { Span } from '../base/span';
import type { TextEdit } from '../base/text-edit';
import type { Action } from '../edits/action';
import { changeOf } from '../edits/source-change';
import { commentsIn } from '../syntax/comments';
import type { SourceFile } from '../syntax/source-file';
import { nodeAt } from '../syntax/walk';

const DIRECTIVE = '//embedsight:ignore';

export function isIgnored(file: SourceFile, offset: number, code: string): boolean {
  if (!file.text.includes(DIRECTIVE)) return false;
  const { line } = file.lines.positionAt(offset);
  const trailing = commentsIn(file.text, { start: offset, end: file.lines.lineEnd(line) });
  return [...trailing.map((span) => file.text.slice(span.start, span.end)), ...commentAbove(file, line)].some(
    (comment) => {
      const [directive, codes = ''] = comment.trim().split(/\s+/);
      return directive === DIRECTIVE && codes.split(',').includes(code);
    },
  );
}

export function ignoreAction(file: SourceFile, span: Span, code: string): Action {
  const title = `Ignore ${code} here`;
  const edit = directiveEdit(file, span.start, `${DIRECTIVE} ${code} intended`);
  return edit
    ? { title, change: changeOf(file, [edit]), safe: false }
    : { title, reason: 'the line starts inside a string or comment' };
}

function directiveEdit(file: SourceFile, offset: number, directive: string): TextEdit | undefined {
  const { line } = file.lines.positionAt(offset);
  const start = file.lines.lineStart(line);
  if (startsInsideToken(file, start, offset)) return undefined;
  const indent = /^[ \t]*/.exec(lineText(file, line))?.[0] ?? '';
  const lineEnd = file.text.includes('\r\n') ? '\r\n' : '\n';
  // gofmt sets the directives of a top-level doc comment apart from its prose.
  const followsProse = indent === '' && /^\/\/(?![a-z0-9]+:[a-z0-9])./.test(lineText(file, line - 1));
  return { start, end: start, text: `${followsProse ? `//${lineEnd}` : ''}${indent}${directive}${lineEnd}` };
}

function startsInsideToken(file: SourceFile, lineStart: number, offset: number): boolean {
  const node = nodeAt(file, lineStart);
  const before = { start: file.declarationAt(offset)?.start ?? lineStart, end: offset };
  const tokens = [...(node?.kind === 'basicLit' ? [node] : []), ...commentsIn(file.text, before)];
  return tokens.some(({ start, end }) => start < lineStart && lineStart < end);
}

function commentAbove(file: SourceFile, line: number): string[] {
  const comments: string[] = [];
  for (let above = line - 1; /^\s*\/\//.test(lineText(file, above)); above--)
    comments.push(lineText(file, above));
  return comments;
}

function lineText({ text, lines }: SourceFile, line: number): string {
  return line < 0 ? '' : text.slice(lines.lineStart(line), lines.lineEnd(line));
}
