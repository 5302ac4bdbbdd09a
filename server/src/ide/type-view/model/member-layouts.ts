import { remember } from '../../../base/collections';
import { LimitExceeded, refusalOr, withinLimits } from '../../../base/limits';
import type { Checker } from '../../../semantics/checker';
import { fieldOffsets, type Layout, layoutOf } from '../../../semantics/layout';
import { underlying } from '../../../semantics/types/declared-types';
import type { Type } from '../../../semantics/types/types';
import type { MemberGroup, MemberNode } from './member-tree';

/** Nothing, too, for a type that nests more deeply than the checker follows. */
export function knownLayout(checker: Checker, type: Type): Layout | undefined {
  return withinLimits(() => layoutOf(checker, type));
}

/** The offsets of the fields that lie within the outermost struct, as far as they can be known. */
export function entryOffsets(checker: Checker, top: MemberGroup): Map<MemberNode, number> {
  const found = new Map<MemberNode, number>();
  const byStruct = new Map<Type, number[] | LimitExceeded>();
  const pending: [MemberGroup, number][] = [[top, 0]];
  for (const [{ type, entries }, base] of pending) {
    const struct = underlying(checker, type);
    if (struct.kind !== 'struct') continue;
    const offsets = remember(byStruct, struct, () => refusalOr(() => fieldOffsets(checker, struct)));
    if (offsets instanceof LimitExceeded) continue;
    for (const entry of entries) {
      const { member, branch } = entry;
      const offset = member.kind === 'field' ? offsets[member.index] : undefined;
      if (offset === undefined) continue;
      found.set(entry, base + offset);
      if (branch && member.type().kind !== 'pointer') pending.push([branch, base + offset]);
    }
  }
  return found;
}
