// Whether the code allocates an embedded pointer before it decodes into the struct.

import { withinLimits } from '../../base/limits';
import type { Checker } from '../../semantics/checker';
import { builtinOf } from '../../semantics/expressions/calls';
import { literalBase } from '../../semantics/expressions/composite-literals';
import { isSameMember } from '../../semantics/members/paths';
import { underlying } from '../../semantics/types/declared-types';
import { isType } from '../../semantics/types/type-expressions';
import type { Field } from '../../semantics/types/types';
import type { Expr, Ident, Node } from '../../syntax/ast';
import { rootOf, specOf, unparen, walk } from '../../syntax/walk';
import type { FileContext, NodeContext } from '../analysis';
import { initializerOf, isAssigned, variableOf } from '../flow/variables';
import { isInTest } from '../in-test';
import { isMemberOrKey } from '../index/identifiers';
import { identifiersNamed, referencesTo } from '../index/references';
import type { Evidence } from './evidence';

/** True where the struct is decoded into a value just made, or where nothing ever sets the pointer. */
export async function mayBeNilWhenDecoded(
  evidence: Evidence,
  format: string,
  pointer: Field,
): Promise<boolean> {
  const decodings = (await evidence.uses()).filter(
    ({ encoder, direction, isInlined }) => encoder.format === format && direction === 'decode' && !isInlined,
  );
  // A use's origin is an expression.
  if (decodings.some(({ origin }) => isFresh(origin.checker, origin.node as Expr))) return true;
  // Tests build such structs to try their own reflection on.
  if (decodings.length === 0 && isInTest(evidence.subject.syntax)) return false;
  return !(await isEverSet(evidence.context, pointer));
}

/** A zero value, or a local variable that holds one and has not been used since. */
function isFresh(checker: Checker, expression: Expr): boolean {
  const expr = unparen(expression);
  if (expr.kind === 'unary') return expr.operator === '&' && isFresh(checker, expr.operand);
  if (expr.kind === 'compositeLit') return expr.elements.length === 0;
  if (expr.kind === 'call')
    return builtinOf(checker, expr) === 'new' && expr.args.every((arg) => isType(checker, arg));
  const name = variableOf(checker, expr);
  if (!name?.parent || name.parent.parent?.kind === 'root' || isUsedBefore(checker, name, expr)) return false;
  const value = initializerOf(name);
  return value
    ? isFresh(checker, value)
    : name.parent.kind === 'valueSpec' && name.parent.values.length === 0;
}

function isUsedBefore(checker: Checker, variable: Ident, use: Expr): boolean {
  let isUsed = false;
  walk(rootOf(use), (node) => {
    if (isUsed || node.end <= variable.end || node.start >= use.start) return false;
    isUsed = node.kind === 'ident' && node.name === variable.name && variableOf(checker, node) === variable;
    return true;
  });
  return isUsed;
}

/** By name, or in a literal without keys. */
async function isEverSet(context: FileContext, pointer: Field): Promise<boolean> {
  const isSet = ({ node }: NodeContext<Ident>): boolean =>
    node.parent?.kind === 'keyValue'
      ? node.parent.key === node
      : node.parent?.kind === 'selector' && isAssigned(node.parent);
  const skipsTests = !isInTest(pointer.identifier);
  const search = { skipsTests, prefilter: isMemberOrKey };
  if ((await identifiersNamed(context, pointer.name, pointer.package, search)).some(isSet)) return true;
  const holder = pointer.declaration.parent;
  const spec = holder && specOf(holder);
  const places = spec
    ? await referencesTo(context, spec, { skipsTests })
    : [{ ...context, node: pointer.declaration }];
  return places.some(
    ({ checker, node }) => withinLimits(() => hasUnkeyedLiteral(checker, rootOf(node), pointer)) ?? true,
  );
}

function hasUnkeyedLiteral(checker: Checker, root: Node, pointer: Field): boolean {
  let found = false;
  walk(root, (node) => {
    if (node.kind === 'compositeLit' && node.elements.length > 0 && node.elements[0]?.kind !== 'keyValue') {
      const struct = underlying(checker, literalBase(checker, node));
      found ||= struct.kind === 'struct' && struct.fields.some((field) => isSameMember(field, pointer));
    }
    return !found;
  });
  return found;
}
