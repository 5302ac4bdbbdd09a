// The parts that the messages of several rules share.

import { identifierOf } from '../../semantics/owners';
import type { Field, Member } from '../../semantics/types';
import type { Related } from '../diagnostics/rule';
import { placeOf } from '../place';
import { selectionText } from '../wording';

/** A member, and the fields that lead to it. */
export interface Located {
  readonly path: readonly Field[];
  readonly member: Member;
}

/** A message stays one readable sentence. */
const LISTED = 8;

/** `A`, `A and B`, `A, B and C`. A long list ends in `and 3 more`. */
export function listText(items: readonly string[]): string {
  const shown = items.length > LISTED ? [...items.slice(0, LISTED), `${items.length - LISTED} more`] : items;
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}` : (shown[0] ?? '');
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

/** The last field of a path, as a member at the end of the rest. */
export function lastStep(path: readonly Field[]): Located[] {
  return path.slice(-1).map((member) => ({ path: path.slice(0, -1), member }));
}

export function startsWith(path: readonly Member[], prefix: readonly Member[]): boolean {
  return prefix.every((step, index) => isSameMember(step, path[index]));
}

/** Each instance of a generic type has its own objects for one member. */
export function isSameMember(a: Member, b: Member | undefined): boolean {
  return a.name === b?.name && a.declaration === b.declaration;
}
