// An interface's methods, under the embedded interfaces that list them.

import type { Checker } from '../../../semantics/checker';
import { embeddingKey } from '../../../semantics/members/embedding';
import { underlying } from '../../../semantics/types/declared-types';
import { qualifiedName, type Type } from '../../../semantics/types/types';
import type { Expr } from '../../../syntax/ast';
import { mayBeInterface } from './direct-embeddings';
import type { MemberGroup, MemberNode } from './member-tree';

/** An embedded interface. Unlike an embedded field it is no member, and adds nothing to a path. */
export interface Group {
  readonly group: Type;
  readonly syntax: Expr;
  readonly parts: readonly InterfaceElement[];
  /** Whether it stands earlier in the same interface, and is unfolded only there. */
  readonly isRepeated: boolean;
}

export type InterfaceElement = MemberNode | Group;

/** What stands directly beneath a branch. A method that overlapping interfaces list stands under each. */
export function partsOf(checker: Checker, { type, entries }: MemberGroup): readonly InterfaceElement[] {
  if (underlying(checker, type).kind !== 'interface') return entries;
  const byName = new Map(entries.map((entry) => [qualifiedName(entry.member), entry]));
  const seen = new Set([embeddingKey(checker, type)]);
  const unfold = (outer: Type): InterfaceElement[] => {
    const inner = underlying(checker, outer);
    return (inner.kind === 'interface' ? inner.elements : []).flatMap((element): InterfaceElement[] => {
      if (element.kind === 'method') {
        const entry = byName.get(qualifiedName(element));
        return entry ? [{ ...entry, member: element }] : [];
      }
      const group = element.type();
      if (!mayBeInterface(checker, group)) return [];
      const key = embeddingKey(checker, group);
      const isRepeated = seen.has(key);
      seen.add(key);
      return [
        {
          group,
          syntax: element.syntax,
          isRepeated,
          parts: isRepeated ? [] : checker.nested(() => unfold(group)),
        },
      ];
    });
  };
  return unfold(type);
}
