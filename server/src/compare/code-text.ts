// Source as text that a change of layout or comments leaves alone.

import type { Span } from '../base/span';
import type { Node } from '../syntax/ast';
import { commentsIn } from '../syntax/comments';
import type { Declaration } from '../syntax/declaration';
import { tokenize } from '../syntax/lexer/tokens';
import type { SourceFile } from '../syntax/source-file';
import { fileOf } from '../syntax/walk';

export function tokensOf(file: SourceFile, span: Span): string[] {
  return tokenize(file.text, span)
    .filter(({ kind }) => kind !== ';' && kind !== ',')
    .map(({ start, end }) => file.text.slice(start, end));
}

export function codeOf(node: Node): string {
  return node.kind === 'ident' ? node.name : tokensOf(fileOf(node), node).join(' ');
}

/** The line around an offset, without its spaces and its trailing comment. */
export function lineAround({ text, lines }: SourceFile, offset: number): string {
  const { line } = lines.positionAt(offset);
  const [comment] = commentsIn(text, { start: offset, end: lines.lineEnd(line) });
  return text.slice(lines.lineStart(line), comment?.start ?? lines.lineEnd(line)).replace(/\s+/g, '');
}

/** `run`, or `Server.Close`. */
export function declarationName({ receiver, names }: Declaration): string {
  return [receiver, names.join(',')].filter(Boolean).join('.');
}

export function declarationText({ file, start, end }: Declaration): string {
  return file.text.slice(start, end);
}
