// Writes planned literals out, each once however deeply they nest. format/ aligns the result.

import { partitionPoint } from '../../base/collections';
import type { Span } from '../../base/span';
import type { TextEdit } from '../../base/text-edit';
import { indentAt, lineEndOf, lineOf } from '../../edits/format/source-text';
import { commentEnd } from '../../syntax/lexer/scanner';
import type { SourceFile } from '../../syntax/source-file';
import { baseIndent, type CommentLine, type ElementList, type Item, type LiteralPlan } from './element-list';

/** How the indentation of copied lines changes. */
interface Shift {
  readonly from: string;
  readonly to: string;
}

/** Strings and comments are matched so that a raw string is known for one. Its lines are its value. */
const PIECES =
  /`[^`]*`|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|\/\/.*|\/\*[\s\S]*?\*\/|\n[ \t]*(?![ \t\r\n]|\/\/line )/g;

/** An edit for each outermost literal. */
export function printPlans(file: SourceFile, plans: readonly LiteralPlan[]): TextEdit[] {
  const printer = new Printer(
    file,
    plans.toSorted((a, b) => a.literal.open - b.literal.open),
  );
  return [...printer.editsIn({ start: 0, end: file.text.length }, { from: '', to: '' })];
}

function shifted(indent: string, { from, to }: Shift): string {
  return indent.startsWith(from) ? to + indent.slice(from.length) : indent;
}

class Printer {
  private readonly lineEnd: string;

  constructor(
    private readonly file: SourceFile,
    private readonly plans: readonly LiteralPlan[],
  ) {
    this.lineEnd = lineEndOf(file);
  }

  *editsIn(span: Span, shift: Shift): Generator<TextEdit> {
    for (let plan = this.planFrom(span.start); plan && plan.literal.open < span.end; ) {
      const { literal, list } = plan;
      const base = baseIndent(this.file, literal);
      const inner = indentAt(this.file, literal.elements[0]?.start ?? literal.open);
      const step = /^ +$/.test(inner.slice(base.length)) ? inner.slice(base.length) : '\t';
      yield { start: literal.open, end: literal.end, text: this.list(list, shifted(base, shift), step) };
      plan = this.planFrom(literal.end);
    }
  }

  private planFrom(offset: number): LiteralPlan | undefined {
    return this.plans[partitionPoint(this.plans, ({ literal }) => literal.open < offset)];
  }

  private list({ isBlock, head, foot, items }: ElementList, indent: string, step: string): string {
    // A block comment over several lines ends the statement, as a line's end does, unless a comma precedes it.
    const endsLine = (comment: Span): boolean =>
      this.file.text.startsWith('//', comment.start) || this.spansLines(comment);
    if (
      !isBlock &&
      foot.length === 0 &&
      !items.some(
        ({ above, before, after }) => above.length > 0 || before.some(endsLine) || after.some(endsLine),
      )
    ) {
      const texts = items.map((item, index) => {
        // gofmt would move a comment that follows a comma over to the element before it.
        const lead = index === 0 ? this.comments(item.before, indent) : '';
        const trail = this.comments(lead ? item.after : [...item.before, ...item.after], indent);
        return `${lead}${lead && ' '}${this.item(item, indent, step)}${trail}`;
      });
      return `{${texts.join(', ')}}`;
    }
    const inner = indent + step;
    const line = (blank: boolean, text: string): string => this.lineEnd.repeat(blank ? 2 : 1) + inner + text;
    const commentLines = (all: readonly CommentLine[]): string =>
      all
        .map((commentLine) => line(commentLine.blankBefore, this.comments([commentLine], inner).slice(1)))
        .join('');
    const lines = items.map((original) => {
      const item = original.before.some(endsLine) ? withCommentsAbove(original) : original;
      const text = `${this.comments(item.before, inner)} ${this.item(item, inner, step)},`.slice(1);
      return commentLines(item.above) + line(item.blankBefore, text + this.comments(item.after, inner));
    });
    return `{${this.comments(head, inner)}${lines.join('')}${commentLines(foot)}${this.lineEnd}${indent}}`;
  }

  private item(item: Item, indent: string, step: string): string {
    const shift = { from: item.indent, to: indent };
    if ('element' in item) {
      const text = this.copy(item.element, shift);
      return item.newKey ? `${item.newKey}: ${text}` : withoutPadding(text);
    }
    const write = (parts: readonly (string | Span)[]): string =>
      parts
        .map((part) =>
          typeof part === 'string' ? part.replaceAll('\n', `\n${indent}`) : this.copy(part, shift),
        )
        .join('');
    return withoutPadding(write(item.opening)) + this.list(item.list, indent, step) + write(item.closing);
  }

  private spansLines({ start, end }: Span): boolean {
    return lineOf(this.file, start) < lineOf(this.file, end);
  }

  /** gofmt indents a block comment's last line as its list, which the line where it starts may not be. */
  private indentOf(comment: Span): string {
    const first = indentAt(this.file, comment.start);
    return first.includes(' ') ? first : indentAt(this.file, comment.end).replace(/ .*/, '');
  }

  /** Each with a space before it. */
  private comments(spans: readonly Span[], indent: string): string {
    return spans.map((span) => ` ${this.reindent(span, { from: this.indentOf(span), to: indent })}`).join('');
  }

  private copy(span: Span, shift: Shift): string {
    let text = '';
    let done = span.start;
    for (const edit of this.editsIn(span, shift)) {
      text += this.reindent({ start: done, end: edit.start }, shift) + edit.text;
      done = edit.end;
    }
    return text + this.reindent({ start: done, end: span.end }, shift);
  }

  private reindent({ start, end }: Span, shift: Shift): string {
    const text = this.file.text.slice(start, end);
    if (shift.from === shift.to || !text.includes('\n')) return text;
    return text.replace(PIECES, (piece) =>
      piece[0] === '\n' || commentEnd(piece, 0) > 0
        ? piece.replace(/(?<=\n)[ \t]*(?![ \t\r\n])/g, (indent) => shifted(indent, shift))
        : piece,
    );
  }
}

function withCommentsAbove(item: Item): Item {
  const moved = item.before.map((span, index) => ({ ...span, blankBefore: index === 0 && item.blankBefore }));
  return { ...item, above: [...item.above, ...moved], before: [], blankBefore: false };
}

function withoutPadding(element: string): string {
  return element.replace(/^([^\s:/]+:) +/, '$1 ');
}
