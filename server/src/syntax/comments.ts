import type { Span } from '../base/span';
import type { FieldDecl, FuncDecl, MethodSpec, TypeSpec } from './ast';
import { commentEnd, endOfLine, matchEnd, quotedEnd, startOfLine } from './lexer/scanner';
import { rootOf } from './walk';

const CODE = /[^"'`/]*/y;
const LINE_COMMENT_GAP = /[ \t]*;?[ \t]*/y;
const DIRECTIVE = /^\/\/(?:line |extern |export |[a-z\d]+:[a-z\d])/;

/** The span must start outside any string or comment. */
export function* commentsAndStrings(text: string, span: Span): Generator<Span> {
  for (let start = matchEnd(CODE, text, span.start); start < span.end; ) {
    const end =
      text[start] === '/' ? commentEnd(text, start) : (quotedEnd(text, start) ?? endOfLine(text, start));
    if (end > start) yield { start, end: text[end - 1] === '\r' ? end - 1 : end };
    start = matchEnd(CODE, text, Math.max(end, start + 1));
  }
}

/** The span must start outside any string or comment. */
export function commentsIn(text: string, span: Span): Span[] {
  const comments: Span[] = [];
  for (const found of commentsAndStrings(text, span)) if (text[found.start] === '/') comments.push(found);
  return comments;
}

/** The text of the comment above a node, or else of the one behind a field or an interface's method. */
export function docComment(node: FuncDecl | TypeSpec | FieldDecl | MethodSpec): string {
  const { declaration } = rootOf(node);
  const { text, declarations } = declaration.file;
  const isTopLevel = node.parent?.kind === 'root';
  const from = isTopLevel
    ? (declarations[declarations.indexOf(declaration) - 1]?.end ?? 0)
    : declaration.start;
  const above = groupAbove(text, commentsIn(text, { start: from, end: node.start }), node);
  if (above.length > 0 || node.kind === 'funcDecl' || node.kind === 'typeSpec')
    return textOfGroup(text, above);
  const start = matchEnd(LINE_COMMENT_GAP, text, node.end);
  return textOfGroup(text, [{ start, end: commentEnd(text, start) }]);
}

/** The run of comments that ends on the line before the node, without those that trail other code. */
function groupAbove(text: string, comments: readonly Span[], node: Span): Span[] {
  const group: Span[] = [];
  let next = node.start;
  for (const comment of comments.toReversed()) {
    const gap = group.length === 0 ? /^[ \t\r]*\n[ \t]*(?:type[ \t]+)?$/ : /^[ \t\r]*\n?[ \t]*$/;
    if (!gap.test(text.slice(comment.end, next))) break;
    group.push(comment);
    next = comment.start;
  }
  group.reverse();
  const trailsCode = text.slice(startOfLine(text, next), next).trim() !== '';
  return trailsCode ? group.filter(({ start }) => start > endOfLine(text, next)) : group;
}

function textOfGroup(text: string, group: readonly Span[]): string {
  return group
    .map(({ start, end }) => text.slice(start, end))
    .filter((comment) => !DIRECTIVE.test(comment))
    .flatMap((comment) =>
      (comment[1] === '*' ? comment.slice(2, -2) : comment.replace(/^\/\/ ?/, '')).split('\n'),
    )
    .map((line) => line.trimEnd())
    .join('\n')
    .replace(/\n{3,}/g, '\n\n')
    .replace(/^\n+|\n+$/g, '');
}
