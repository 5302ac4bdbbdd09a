import type { Ident } from '../../syntax/ast';
import { enclosing } from '../../syntax/walk';
import type { Checker } from '../checker';
import { typeNameOf } from '../types/declared-types';
import { resolveType } from '../types/type-expressions';
import { dereference, type Member, type TypeName } from '../types/types';
import { ERROR } from '../types/universe';
import type { OwnMember } from './lookup';

/** The type declaration beneath which a member is written. An unnamed type outside any has none. */
export function ownerOf(checker: Checker, { declaration }: Member): TypeName | undefined {
  if (!declaration) return ERROR.symbol;
  if (declaration.kind === 'funcDecl') {
    const receiver = declaration.receiver && dereference(resolveType(checker, declaration.receiver.type));
    return receiver?.kind === 'named' ? receiver.symbol : undefined;
  }
  const spec = enclosing(declaration, 'typeSpec');
  return spec && typeNameOf(checker, spec);
}

/** Overlapping interfaces give a method several owners. */
export function ownersOf(checker: Checker, { listings }: OwnMember): TypeName[] {
  return [...new Set(listings.map((member) => ownerOf(checker, member)))].filter(
    (owner) => owner !== undefined,
  );
}

/** A member's name where it is declared. The method of `error` has no such place. */
export function identifierOf(member: Member): Ident | undefined {
  return member.kind === 'field' ? member.identifier : member.declaration?.name;
}
