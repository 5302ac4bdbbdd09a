// Whether a package allocates an embedded pointer before it decodes into the struct.

import { withinLimits } from '../../base/limits';
import type { Checker } from '../../semantics/checker';
import { JSON_FORMAT } from '../../semantics/encoding/formats';
import { builtinOf } from '../../semantics/expressions/calls';
import { literalBase } from '../../semantics/expressions/composite-literals';
import { isSameMember } from '../../semantics/members/paths';
import { underlying } from '../../semantics/types/declared-types';
import { isType } from '../../semantics/types/type-expressions';
import type { Field } from '../../semantics/types/types';
import type { Expr, Node } from '../../syntax/ast';
import type { Declaration } from '../../syntax/declaration';
import { fileOf, rootOf, unparen, walk } from '../../syntax/walk';
import { initializerOf, variableOf } from '../flow/variables';
import { isInTest } from '../in-test';
import type { DeclaredStruct } from '../struct-types';
import { usesIn } from './evidence';
import { sourceOf, wordPattern } from './texts';

/** True where the struct is decoded into a value just made, or where nothing ever sets the pointer. */
export function mayBeNilWhenDecoded(checker: Checker, subject: DeclaredStruct, pointer: Field): boolean {
  const decodings = usesIn(checker, subject, JSON_FORMAT).filter(({ direction }) => direction === 'decode');
  if (decodings.some(({ operand }) => isFresh(checker, operand))) return true;
  // Tests build such structs to try their own reflection on.
  if (decodings.length === 0 && isInTest(subject.syntax)) return false;
  const holder = rootOf(pointer.declaration).declaration;
  const mentions = wordPattern([pointer.name, ...holder.names]);
  const maySet = (each: Declaration): boolean =>
    each.kind !== 'type' &&
    mentions.test(sourceOf(each)) &&
    (withinLimits(() => sets(checker, each.file.parse(each), pointer)) ?? true);
  return !pointer.package.files.some(
    ({ text, declarations }) => mentions.test(text) && declarations.some(maySet),
  );
}

/** A zero value, or a local variable that holds one and has not been mentioned since. */
function isFresh(checker: Checker, expression: Expr): boolean {
  const expr = unparen(expression);
  if (expr.kind === 'unary') return expr.operator === '&' && isFresh(checker, expr.operand);
  if (expr.kind === 'compositeLit') return expr.elements.length === 0;
  if (expr.kind === 'call')
    return builtinOf(checker, expr) === 'new' && expr.args.every((arg) => isType(checker, arg));
  const name = variableOf(checker, expr);
  if (!name?.parent || name.parent.parent?.kind === 'root') return false;
  if (wordPattern([name.name]).test(fileOf(expr).text.slice(name.end, expr.start))) return false;
  const value = initializerOf(name);
  return value
    ? isFresh(checker, value)
    : name.parent.kind === 'valueSpec' && name.parent.values.length === 0;
}

function sets(checker: Checker, root: Node, pointer: Field): boolean {
  const isNamed = (expr: Expr): boolean => {
    const name = expr.kind === 'selector' ? expr.member : expr;
    return name.kind === 'ident' && name.name === pointer.name;
  };
  let found = false;
  walk(root, (node) => {
    if (node.kind === 'keyValue') found ||= isNamed(node.key);
    if (node.kind === 'assign') found ||= node.left.some((left) => left.kind === 'selector' && isNamed(left));
    if (node.kind === 'compositeLit' && node.elements.length > 0 && node.elements[0]?.kind !== 'keyValue') {
      const struct = underlying(checker, literalBase(checker, node));
      found ||= struct.kind === 'struct' && struct.fields.some((field) => isSameMember(field, pointer));
    }
    return !found;
  });
  return found;
}
