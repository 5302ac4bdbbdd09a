// The parts that the messages of several rules share.

import { enumeration } from '../refactorings/enumeration';
import { selectionText } from '../semantics/members/member-text';
import { identifierOf } from '../semantics/members/owners';
import type { Located } from '../semantics/members/paths';
import { placeOf } from '../syntax/place';
import type { Related } from './rule';

/** A message stays one readable sentence. */
const LISTED = 8;

/** `A`, `A and B`, `A, B and C`. A long list ends in `and 3 more`. */
export function listText(items: readonly string[]): string {
  return enumeration(items, LISTED);
}

export function membersText(members: readonly Located[]): string {
  return listText([...new Set(members.map(selectionText))]);
}

/** Links the declarations of members. Each link reads as the member's path and then `remark`. */
export function declarationsOf(members: readonly Located[], remark: string): Related[] {
  const distinct = new Map(members.map((each) => [selectionText(each), identifierOf(each.member)]));
  return [...distinct]
    .slice(0, LISTED)
    .flatMap(([text, name]) => (name ? [{ place: placeOf(name), message: `${text} ${remark}` }] : []));
}

/** The member's declaration, where it has one. */
export function declaredAt(member: Located): Related[] {
  return declarationsOf([member], 'is declared here');
}
