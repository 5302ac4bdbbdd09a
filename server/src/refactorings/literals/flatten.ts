// Flatten literal: `Circle{Shape: Shape{Point: Point{X: 1}}}` becomes `Circle{X: 1}`.

import { selectionOf } from '../../analysis/promotion/field-search';
import type { Span } from '../../base/span';
import type { DroppedType } from '../../edits/imports/unused-imports';
import { attempt, Refusal } from '../../edits/refusal';
import { requireSameInEveryBuild } from '../../edits/safety/other-builds';
import type { Checker } from '../../semantics/checker';
import { literalBase } from '../../semantics/expressions/composite-literals';
import { keyAccess } from '../../semantics/expressions/selections';
import { crossesPointer, lookupMember } from '../../semantics/members/lookup';
import { selectionText } from '../../semantics/members/member-text';
import { entityOf } from '../../semantics/names';
import { coreType, typeTerms } from '../../semantics/types/type-sets';
import type { Field, Type } from '../../semantics/types/types';
import type { CompositeLit, Expr, KeyValue } from '../../syntax/ast';
import { commentsIn } from '../../syntax/comments';
import type { SourceFile } from '../../syntax/source-file';
import { walk } from '../../syntax/walk';
import {
  type CommentLine,
  type ElementList,
  type KeptItem,
  type LiteralPlan,
  opensBlank,
  readElements,
  withOpeningBlank,
} from './element-list';
import { embeddingStruct, type Key, nestedLiteral, PROMOTED_KEYS_VERSION, resolveKey } from './keys';

export interface Obstacle {
  readonly at: Span;
  readonly reason: string;
}

export interface Flattening extends LiteralPlan {
  readonly dropped: readonly DroppedType[];
  /** Why each nested literal that stays does so. */
  readonly obstacles: readonly Obstacle[];
}

interface Flat extends Omit<Flattening, 'literal' | 'list'> {
  readonly list: ElementList<KeptItem>;
}

/** Whether a key sets an embedded field from a literal that has elements. */
export function hasNestedLiteral(checker: Checker, literal: CompositeLit): boolean {
  if (!embeddingStruct(checker, literal)) return false;
  return literal.elements.some((element) => {
    const lookup = element.kind === 'keyValue' ? keyAccess(checker, element)?.lookup : undefined;
    const selection = lookup && selectionOf(lookup);
    return (
      selection &&
      selection.member.kind === 'field' &&
      nestedLiteral(checker, element, selection.member)?.elements.length
    );
  });
}

/** Throws a `Refusal`. Where every nested literal has to stay, the plan absorbs none. */
export function planFlattening(checker: Checker, file: SourceFile, literal: CompositeLit): Flattening {
  const version = checker.program.languageVersion(file);
  if (version < PROMOTED_KEYS_VERSION)
    throw new Refusal(`promoted keys need Go 1.${PROMOTED_KEYS_VERSION}, and this file is Go 1.${version}`);
  return { literal, ...new Flattener(checker, file, literalBase(checker, literal)).flatten(literal, []) };
}

class Flattener {
  constructor(
    private readonly checker: Checker,
    private readonly file: SourceFile,
    private readonly base: Type,
  ) {}

  /** The elements of a literal that lies at `prefix` in the outermost one, as they can stand in that. */
  flatten(literal: CompositeLit, prefix: readonly Field[]): Flat {
    const written = readElements(this.file, literal);
    const parts: Flat[] = [];
    const obstacles: Obstacle[] = [];
    const items: KeptItem[] = [];
    let carried: readonly CommentLine[] = [];
    for (const original of written.items) {
      const item = { ...original, above: [...carried, ...original.above] };
      const { path, field } = resolveKey(this.checker, item.element);
      const key = { path: [...prefix, ...path], field };
      const nested = nestedLiteral(this.checker, item.element, field);
      const part = nested?.elements.length ? attempt(() => this.dissolve(item, nested, key)) : undefined;
      if (part && !(part instanceof Refusal)) {
        parts.push(part);
        items.push(...part.list.items);
        carried = part.list.foot;
        continue;
      }
      if (part) obstacles.push({ at: item.element, reason: part.message });
      if (prefix.length > 0) this.requirePromoted(key);
      items.push(item);
      carried = [];
    }
    const isBlock = written.isBlock || parts.some(({ list }) => list.isBlock);
    return {
      list: { isBlock, head: written.head, foot: [...carried, ...written.foot], items },
      absorbed: parts.flatMap(({ absorbed }) => absorbed),
      dropped: parts.flatMap(({ dropped }) => dropped),
      obstacles: [...obstacles, ...parts.flatMap((part) => part.obstacles)],
    };
  }

  private dissolve(item: KeptItem, nested: CompositeLit, { path, field }: Key): Flat {
    const pointer = [...path, field].find((step) => crossesPointer([step]));
    if (pointer) throw new Refusal(`${pointer.name} is embedded by pointer`);
    if (nested.elements.every(({ kind }) => kind !== 'keyValue'))
      throw new Refusal(`the elements of ${field.name} have no keys`);
    if (!nested.type) throw new Refusal(`the literal of ${field.name} has no type`);
    this.requireNoVariable(nested.type);
    const flat = this.checker.nested(() => this.flatten(nested, [...path, field]));
    return {
      ...flat,
      list: this.inheritComments(flat.list, item, nested),
      absorbed: [nested, ...flat.absorbed],
      dropped: [{ type: nested.type, field }, ...flat.dropped],
    };
  }

  /** The comments around an element that goes pass to the first and the last of its members. */
  private inheritComments(
    list: ElementList<KeptItem>,
    item: KeptItem,
    nested: CompositeLit,
  ): ElementList<KeptItem> {
    const [opening, closing] = this.commentsBeside(item.element, nested);
    const asCommentLines = (spans: readonly Span[]): CommentLine[] =>
      spans.map((span) => ({ ...span, blankBefore: false }));
    const endsLine = ({ start }: Span): boolean => this.file.text.startsWith('//', start);
    const before = [...item.before, ...opening, ...list.head];
    const after = [...closing, ...item.after];
    const standsAbove = list.isBlock || before.some(endsLine);
    const standsBelow = list.isBlock || after.slice(0, -1).some(endsLine);
    const items = list.items.map((member, index) => {
      const trailed =
        index === list.items.length - 1 && !standsBelow
          ? { ...member, after: [...member.after, ...after] }
          : member;
      if (index > 0) return trailed;
      const own = standsAbove && before.length > 0 ? withOpeningBlank(trailed, false) : trailed;
      const led = standsAbove
        ? { ...own, above: [...asCommentLines(before), ...own.above] }
        : { ...own, before: [...before, ...own.before] };
      const spaced = withOpeningBlank(led, item.blankBefore || (item.above.length > 0 && opensBlank(led)));
      return { ...spaced, above: [...item.above, ...spaced.above] };
    });
    return { ...list, items, foot: [...list.foot, ...asCommentLines(standsBelow ? after : [])] };
  }

  private commentsBeside(element: Expr | KeyValue, { open, end }: CompositeLit): [Span[], Span[]] {
    const within = (span: Span): Span[] =>
      this.file.text.slice(span.start, span.end).includes('/') ? commentsIn(this.file.text, span) : [];
    return [within({ start: element.start, end: open }), within({ start: end, end: element.end })];
  }

  /** Go 1.27 checks a key against the underlying struct, but compiles it as a selector, which a method can hide. */
  private requirePromoted(key: Key): void {
    const { checker, file, base } = this;
    const { name } = key.field;
    const terms = base.kind === 'typeParam' ? typeTerms(checker, base.constraint()) : 'all';
    for (const receiver of [
      coreType(checker, base),
      ...(terms === 'all' ? [base] : terms.map(({ type }) => type)),
    ]) {
      const lookup = lookupMember(checker, receiver, name, checker.program.packageOf(file));
      if (lookup.kind === 'incomplete') throw new Refusal(lookup.unresolved.missing);
      if (lookup.kind !== 'found') throw new Refusal(`the key ${name} would be ambiguous`);
      const found = selectionText(lookup.selection);
      if (found !== selectionText({ path: key.path, member: key.field }))
        throw new Refusal(`the key ${name} would be hidden by the ${lookup.selection.member.kind} ${found}`);
    }
    requireSameInEveryBuild(checker, file, base, name, key.path.length);
  }

  /** An array's length can be the one use of a local variable. */
  private requireNoVariable(type: Expr): void {
    walk(type, (node) => {
      const isLength = node.parent?.kind === 'call' && node.kind === 'ident';
      if (isLength && entityOf(this.checker, node)?.kind === 'variable')
        throw new Refusal(`the literal's type mentions the variable ${node.name}`);
    });
  }
}
