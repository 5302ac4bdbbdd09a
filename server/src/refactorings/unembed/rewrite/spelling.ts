// How a selector or a key is written once the field is no longer embedded.

import type { EmbeddedField } from '../../../analysis/promotion/embedded-field';
import type { MemberUse } from '../../../analysis/promotion/field-search';
import { selectionsOf, selects } from '../../../edits/printing/member-paths';
import { Refusal } from '../../../edits/refusal';
import type { Lookup } from '../../../semantics/members/lookup';
import { lookupMember } from '../../../semantics/members/lookup';
import { coreType } from '../../../semantics/types/type-sets';
import type { Member } from '../../../semantics/types/types';
import { isExported } from '../../../semantics/types/types';

/** One written name, and the member that it selects. */
export interface Step {
  readonly name: string;
  readonly member: Member;
}

/** The field as it is, and the name that it gets. */
export interface Renaming {
  readonly embedded: EmbeddedField;
  readonly name: string;
}

/** The names that reach the use's member: as few as promotion still allows. Throws a `Refusal`. */
export function stepsFor({ embedded, name }: Renaming, { checker, access, selection }: MemberUse): Step[] {
  const from = checker.packageOf(access.name);
  const steps: Step[] = [];
  let holder = access.syntax.kind === 'keyValue' ? coreType(checker, access.receiver) : access.receiver;
  let rest: readonly Member[] = [...selection.path, selection.member];
  const take = (count: number, written?: string): void => {
    const member = rest[count - 1] ?? selection.member;
    steps.push({ name: written ?? member.name, member });
    [holder, rest] = [member.type(), rest.slice(count)];
  };
  while (rest.length > 0) {
    const depth = rest.findIndex((member) => embedded.is(checker, member));
    const field = rest[depth];
    if (!field) take(rest.length);
    else if (!isExported(name) && field.package !== from)
      throw new Refusal(
        `package ${from.name} could not name the unexported field ${name}; choose an exported name`,
      );
    else if (
      name === field.name
        ? selects(checker, holder, rest.slice(0, depth + 1), from)
        : isFreeUpTo(lookupMember(checker, holder, name, from), depth)
    )
      take(depth + 1, name);
    else {
      const next = rest
        .slice(0, depth)
        .findIndex((_, index) => selects(checker, holder, rest.slice(0, index + 1), from));
      if (next < 0) throw new Refusal(`the name ${name} is taken here`);
      take(next + 1);
    }
  }
  return steps;
}

/** Whether a new member at this depth would be the one that the name selects. */
function isFreeUpTo(lookup: Lookup, depth: number): boolean {
  if (lookup.kind === 'incomplete') throw new Refusal(lookup.unresolved.missing);
  return selectionsOf(lookup).every(({ path }) => path.length > depth);
}
