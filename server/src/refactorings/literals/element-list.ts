// What stands between a literal's braces, with each comment tied to the element that it speaks of.

import type { Span } from '../../base/span';
import { indentAt, lineOf } from '../../edits/format/source-text';
import { syntaxError } from '../../edits/safety/intact';
import type { CompositeLit, Expr, KeyValue } from '../../syntax/ast';
import { commentsIn } from '../../syntax/comments';
import type { SourceFile } from '../../syntax/source-file';

/** Comments that have a line to themselves. */
export interface CommentLine extends Span {
  readonly blankBefore: boolean;
}

/** What travels with an element. */
export interface Surroundings {
  readonly above: readonly CommentLine[];
  /** Whether a blank line stands directly over the element. */
  readonly blankBefore: boolean;
  /** The comments on the element's own line. */
  readonly before: readonly Span[];
  readonly after: readonly Span[];
  /** The indentation to which its further lines are relative. */
  readonly indent: string;
}

/** An element whose text is kept. */
export interface KeptItem extends Surroundings {
  readonly element: Expr | KeyValue;
  /** The key that a positional element is given. */
  readonly newKey?: string;
}

/** An element whose value is a literal that is written anew. */
export interface NestedItem extends Surroundings {
  /** The text on either side of the braces: new, or kept from the source. */
  readonly opening: readonly (string | Span)[];
  readonly closing: readonly Span[];
  readonly list: ElementList;
}

export type Item = KeptItem | NestedItem;

export interface ElementList<Each = Item> {
  /** Whether each element has a line of its own. Otherwise all follow the brace. */
  readonly isBlock: boolean;
  /** The comments behind the opening brace, and those over the closing one. */
  readonly head: readonly Span[];
  readonly foot: readonly CommentLine[];
  readonly items: readonly Each[];
}

/** A literal with its new elements. */
export interface LiteralPlan {
  readonly literal: CompositeLit;
  readonly list: ElementList;
  /** The nested literals whose elements are now in `list`. */
  readonly absorbed: readonly CompositeLit[];
}

interface Separator {
  readonly trailing: Span[];
  readonly commentLines: CommentLine[];
  readonly leading: Span[];
  readonly endsBlank: boolean;
  readonly breaks: boolean;
  readonly hasComma: boolean;
}

export function readElements(file: SourceFile, literal: CompositeLit): ElementList<KeptItem> {
  const { open, end, elements } = literal;
  if (file.text[open] !== '{' || file.text[end - 1] !== '}') throw syntaxError();
  let separator = readSeparator(file.text, open + 1, elements[0]?.start ?? end - 1);
  const head = separator.trailing;
  let isBlock = separator.breaks;
  let indent = baseIndent(file, literal);
  const items = elements.map((element, index): KeptItem => {
    const { commentLines: above, endsBlank: blankBefore, leading: before } = separator;
    if (separator.breaks) indent = indentAt(file, element.start);
    const next = elements[index + 1];
    separator = readSeparator(file.text, element.end, next?.start ?? end - 1);
    if (!separator.hasComma && (next || separator.breaks)) throw syntaxError();
    isBlock ||= separator.breaks;
    const after =
      next || separator.breaks ? separator.trailing : [...separator.trailing, ...separator.leading];
    return { element, above, blankBefore, before, after, indent };
  });
  const last = separator.breaks || items.length === 0 ? separator.leading : [];
  const foot = [...separator.commentLines, ...last.map((span) => ({ ...span, blankBefore: false }))];
  return { isBlock, head, foot, items };
}

/** The indentation that the closing brace has, or would have on a line of its own. */
export function baseIndent(file: SourceFile, { open, end, elements: [first] }: CompositeLit): string {
  // Where the elements are indented, a brace behind the last one's own closer is indented with them.
  const skipped = first && lineOf(file, first.start) > lineOf(file, open) ? ' \t' : ' \t})]';
  let before = end - 2;
  while (before > open && skipped.includes(file.text.charAt(before))) before--;
  return indentAt(file, file.text[before] === '\n' ? end - 1 : open);
}

/** Sorts the comments between two elements by the lines on which they stand. */
function readSeparator(text: string, start: number, end: number): Separator {
  // Without a limit, the search for a comment would run on through all the code behind the separator.
  const between = text.slice(start, end);
  const comments = commentsIn(between, { start: 0, end: between.length });
  const trailing: Span[] = [];
  const commentLines: CommentLine[] = [];
  let line: Span[] = [];
  let [breaks, blank, hasComma, done] = [false, false, false, 0];
  for (const comment of [...comments, undefined]) {
    const space = between.slice(done, comment?.start);
    if (!/^\s*$/.test(hasComma ? space : space.replace(',', ''))) throw syntaxError();
    const lineEnds = space.split('\n').length - 1;
    const [first, last] = [line[0], line.at(-1)];
    if (!breaks && (lineEnds > 0 || space.includes(','))) trailing.push(...line.splice(0));
    else if (lineEnds > 0 && first && last)
      commentLines.push({ start: first.start, end: last.end, blankBefore: blank });
    if (lineEnds > 0) [line, breaks, blank] = [[], true, lineEnds > 1];
    hasComma ||= space.includes(',');
    if (comment) line.push({ start: start + comment.start, end: start + comment.end });
    done = comment?.end ?? done;
  }
  return { trailing, commentLines, leading: line, endsBlank: blank, breaks, hasComma };
}

/** Whether a blank line opens the item, over its comments if it has any. */
export function opensBlank({ above, blankBefore }: Surroundings): boolean {
  return above[0]?.blankBefore ?? blankBefore;
}

export function withOpeningBlank<Each extends Surroundings>(item: Each, blankBefore: boolean): Each {
  const [first, ...rest] = item.above;
  return first ? { ...item, above: [{ ...first, blankBefore }, ...rest] } : { ...item, blankBefore };
}

/** A new nested literal. A blank line over its first member goes over it instead, as `blankBefore`. */
export function nestedItem(
  opening: string,
  members: readonly Item[],
  isBlock: boolean,
  blankBefore: boolean,
): NestedItem {
  return {
    above: [],
    blankBefore,
    before: [],
    after: [],
    indent: '',
    opening: [opening],
    closing: [],
    list: { isBlock, head: [], foot: [], items: withoutFirstBlank(members) },
  };
}

export function withoutFirstBlank(items: readonly Item[]): Item[] {
  return items.map((item, index) => (index === 0 ? withOpeningBlank(item, false) : item));
}
