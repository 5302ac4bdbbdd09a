// Spell out selector, and its inverse: `c.X` and `c.Shape.Point.X`.

import { consumerOf } from '../../analysis/flow/variables';
import type { TextEdit } from '../../base/text-edit';
import type { Action } from '../../edits/action';
import { formatted } from '../../edits/format/draft';
import { requireAccessible, selects, writablePath } from '../../edits/printing/member-paths';
import { actionOf, Refusal } from '../../edits/refusal';
import { requireSameInEveryBuild } from '../../edits/safety/other-builds';
import type { SourceChange } from '../../edits/source-change';
import { changeOf } from '../../edits/source-change';
import type { Checker } from '../../semantics/checker';
import { builtinOf } from '../../semantics/expressions/calls';
import { selectorAccess } from '../../semantics/expressions/selections';
import type { Selection } from '../../semantics/members/lookup';
import { isType } from '../../semantics/types/type-expressions';
import type { Member, Type } from '../../semantics/types/types';
import type { Expr, Node, Selector } from '../../syntax/ast';
import { fileOf, textOf } from '../../syntax/walk';

/** One written name of a chain of selectors. */
interface Link {
  readonly syntax: Selector;
  readonly receiver: Type;
  readonly selection: Selection;
}

const LONGEST_OPERAND = 30;

export function selectorActions(checker: Checker, selector: Selector): Action[] {
  const link = linkOf(checker, selector);
  if (!link || isType(checker, selector.operand)) return [];
  return [...(link.selection.path.length > 0 ? [spellOut(checker, link)] : []), ...shorten(checker, link)];
}

/** Settles an ambiguous selector for one of its candidates. */
export function chooseAction(
  checker: Checker,
  selector: Selector,
  receiver: Type,
  { path, member }: Selection,
): Action {
  const title = (names: readonly string[]): string => `Use ${selectorText(selector.operand, names)}`;
  return actionOf(title([...path, member].map(({ name }) => name)), () => {
    if (isType(checker, selector.operand)) throw new Refusal('a method expression cannot name a field');
    const names = writablePath(checker, receiver, [...path, member], checker.packageOf(selector));
    return { title: title(names), change: withPath(selector, names.slice(0, -1)), safe: false };
  });
}

/** `c.Shape.X`, for a title. */
export function selectorText(operand: Expr, names: readonly string[]): string {
  const text = textOf(operand);
  return [text.length > LONGEST_OPERAND || text.includes('\n') ? '(…)' : text, ...names].join('.');
}

function spellOut(checker: Checker, { syntax, receiver, selection: { path, member } }: Link): Action {
  const names = path.map(({ name }) => name);
  return actionOf(`Spell out selector: ${selectorText(syntax.operand, [...names, member.name])}`, () => {
    requireNoOffsetof(checker, syntax);
    requireAccessible(path, checker.packageOf(syntax));
    requireSameInEveryBuild(checker, fileOf(syntax), receiver, member.name, path.length);
    return { change: withPath(syntax, names), safe: true };
  });
}

function withPath({ member }: Selector, names: readonly string[]): SourceChange {
  const text = names.map((name) => `${name}.`).join('');
  const file = fileOf(member);
  return changeOf(file, formatted(file, [{ start: member.start, end: member.start, text }]));
}

function shorten(checker: Checker, link: Link): Action[] {
  const chain = chainAround(checker, link);
  const kept = fewestLinks(checker, chain);
  const [first = link, last = link] = [chain[0], chain.at(-1)];
  if (kept.length === chain.length) return [];
  const names = kept.map(({ syntax }) => syntax.member.name);
  return [
    actionOf(`Shorten selector: ${selectorText(first.syntax.operand, names)}`, () => {
      const file = fileOf(link.syntax);
      requireNoOffsetof(checker, last.syntax);
      const edits = kept.map((each, index): TextEdit => {
        const run = chain.slice(chain.indexOf(kept[index - 1] as Link) + 1, chain.indexOf(each) + 1);
        const { receiver, syntax } = run[0] ?? each;
        requireSameInEveryBuild(checker, file, receiver, each.syntax.member.name, stepsOf(run).length - 1);
        const span = { start: syntax.operand.end, end: each.syntax.member.start };
        const between = file.text.slice(span.start, span.end);
        if (run.length > 1 && between.includes('/'))
          throw new Refusal('a comment stands within the selector');
        return { ...span, text: run.length > 1 ? `.${/\r?\n[ \t]*/.exec(between)?.[0] ?? ''}` : between };
      });
      return { change: changeOf(file, formatted(file, edits)), safe: true };
    }),
  ];
}

/** The selectors of embedded fields around this one, and the one that they lead to. */
function chainAround(checker: Checker, link: Link): Link[] {
  const isEmbedded = ({ selection: { member } }: Link): boolean => member.kind === 'field' && member.embedded;
  const chain = [link];
  for (
    let inner = linkOf(checker, link.syntax.operand);
    inner && isEmbedded(inner);
    inner = linkOf(checker, inner.syntax.operand)
  )
    chain.unshift(inner);
  for (let last: Link | undefined = link; last && isEmbedded(last); ) {
    last = linkOf(checker, last.syntax.parent);
    if (last) chain.push(last);
  }
  return chain;
}

function fewestLinks(checker: Checker, chain: readonly Link[]): Link[] {
  const best: Link[][] = [[]];
  for (const [last, link] of chain.entries()) {
    let fewest = [...(best[last] ?? []), link];
    for (const [first, { receiver, syntax }] of chain.slice(0, last).entries()) {
      const before = best[first] ?? [];
      if (
        before.length + 1 < fewest.length &&
        selects(checker, receiver, stepsOf(chain.slice(first, last + 1)), checker.packageOf(syntax))
      )
        fewest = [...before, link];
    }
    best.push(fewest);
  }
  return best.at(-1) ?? [];
}

function stepsOf(links: readonly Link[]): Member[] {
  return links.flatMap(({ selection }) => [...selection.path, selection.member]);
}

function linkOf(checker: Checker, syntax: Node | undefined): Link | undefined {
  if (syntax?.kind !== 'selector') return undefined;
  const access = selectorAccess(checker, syntax);
  return access?.lookup.kind === 'found'
    ? { syntax, receiver: access.receiver, selection: access.lookup.selection }
    : undefined;
}

export function requireNoOffsetof(checker: Checker, selector: Selector): void {
  const parent = consumerOf(selector);
  if (parent?.kind === 'call' && builtinOf(checker, parent) === 'unsafe.Offsetof')
    throw new Refusal('unsafe.Offsetof would count from another struct');
}
