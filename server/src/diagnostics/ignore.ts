// `//embedsight:ignore CODE reason` silences a code on its own line, or on the line under its comment.

import { append, remember } from '../base/collections';
import type { Span } from '../base/span';
import type { TextEdit } from '../base/text-edit';
import type { Action } from '../edits/action';
import { changeOf } from '../edits/source-change';
import { commentsIn } from '../syntax/comments';
import type { SourceFile } from '../syntax/source-file';
import { nodeAt } from '../syntax/walk';
import type { Finding } from './rule';

const DIRECTIVE = '//embedsight:ignore';

/** A code that was split off another is still silenced by the comments that were written for the older one. */
export const OLDER_CODES: Readonly<Record<string, string>> = { 'lost-capability': 'leaky-wrapper' };

export interface IgnoredCode extends Span {
  readonly code: string;
}

export interface IgnoreComment extends Span {
  readonly codes: readonly IgnoredCode[];
  /** The line of code that it is about. */
  readonly targetLine: number;
}

const commentsByLine: WeakMap<SourceFile, Map<number, IgnoreComment[]>> = new WeakMap();

/** The file's ignore comments, by the line that they are about. */
export function ignoreComments(file: SourceFile): ReadonlyMap<number, readonly IgnoreComment[]> {
  return remember(commentsByLine, file, () => {
    const byLine = new Map<number, IgnoreComment[]>();
    if (!file.text.includes(DIRECTIVE)) return byLine;
    for (const span of commentsIn(file.code, { start: 0, end: file.length })) {
      const comment = parseComment(file, span);
      if (comment) append(byLine, comment.targetLine, comment);
    }
    return byLine;
  });
}

function parseComment(file: SourceFile, { start, end }: Span): IgnoreComment | undefined {
  if (!file.text.startsWith(DIRECTIVE, start)) return undefined;
  const [, gap, list = ''] = /^(\s+|$)(\S*)/.exec(file.text.slice(start + DIRECTIVE.length, end)) ?? [];
  if (gap === undefined) return undefined;
  const listStart = start + DIRECTIVE.length + gap.length;
  const codes = [...list.matchAll(/[^,]+/g)].map(({ 0: code, index }) => ({
    code,
    start: listStart + index,
    end: listStart + index + code.length,
  }));
  return { start, end, codes, targetLine: targetLineOf(file, start) };
}

/** The offset's own line, or the first after it that is not only a comment. */
function targetLineOf(file: SourceFile, offset: number): number {
  let { line } = file.lines.positionAt(offset);
  while (/^\s*\/\//.test(lineText(file, line))) line++;
  return line;
}

function entriesAt(file: SourceFile, offset: number, code: string): IgnoredCode[] {
  const comments = ignoreComments(file);
  if (comments.size === 0) return [];
  const codes = comments.get(targetLineOf(file, offset))?.flatMap((comment) => comment.codes) ?? [];
  return codes.filter((each) => each.code === code);
}

export function isIgnored(file: SourceFile, offset: number, code: string): boolean {
  return entriesAt(file, offset, code).length > 0;
}

/** The codes in the file's comments that silence a finding. */
export function silencersOf(file: SourceFile, code: string, { span }: Finding): IgnoredCode[] {
  return [code, OLDER_CODES[code]].flatMap((each) => (each ? entriesAt(file, span.start, each) : []));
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

function lineText({ text, lines }: SourceFile, line: number): string {
  return line < 0 ? '' : text.slice(lines.lineStart(line), lines.lineEnd(line));
}
