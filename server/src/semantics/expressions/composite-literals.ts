import { lazy } from '../../base/collections';
import type { CompositeLit } from '../../syntax/ast';
import type { Checker } from '../checker';
import { integerValue } from '../constants';
import { resolveType } from '../types/type-expressions';
import { coreType } from '../types/type-sets';
import { invalid, type Type, unknown } from '../types/types';
import { typeOf } from './expressions';

/** The type of a literal's value. For `{}` in `[]*T{{}}` it is `*T`. */
export function typeOfLiteral(checker: Checker, literal: CompositeLit): Type {
  if (!literal.type) return elidedType(checker, literal);
  const type = resolveType(checker, literal.type);
  const isCounted = literal.type.kind === 'arrayType' && !literal.type.length;
  return isCounted && type.kind === 'array'
    ? { ...type, length: lazy(() => countElements(checker, literal)) }
    : type;
}

/** The type that a literal's elements fill. For `{}` in `[]*T{{}}` it is `T`. */
export function literalBase(checker: Checker, literal: CompositeLit): Type {
  const type = typeOf(checker, literal);
  const core = literal.type ? undefined : coreType(checker, type);
  return core?.kind === 'pointer' ? core.element : type;
}

function elidedType(checker: Checker, literal: CompositeLit): Type {
  const pair = literal.parent?.kind === 'keyValue' ? literal.parent : undefined;
  const outer = (pair ?? literal).parent;
  if (outer?.kind !== 'compositeLit') return unknown('a literal has no type');
  const container = coreType(checker, literalBase(checker, outer));
  if (container.kind === 'map') return pair?.key === literal ? container.key : container.element;
  if (container.kind === 'slice' || container.kind === 'array') return container.element;
  return invalid(container, 'a literal has no type');
}

function countElements(checker: Checker, { elements }: CompositeLit): bigint | undefined {
  let length = 0n;
  let next = 0n;
  for (const element of elements) {
    const index = element.kind === 'keyValue' ? integerValue(checker, element.key) : next;
    if (index === undefined || element.kind === 'badExpr') return undefined;
    next = index + 1n;
    if (next > length) length = next;
  }
  return length;
}
