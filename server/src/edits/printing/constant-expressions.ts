// The constant expressions in types, which are the lengths of arrays.

import { remember } from '../../base/collections';
import type { TextEdit } from '../../base/text-edit';
import { applyEdits } from '../../base/text-edit';
import type { Checker } from '../../semantics/checker';
import { constantSource } from '../../semantics/expressions/variables';
import { entityOf } from '../../semantics/names';
import type { Expr } from '../../syntax/ast';
import { fileOf, textOf, walk } from '../../syntax/walk';
import { Refusal } from '../refusal';
import { isConstrained } from '../safety/other-builds';

/** The expression as it is written, with each name as `spell` gives it. Throws a `Refusal`. */
export function respelled(expr: Expr, spell: (name: Expr) => string): string {
  const edits: TextEdit[] = [];
  const text = textOf(expr);
  if (text.includes('\n')) throw new Refusal('the length of an array takes several lines');
  walk(expr, (node) => {
    if (
      node.kind === 'keyValue' ||
      node.kind === 'structType' ||
      node.kind === 'interfaceType' ||
      node.kind === 'funcType'
    )
      throw new Refusal('the length of an array cannot be written here');
    if (node.kind !== 'ident' && node.kind !== 'selector') return true;
    edits.push({ start: node.start - expr.start, end: node.end - expr.start, text: spell(node) });
    return false;
  });
  return applyEdits(text, edits);
}

/** Whether it is plain arithmetic on constants that every build shares. `^uint(0)` and `unsafe.Sizeof` are not. */
export function isPortableConstant(checker: Checker, expr: Expr): boolean {
  const known = new Map<Expr, boolean>();
  const isPortable = (part: Expr): boolean => {
    if (part.kind === 'basicLit') return true;
    if (part.kind === 'paren') return isPortable(part.operand);
    if (part.kind === 'unary') return part.operator !== '^' && isPortable(part.operand);
    if (part.kind === 'binary') return part.operands.every(isPortable);
    const entity = entityOf(checker, part);
    if (entity?.kind !== 'constant') return entity?.kind === 'predeclared' && entity.name === 'iota';
    const { value } = constantSource(entity.identifier, entity.spec);
    if (!value || isConstrained(fileOf(value))) return false;
    return remember(known, value, () => checker.nested(() => isPortable(value)));
  };
  return isPortable(expr);
}
