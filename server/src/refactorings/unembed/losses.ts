// The exported members that a type no longer promotes. Other modules and templates may use them.

import type { NodeContext } from '../../analysis/analysis';
import { selectionOf } from '../../analysis/promotion/field-search';
import { lookupMember } from '../../semantics/members/lookup';
import { declaredType } from '../../semantics/types/declared-types';
import { isExported } from '../../semantics/types/types';
import type { TypeSpec } from '../../syntax/ast';
import type { Loss } from './request';
import type { Renaming } from './rewrite/spelling';

export function lossesOf(
  { embedded, name: newName }: Renaming,
  types: readonly NodeContext<TypeSpec>[],
  names: ReadonlySet<string>,
  forwarded: ReadonlySet<string>,
): Loss[] {
  const candidates = [...new Set([...names, embedded.name])]
    .filter((name) => isExported(name) && !forwarded.has(name))
    .sort();
  const losses = new Map<string, Loss>();
  for (const { checker, node } of types) {
    const members = candidates.filter((name) => {
      const selection = selectionOf(lookupMember(checker, declaredType(checker, node), name, undefined));
      if (!selection) return false;
      return (
        embedded.liesOn(checker, selection.path) ||
        (name !== newName && embedded.is(checker, selection.member))
      );
    });
    const pkg = checker.packageOf(node);
    const type = (pkg.identity === embedded.field.package.identity ? '' : `${pkg.name}.`) + node.name.name;
    if (members.length > 0) losses.set(`${pkg.identity} ${node.name.name}`, { type, members });
  }
  const isOwn = ({ type }: Loss): number => Number(type === embedded.holderName);
  return [...losses.values()].sort((a, b) => isOwn(b) - isOwn(a));
}
