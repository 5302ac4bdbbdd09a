// Follows one embedded pointer or interface of one variable through a function.

import { append } from '../../../base/collections';
import type { Checker } from '../../../semantics/checker';
import { underlying } from '../../../semantics/declared-types';
import { typeOf } from '../../../semantics/expressions';
import type { Field } from '../../../semantics/types';
import { isNil, typeOfVariable } from '../../../semantics/variables';
import type { Expr, Ident, Node } from '../../../syntax/ast';
import { unparen, walk } from '../../../syntax/walk';
import { startsWith } from '../phrases';
import { type Chain, chainFrom, fatalHops } from './chains';
import type { FunctionFlow } from './function-flow';
import type { Step, Write } from './graph';
import { isHeldByValue, leavesNil } from './nil-values';
import { consumerOf, contains, functionAround, isAddressTaken } from './variables';

/** What other code can change: nothing, the memory that the variable points to, or the variable as well. */
const PRIVATE = 0;
const SHARED = 1;
const CAPTURED = 2;

interface State {
  /** Where the field was last seen to be nil. Absent unless it is nil on every path. */
  readonly nilSince: Node | undefined;
  readonly exposure: number;
}

/** What one mention of the variable does. */
type Effect =
  | { readonly kind: 'write'; readonly write: Write; readonly depth: number }
  /** A comparison with nil that a branch depends on. `edge` is the branch on which it is nil. */
  | { readonly kind: 'test'; readonly edge: number; readonly at: Expr }
  /** The field may be set from now on, or the code has looked at it and may act on what it saw. */
  | { readonly kind: 'doubt'; readonly exposure: number };

export class NilFlow {
  private readonly effects: Map<Step, Effect[]> = new Map();
  private readonly states: Map<Step, State> = new Map();
  private readonly isHeldByValue: boolean;

  constructor(
    private readonly checker: Checker,
    private readonly flow: FunctionFlow,
    private readonly variable: Ident,
    private readonly path: readonly Field[],
  ) {
    const { kind } = underlying(checker, typeOfVariable(checker, variable, undefined));
    this.isHeldByValue = kind === 'struct' && isHeldByValue(checker, path);
    for (const { name, step } of flow.mentionsOf(variable)) {
      const effect = this.effectOf(name, step);
      if (effect) append(this.effects, step, effect);
    }
    this.solve();
  }

  /** The place that makes the field nil at `use`, if it is nil there on every path. */
  nilSince(use: Expr, step: Step): Node | undefined {
    const state = this.states.get(step);
    if (!state || this.effects.get(step)?.some(({ kind }) => kind === 'doubt')) return undefined;
    // A call runs after its operands, but any other may run before them.
    const mayChange = state.exposure > PRIVATE && handovers(step).some((node) => !contains(node, use));
    return mayChange ? undefined : state.nilSince;
  }

  private solve(): void {
    const pending = [this.flow.entry];
    this.states.set(this.flow.entry, {
      nilSince: undefined,
      exposure: this.isHeldByValue ? PRIVATE : SHARED,
    });
    for (let step = pending.pop(); step; step = pending.pop()) {
      this.flow.spend();
      const state = this.after(step);
      const test = this.effects.get(step)?.find((effect) => effect.kind === 'test');
      for (const [edge, next] of step.next.entries()) {
        const known = this.states.get(next);
        const nilSince = test ? (test.edge === edge ? test.at : undefined) : state.nilSince;
        const joined = {
          nilSince: known ? nilSince && known.nilSince : nilSince,
          exposure: Math.max(state.exposure, known?.exposure ?? PRIVATE),
        };
        if (known && known.nilSince === joined.nilSince && known.exposure === joined.exposure) continue;
        this.states.set(next, joined);
        pending.push(next);
      }
    }
  }

  private after(step: Step): State {
    let { nilSince, exposure } = this.states.get(step) ?? { nilSince: undefined, exposure: CAPTURED };
    const effects = this.effects.get(step) ?? [];
    if (nilSince && exposure > PRIVATE && (step.yields || step.writes.length + handovers(step).length > 0))
      nilSince = undefined;
    for (const effect of effects) {
      if (effect.kind === 'doubt') [nilSince, exposure] = [undefined, Math.max(exposure, effect.exposure)];
    }
    const writes = effects.filter((effect) => effect.kind === 'write');
    for (const { write, depth } of writes) {
      const target = unparen(write.target);
      const isNew = this.writesNil(write, depth);
      if (target === this.variable || (target.kind === 'ident' && exposure === SHARED)) exposure = PRIVATE;
      // Of several writes, one may go through what another replaces, or through an alias.
      const isAlone = writes.length === 1 && (exposure === PRIVATE || step.writes.length === 1);
      if (!isNew && !this.isHeldByValue) exposure = Math.max(exposure, SHARED);
      nilSince = isNew && isAlone ? target : undefined;
    }
    return { nilSince, exposure };
  }

  private writesNil({ value }: Write, depth: number): boolean {
    if (value === 'zero') return this.isHeldByValue;
    return value !== undefined && leavesNil(this.checker, value, this.path.slice(depth));
  }

  private effectOf(name: Ident, step: Step): Effect | undefined {
    const { checker, path } = this;
    const chain =
      functionAround(name) === functionAround(this.variable) ? chainFrom(checker, name) : undefined;
    if (!chain) return { kind: 'doubt', exposure: CAPTURED };
    const fields = chain.steps.filter((each) => each.kind === 'field');
    const isBehind = chain.steps.length > path.length && startsWith(fields, path);
    if (isBehind) return mayBeGuard(checker, chain, path) ? { kind: 'doubt', exposure: PRIVATE } : undefined;
    if (!startsWith(path, fields)) {
      // A flag beside the field may well say whether it is set.
      const type = underlying(checker, typeOf(checker, chain.expr));
      const isFlag = step.isCondition && type.kind === 'basic' && type.name === 'bool';
      return isFlag ? { kind: 'doubt', exposure: PRIVATE } : undefined;
    }
    const write = step.writes.find(({ target }) => unparen(target) === chain.expr);
    if (write) return { kind: 'write', write, depth: fields.length };
    if (isAddressTaken(chain.expr)) return { kind: 'doubt', exposure: CAPTURED };
    return fields.length === path.length
      ? this.effectOfLook(chain, step)
      : this.effectOfCopy(chain, fields.length);
  }

  /** The field itself is read. */
  private effectOfLook({ expr }: Chain, step: Step): Effect {
    const test = consumerOf(expr);
    const isTest =
      step.isCondition && test?.kind === 'binary' && test === step.reads[0] && test.operands.length === 2;
    if (!isTest || !test.operands.some((operand) => isNil(this.checker, operand)))
      return { kind: 'doubt', exposure: PRIVATE };
    return { kind: 'test', edge: test.operators[0] === '==' ? 0 : 1, at: test };
  }

  /** A struct on the way to the field, or a pointer to one, is read or is the receiver of a method. */
  private effectOfCopy({ expr, steps }: Chain, depth: number): Effect | undefined {
    const { checker } = this;
    const last = steps.at(-1);
    if (last?.kind === 'method' && last.pointerReceiver) return { kind: 'doubt', exposure: CAPTURED };
    const consumer = consumerOf(expr);
    if (consumer?.kind === 'binary' && consumer.operands.some((operand) => isNil(checker, operand)))
      return undefined;
    const isStruct = last?.kind === 'method' || underlying(checker, typeOf(checker, expr)).kind === 'struct';
    if (!isStruct || !isHeldByValue(checker, this.path.slice(depth)))
      return { kind: 'doubt', exposure: SHARED };
    // A call that answers a question about the copy may be a guard.
    const isAsked =
      consumer?.kind === 'binary' || (consumer?.kind === 'call' && consumer.parent?.kind !== 'exprStmt');
    return isAsked ? { kind: 'doubt', exposure: PRIVATE } : undefined;
  }
}

/** A pointer method that takes nil, as `IsSet` may, can be a guard. */
function mayBeGuard(checker: Checker, chain: Chain, path: readonly Field[]): boolean {
  const isAsked =
    chain.steps.at(-1)?.kind === 'method' && consumerOf(chain.expr)?.parent?.kind !== 'exprStmt';
  return isAsked && !fatalHops(checker, chain).some(({ length }) => length === path.length);
}

/** The calls and receives of a step, at which other code may run. */
function handovers({ reads, writes }: Step): Node[] {
  const found: Node[] = [];
  for (const expr of [...reads, ...writes.map(({ target }) => target)]) {
    walk(expr, (node) => {
      if (node.kind === 'call' || (node.kind === 'unary' && node.operator === '<-')) found.push(node);
      return node.kind !== 'funcLit';
    });
  }
  return found;
}
