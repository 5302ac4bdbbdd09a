// A promoted member hides a deeper one that another embedded field brings.

import { isInTest } from '../../analysis/in-test';
import { isShallow } from '../../analysis/struct-types';
import type { Action } from '../../edits/action';
import { chooseAction } from '../../refactorings/selectors/selectors';
import type { Checker } from '../../semantics/checker';
import { literalBase } from '../../semantics/expressions/composite-literals';
import { embeddingAccess, embeddingRoot } from '../../semantics/expressions/embedding-root';
import { isAddressable } from '../../semantics/expressions/expressions';
import { type Access, keyAccess } from '../../semantics/expressions/selections';
import {
  canBeNil,
  crossesPointer,
  hiddenMembers,
  isInMethodSet,
  type Selection,
} from '../../semantics/members/lookup';
import { pathText, selectionText } from '../../semantics/members/member-text';
import { ownersOf } from '../../semantics/members/owners';
import { isSameMember, startsWith } from '../../semantics/members/paths';
import { underlying } from '../../semantics/types/declared-types';
import { identical } from '../../semantics/types/identity';
import { coreType } from '../../semantics/types/type-sets';
import { typeNameText } from '../../semantics/types/type-text';
import type { Member } from '../../semantics/types/types';
import { declarationsOf } from '../messages';
import type { Rule, RuleContext, RuleExplanation } from '../rule';

/** Diamonds hide billions of paths to one member, and an override deep within needs no more than these. */
const MOST_EXAMINED = 50;

const EXPLANATION: RuleExplanation = {
  example: `package main

import "fmt"

type Theme struct{}

func (Theme) Width() int { return 1 }

type Size struct{}

func (Size) Width() int { return 640 }

type Frame struct{ Size }

type Window struct {
	Theme
	Frame
}

func main() {
	var w Window
	fmt.Println(w.Width())
}
`,
  problem: [
    'The shallower `Width` wins without a word. If `Theme` gained it in an upgrade, the call has',
    'changed its meaning:',
  ],
  output: `1
`,
  findings: [
    'main.go:22:16: method Width promoted from Theme at depth 1, owner Theme, hides Frame.Size.Width at depth 2 (shadowed-member)',
  ],
  details: [
    'The finding stands on each selector or literal key that picks the shallower member.',
    '',
    '**Silent** on a member that the struct declares itself, and on one that hides a member of its own',
    'embedded fields: both are overrides. Silent too where the two have unlike types, so that the',
    'compiler would object to the wrong one, and where they are one declaration that is reached twice',
    'through pointers or interfaces, which mostly lead to one value. Silent in tests.',
  ],
  cure: ['Spell out the path, as the quick fixes do.'],
};

export const SHADOWED_MEMBER: Rule = {
  code: 'shadowed-member',
  severity: 'hint',
  summary: 'A promoted member hides a deeper one from another embedded field.',
  explanation: EXPLANATION,
  visit: {
    selector: (selector, context): void => examine(embeddingAccess(context.checker, selector), context),
    compositeLit(literal, context): void {
      const { checker } = context;
      const keyed = literal.elements.filter((element) => element.kind === 'keyValue');
      if (keyed.length === 0 || !embeddingRoot(checker, literalBase(checker, literal))) return;
      for (const pair of keyed) examine(keyAccess(checker, pair), context);
    },
  },
};

function examine(access: Access | undefined, { checker, report }: RuleContext): void {
  if (access?.lookup.kind !== 'found' || isInTest(access.name)) return;
  const { selection } = access.lookup;
  const { member, path } = selection;
  const hidden =
    path.length > 0 && isShallow(checker, access.receiver) && firstRival(checker, access, selection);
  if (!hidden) return;
  const owners = ownersOf(checker, selection).map((owner) =>
    typeNameText(owner, checker.packageOf(access.name)),
  );
  const owner = owners.length > 0 ? `, owner ${owners.join(', ')},` : '';
  report({
    span: access.name,
    message: `${member.kind} ${member.name} promoted from ${pathText(path)} at depth ${path.length}${owner} hides ${selectionText(hidden)} at depth ${hidden.path.length}`,
    related: [...declarationsOf([selection], 'is selected'), ...declarationsOf([hidden], 'is hidden')],
    fixes: () => choices(checker, access, selection, hidden),
  });
}

/** What lies beneath the member's own holder is overridden on purpose, by whichever path it is reached. */
function firstRival(
  checker: Checker,
  { syntax, name, receiver }: Access,
  selected: Selection,
): Selection | undefined {
  const { path } = selected;
  const type = syntax.kind === 'keyValue' ? coreType(checker, receiver) : receiver;
  const hidden: Selection[] = [];
  for (const each of hiddenMembers(checker, type, name.name, checker.packageOf(name), path.length))
    if (hidden.push(each) === MOST_EXAMINED) break;
  const overridden = hidden.filter((each) => startsWith(each.path, path));
  return hidden.find(
    (each) =>
      !overridden.some(({ member }) => isSameMember(member, each.member)) &&
      couldBeMeant(checker, selected, each),
  );
}

/** The compiler tells members of unlike types apart, and two pointers to one type mostly lead to one value. */
function couldBeMeant(checker: Checker, selected: Selection, hidden: Selection): boolean {
  const [a, b] = [selected.member, hidden.member];
  if (isSameMember(a, b)) {
    const fork = selected.path.findIndex((field, depth) => !isSameMember(field, hidden.path[depth]));
    return ![selected, hidden].some(({ path }) => path.slice(fork).some((field) => canBeNil(checker, field)));
  }
  // An untyped constant fits numbers of any type.
  const isNumber = (member: Member): boolean => {
    const type = underlying(checker, member.type());
    return type.kind === 'basic' && type.name !== 'string' && type.name !== 'bool';
  };
  return a.kind === b.kind && (identical(checker, a.type(), b.type()) || (isNumber(a) && isNumber(b)));
}

/** The hidden member is a choice only where it fits wherever the selected one does. */
function choices(
  checker: Checker,
  { syntax, receiver }: Access,
  selected: Selection,
  hidden: Selection,
): Action[] {
  if (syntax.kind !== 'selector') return [];
  const [a, b] = [selected.member, hidden.member];
  const fits = a.kind === b.kind && identical(checker, a.type(), b.type());
  const needsNoMore = b.kind === 'field' ? !crossesPointer(selected.path) : isInMethodSet(receiver, hidden);
  const isFree = needsNoMore || isAddressable(checker, syntax.operand) || receiver.kind === 'pointer';
  return [selected, ...(fits && isFree ? [hidden] : [])].map((each) =>
    chooseAction(checker, syntax, receiver, each),
  );
}
