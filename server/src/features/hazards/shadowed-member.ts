// A promoted member hides a deeper one that another embedded field brings.

import type { Checker } from '../../semantics/checker';
import { literalBase } from '../../semantics/composite-literals';
import { isAddressable } from '../../semantics/expressions';
import { identical } from '../../semantics/identity';
import { crossesPointer, hiddenMembers, isInMethodSet, type Selection } from '../../semantics/lookup';
import { ownersOf } from '../../semantics/owners';
import { type Access, keyAccess } from '../../semantics/selections';
import { coreType } from '../../semantics/type-sets';
import { typeNameText } from '../../semantics/type-text';
import type { Action } from '../action';
import type { Rule, RuleContext } from '../diagnostics/rule';
import { embeddingRoot } from '../errors/embedding-root';
import { chooseAction } from '../rewrites/selectors';
import { pathText, selectionText } from '../wording';
import { embeddingAccess } from './embedding-access';
import { declarationsOf, startsWith } from './phrases';
import { isShallow } from './subjects';

/** Diamonds hide billions of paths to one member, and an override deep within needs no more than these. */
const MOST_EXAMINED = 50;

export const SHADOWED_MEMBER: Rule = {
  code: 'shadowed-member',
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
  if (access?.lookup.kind !== 'found') return;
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

/** What lies beneath the member's own holder is overridden on purpose. */
function firstRival(
  checker: Checker,
  { syntax, name, receiver }: Access,
  { path }: Selection,
): Selection | undefined {
  const type = syntax.kind === 'keyValue' ? coreType(checker, receiver) : receiver;
  let examined = 0;
  for (const each of hiddenMembers(checker, type, name.name, checker.packageOf(name), path.length)) {
    if (!startsWith(each.path, path)) return each;
    if (++examined === MOST_EXAMINED) break;
  }
  return undefined;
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
