// An override of one method, while a variant that does the same work is left promoted.

import type { Checker } from '../../semantics/checker';
import { namedTypeId } from '../../semantics/symbol-id';
import { identical } from '../../semantics/types/identity';
import type { Signature, Type } from '../../semantics/types/types';
import type { DeclaredStruct } from '../struct-types';
import { onlyForwards, reaches } from './method-bodies';
import type { MethodOverride, MethodSelection } from './method-sets';
import { keepsSignature, overridesOf, promotedMethods } from './method-sets';

export interface PromotedVariant {
  readonly override: MethodOverride;
  readonly promoted: MethodSelection;
  /** Whether the two differ only in that one takes a `context.Context`. */
  readonly takesContext: boolean;
}

export function promotedVariantsOf(checker: Checker, subject: DeclaredStruct): PromotedVariant[] {
  return overridesOf(checker, subject).flatMap((override) =>
    promotedMethods(checker, subject).flatMap((promoted): PromotedVariant[] => {
      const { method, overridden } = override;
      const { member, path } = promoted;
      const [short, long] = method.name.length < member.name.length ? [method, member] : [member, method];
      const suffix = long.name.startsWith(short.name) ? long.name.slice(short.name.length) : '';
      if (!/^\p{Lu}/u.test(suffix) || path[0] !== overridden.path[0] || !keepsSignature(checker, override))
        return [];
      const added = addedParameters(checker, short.type(), long.type());
      const takesContext =
        added?.length === 1 && added.every((type) => namedTypeId(type) === 'context.Context');
      // `Set` and `SetName` are two jobs, unless the longer one only takes more.
      const isVariant = takesContext || (!!added?.length && /^With\p{Lu}/u.test(suffix));
      if (!isVariant || onlyForwards(checker, override)) return [];
      // One that calls the overridden method is reported for that, and an override that calls the variant knows of it.
      return reaches(checker, member, overridden.member) || reaches(checker, method, member)
        ? []
        : [{ override, promoted, takesContext }];
    }),
  );
}

/** What the second signature takes beyond the parameters of the first. Nothing where they differ otherwise. */
function addedParameters(checker: Checker, short: Signature, long: Signature): Type[] | undefined {
  const sameResults =
    short.results.length === long.results.length &&
    short.results.every((each, index) => {
      const other = long.results[index];
      return other && identical(checker, each.type(), other.type());
    });
  if (!sameResults) return undefined;
  const pending = short.params.map((each) => each.type());
  const added: Type[] = [];
  for (const param of long.params) {
    const [next] = pending;
    if (next && identical(checker, next, param.type())) pending.shift();
    else added.push(param.type());
  }
  return pending.length === 0 ? added : undefined;
}
