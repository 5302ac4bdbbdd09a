import type { Checker } from '../../../semantics/checker';
import { type Lookup, lookupMember, type OwnMember, ownMembers } from '../../../semantics/members/lookup';
import { rightSide, underlying } from '../../../semantics/types/declared-types';
import { dereference, type Type } from '../../../semantics/types/types';

export interface LostMethod extends OwnMember {
  /** The `T` of `type U T`. */
  readonly from: Type;
  /** What its name selects on the new type. */
  readonly instead: Lookup;
}

/** The methods that `T` declares, which `type U T` and `type U *T` leave behind. An interface keeps its own. */
export function lostMethods(checker: Checker, type: Type): LostMethod[] {
  if (type.kind !== 'named' || !type.symbol.spec) return [];
  const from = dereference(rightSide(checker, type.symbol.spec, type.args));
  if (from.kind !== 'named' || underlying(checker, from).kind === 'interface') return [];
  return ownMembers(checker, from)
    .members.filter(({ member }) => member.kind === 'method' && member.name !== '_')
    .map((own) => ({
      ...own,
      from,
      instead: lookupMember(checker, type, own.member.name, own.member.package),
    }));
}
