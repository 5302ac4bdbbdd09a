import { remember } from '../../base/collections';
import { LimitExceeded } from '../../base/limits';
import type { Checker } from '../../semantics/checker';
import { underlying } from '../../semantics/declared-types';
import { fieldOffsets, type Layout, layoutOf } from '../../semantics/layout';
import type { Type } from '../../semantics/types';
import { refusalOr } from '../../syntax/parse-declaration';
import type { Branch, Entry } from './member-tree';

/** Nothing, too, for a type that nests more deeply than the checker follows. */
export function knownLayout(checker: Checker, type: Type): Layout | undefined {
  const layout = refusalOr(() => layoutOf(checker, type));
  return layout instanceof LimitExceeded ? undefined : layout;
}

/** The offsets of the fields that lie within the outermost struct, as far as they can be known. */
export function entryOffsets(checker: Checker, top: Branch): Map<Entry, number> {
  const found = new Map<Entry, number>();
  const byStruct = new Map<Type, number[] | LimitExceeded>();
  const pending: [Branch, number][] = [[top, 0]];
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
