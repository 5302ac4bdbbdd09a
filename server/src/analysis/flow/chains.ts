// A run of selectors, spelled out to its every field, and whether it needs what a pointer on the way points to.

import { withinLimits } from '../../base/limits';
import { encloses } from '../../base/span';
import type { Checker } from '../../semantics/checker';
import { builtinOf } from '../../semantics/expressions/calls';
import { containerOf, typeOf } from '../../semantics/expressions/expressions';
import { selectorAccess } from '../../semantics/expressions/selections';
import { canBeNil } from '../../semantics/members/lookup';
import type { Field, Member, Method } from '../../semantics/types/types';
import type { Expr, Node, Selector } from '../../syntax/ast';
import { rootOf, unparen, walk } from '../../syntax/walk';
import { consumerOf, variableOf } from './variables';

export interface Chain {
  /** The outermost selector, or the start itself. */
  readonly expr: Expr;
  /** Only the last can be a method. */
  readonly steps: readonly Member[];
  /** For each step, the selector that takes it. */
  readonly selectors: readonly Selector[];
}

/** Nothing where a member cannot be looked up. */
export function chainFrom(checker: Checker, start: Expr): Chain | undefined {
  const steps: Member[] = [];
  const selectors: Selector[] = [];
  let expr = start;
  for (let outer = consumerOf(expr); steps.at(-1)?.kind !== 'method'; outer = consumerOf(expr)) {
    if (outer?.kind === 'selector') {
      const lookup = selectorAccess(checker, outer)?.lookup;
      if (lookup?.kind !== 'found') return undefined;
      for (const step of [...lookup.selection.path, lookup.selection.member]) {
        steps.push(step);
        selectors.push(outer);
      }
    } else if (outer?.kind !== 'unary' || outer.operator !== '*') break;
    expr = outer;
  }
  return { expr, steps, selectors };
}

/** The paths to the embedded pointers and interfaces at which a chain would panic, were they nil. */
export function fatalHops(checker: Checker, { expr, steps }: Chain): Field[][] {
  const fields = steps.filter((step) => step.kind === 'field');
  const hops = fields.flatMap((field, index) => {
    const next = steps[index + 1];
    if (!next || !field.embedded || !canBeNil(checker, field)) return [];
    const mayTakeNil =
      next.kind === 'method' && next.pointerReceiver && !readsReceiverAtOnce(checker, next, expr);
    return mayTakeNil ? [] : [fields.slice(0, index + 1)];
  });
  return hops.length > 0 && isEvaluated(checker, expr) ? hops : [];
}

/** Whether `use` calls a method whose first statement selects a field of its receiver, whatever else holds. */
function readsReceiverAtOnce(checker: Checker, { declaration }: Method, use: Expr): boolean {
  const call = consumerOf(use);
  if (call?.kind !== 'call' || !encloses(call.callee, use) || declaration?.kind !== 'funcDecl') return false;
  const first = withinLimits(() => declaration.body)?.statements[0];
  const [receiver] = declaration.receiver?.names ?? [];
  if (!first || !receiver || rootOf(first).repaired) return false;
  const start = first.kind === 'if' ? (first.init ?? first.condition) : first;
  if (!['exprStmt', 'assign', 'return'].includes(start.kind) && start.parent !== first) return false;
  let reads = false;
  walk(start, (node) => {
    if (node.kind === 'selector' && variableOf(checker, node.operand) === receiver) {
      const lookup = selectorAccess(checker, node)?.lookup;
      reads ||=
        lookup?.kind === 'found' && lookup.selection.member.kind === 'field' && isEvaluated(checker, node);
    }
    return node.kind !== 'funcLit' && !isConditional(node);
  });
  return reads;
}

/** Whether a node is an operand of `&&` or `||` that may be skipped. */
function isConditional(node: Node): boolean {
  const { parent } = node;
  return (
    parent?.kind === 'binary' && /^(&&|\|\|)$/.test(parent.operators[0] ?? '') && parent.operands[0] !== node
  );
}

/** Go takes only the type of what `unsafe.Sizeof` measures, and of an array whose length alone is wanted. */
export function isEvaluated(checker: Checker, expr: Expr): boolean {
  const mayBeArray = (operand: Expr): boolean =>
    ['array', 'unknown'].includes(containerOf(checker, typeOf(checker, operand)).kind);
  for (let node: Node = expr; node.parent && node.kind !== 'block'; node = node.parent) {
    const outer: Node = node.parent;
    if (outer.kind === 'range' && outer.operand === node) {
      const value = outer.left[1] && unparen(outer.left[1]);
      if ((!value || (value.kind === 'ident' && value.name === '_')) && mayBeArray(outer.operand))
        return false;
    }
    const builtin = outer.kind === 'call' ? builtinOf(checker, outer) : undefined;
    if (outer.kind !== 'call' || !builtin) continue;
    if (/^unsafe\.\w+of$/.test(builtin) || (/^(len|cap)$/.test(builtin) && outer.args.some(mayBeArray)))
      return false;
  }
  return true;
}
