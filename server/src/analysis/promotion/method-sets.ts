import { remember } from '../../base/collections';
import type { Checker } from '../../semantics/checker';
import type { Selection } from '../../semantics/members/lookup';
import { isInMethodSet, lookupMember } from '../../semantics/members/lookup';
import { perChecker } from '../../semantics/per-checker';
import { typeId } from '../../semantics/types/identity';
import type { Type } from '../../semantics/types/types';
import { membersBelow } from './embedded-field';
import { selectionOf } from './field-search';

const methodSets: (checker: Checker) => Map<number, Map<string, Selection>> = perChecker(() => new Map());

/** By name. Unexported names of different packages are not told apart. */
export function methodSetOf(checker: Checker, type: Type): ReadonlyMap<string, Selection> {
  return remember(methodSets(checker), typeId(checker, type), () => {
    const methods = new Map<string, Selection>();
    for (const member of membersBelow(checker, type)) {
      const selection =
        member.kind === 'method' && selectionOf(lookupMember(checker, type, member.name, member.package));
      if (selection && isInMethodSet(type, selection)) methods.set(member.name, selection);
    }
    return methods;
  });
}
