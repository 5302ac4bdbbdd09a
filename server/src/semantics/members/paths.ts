// Paths of embedded fields, and the members at their ends.

import type { Field, Member } from '../types/types';

/** A member, and the fields that lead to it. */
export interface Located {
  readonly path: readonly Field[];
  readonly member: Member;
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
