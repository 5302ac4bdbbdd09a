// What each mention of a variable does to the knowledge that one of its fields is nil.

import type { Checker } from '../../semantics/checker';
import { typeOf } from '../../semantics/expressions/expressions';
import { isNil } from '../../semantics/expressions/variables';
import { startsWith } from '../../semantics/members/paths';
import { underlying } from '../../semantics/types/declared-types';
import type { Field } from '../../semantics/types/types';
import type { Expr, Ident } from '../../syntax/ast';
import { unparen } from '../../syntax/walk';
import type { CfgNode, Write } from './cfg';
import { type Chain, chainFrom, fatalHops } from './chains';
import { isHeldByValue } from './nil-values';
import { consumerOf, functionAround, isAddressTaken } from './variables';

/** What other code can change: nothing, the memory that the variable points to, or the variable as well. */
export const PRIVATE = 0;
export const SHARED = 1;
export const CAPTURED = 2;

/** What one mention of the variable does. */
export type Effect =
  | { readonly kind: 'write'; readonly write: Write; readonly depth: number }
  /** A comparison with nil that a branch depends on. `edge` is the branch on which it is nil. */
  | { readonly kind: 'test'; readonly edge: number; readonly at: Expr }
  /** The field may be set from now on, or the code has looked at it and may act on what it saw. */
  | { readonly kind: 'mayChange'; readonly exposure: number };

export function effectOf(
  checker: Checker,
  variable: Ident,
  path: readonly Field[],
  name: Ident,
  cfgNode: CfgNode,
): Effect | undefined {
  const chain = functionAround(name) === functionAround(variable) ? chainFrom(checker, name) : undefined;
  if (!chain) return { kind: 'mayChange', exposure: CAPTURED };
  const fields = chain.steps.filter((each) => each.kind === 'field');
  const isBehind = chain.steps.length > path.length && startsWith(fields, path);
  if (isBehind)
    return mayBeGuard(checker, chain, path) ? { kind: 'mayChange', exposure: PRIVATE } : undefined;
  if (!startsWith(path, fields)) {
    // A flag beside the field may well say whether it is set.
    const type = underlying(checker, typeOf(checker, chain.expr));
    const isFlag = cfgNode.isCondition && type.kind === 'basic' && type.name === 'bool';
    return isFlag ? { kind: 'mayChange', exposure: PRIVATE } : undefined;
  }
  const write = cfgNode.writes.find(({ target }) => unparen(target) === chain.expr);
  if (write) return { kind: 'write', write, depth: fields.length };
  if (isAddressTaken(chain.expr)) return { kind: 'mayChange', exposure: CAPTURED };
  return fields.length === path.length
    ? effectOfLook(checker, chain, cfgNode)
    : effectOfCopy(checker, chain, path.slice(fields.length));
}

/** The field itself is read. */
function effectOfLook(checker: Checker, { expr }: Chain, cfgNode: CfgNode): Effect {
  const test = consumerOf(expr);
  const isTest =
    cfgNode.isCondition && test?.kind === 'binary' && test === cfgNode.reads[0] && test.operands.length === 2;
  if (!isTest || !test.operands.some((operand) => isNil(checker, operand)))
    return { kind: 'mayChange', exposure: PRIVATE };
  return { kind: 'test', edge: test.operators[0] === '==' ? 0 : 1, at: test };
}

/** A struct on the way to the field, or a pointer to one, is read or is the receiver of a method. */
function effectOfCopy(checker: Checker, { expr, steps }: Chain, rest: readonly Field[]): Effect | undefined {
  const last = steps.at(-1);
  if (last?.kind === 'method' && last.pointerReceiver) return { kind: 'mayChange', exposure: CAPTURED };
  const consumer = consumerOf(expr);
  if (consumer?.kind === 'binary' && consumer.operands.some((operand) => isNil(checker, operand)))
    return undefined;
  const isStruct = last?.kind === 'method' || underlying(checker, typeOf(checker, expr)).kind === 'struct';
  if (!isStruct || !isHeldByValue(checker, rest)) return { kind: 'mayChange', exposure: SHARED };
  // A call that answers a request about the copy may be a guard.
  const isAsked =
    consumer?.kind === 'binary' || (consumer?.kind === 'call' && consumer.parent?.kind !== 'exprStmt');
  return isAsked ? { kind: 'mayChange', exposure: PRIVATE } : undefined;
}

/** A pointer method that takes nil, as `IsSet` may, can be a guard. */
function mayBeGuard(checker: Checker, chain: Chain, path: readonly Field[]): boolean {
  const isAsked =
    chain.steps.at(-1)?.kind === 'method' && consumerOf(chain.expr)?.parent?.kind !== 'exprStmt';
  return isAsked && !fatalHops(checker, chain).some(({ length }) => length === path.length);
}
