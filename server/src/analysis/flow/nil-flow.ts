// Follows one embedded pointer or interface of one variable through a function.

import { append } from '../../base/collections';
import { encloses } from '../../base/span';
import type { Checker } from '../../semantics/checker';
import { typeOfVariable } from '../../semantics/expressions/variables';
import { pathText } from '../../semantics/members/member-text';
import { underlying } from '../../semantics/types/declared-types';
import type { Field } from '../../semantics/types/types';
import type { Expr, FuncDecl, FuncLit, Ident, Node } from '../../syntax/ast';
import { unparen, walk } from '../../syntax/walk';
import type { CfgNode, Write } from './cfg';
import type { FunctionFlow } from './function-flow';
import { CAPTURED, type Effect, effectOf, PRIVATE, SHARED } from './nil-effects';
import { isHeldByValue, leavesNil, type NilOracle } from './nil-values';
import { functionAround, variableOf } from './variables';

interface State {
  /** Where the field was last seen to be nil. Absent unless it is nil on every path. */
  readonly nilSince: Node | undefined;
  readonly exposure: number;
}

/** Answers for all the variables of one function, following each path of each at most once. */
export class NilFields {
  private readonly followed: Map<string, NilFlow | null> = new Map();

  constructor(
    private readonly checker: Checker,
    private readonly func: FuncDecl | FuncLit,
    private readonly flow: FunctionFlow,
  ) {}

  /** The place that makes `start` hold nil at the end of `path`, if it does so at `use` on every path. */
  nilSince(start: Expr, path: readonly Field[], use: Expr = start): Node | undefined {
    const holdsNil: NilOracle = (name, rest) => this.nilSince(name, rest) !== undefined;
    if (start.kind !== 'ident') return leavesNil(this.checker, start, path, holdsNil) ? start : undefined;
    const [variable, cfgNode] = [variableOf(this.checker, start), this.flow.cfgNodeOf.get(start)];
    // The variable of a type switch has another type in each clause.
    if (
      !variable ||
      !cfgNode ||
      functionAround(variable) !== this.func ||
      variable.parent?.kind === 'typeSwitch'
    )
      return undefined;
    const key = `${variable.start} ${pathText(path)}`;
    if (!this.followed.has(key)) {
      // Variables that are copied from each other meet this, and prove nothing.
      this.followed.set(key, null);
      this.followed.set(
        key,
        this.checker.nested(() => new NilFlow(this.checker, this.flow, variable, path, holdsNil)),
      );
    }
    return this.followed.get(key)?.nilSince(use, cfgNode);
  }
}

class NilFlow {
  private readonly effects: Map<CfgNode, Effect[]> = new Map();
  private readonly states: Map<CfgNode, State> = new Map();
  private readonly isHeldByValue: boolean;

  constructor(
    private readonly checker: Checker,
    private readonly flow: FunctionFlow,
    private readonly variable: Ident,
    private readonly path: readonly Field[],
    private readonly holdsNil: NilOracle,
  ) {
    const { kind } = underlying(checker, typeOfVariable(checker, variable, undefined));
    this.isHeldByValue = kind === 'struct' && isHeldByValue(checker, path);
    for (const { name, cfgNode } of flow.mentionsOf(variable)) {
      const effect = effectOf(checker, variable, path, name, cfgNode);
      if (effect) append(this.effects, cfgNode, effect);
    }
    this.solve();
  }

  /** The place that makes the field nil at `use`, if it is nil there on every path. */
  nilSince(use: Expr, cfgNode: CfgNode): Node | undefined {
    const state = this.states.get(cfgNode);
    if (!state || this.effects.get(cfgNode)?.some(({ kind }) => kind === 'mayChange')) return undefined;
    // A call runs after its operands, but any other may run before them.
    const mayChange =
      state.exposure > PRIVATE && callsAndReceives(cfgNode).some((node) => !encloses(node, use));
    return mayChange ? undefined : state.nilSince;
  }

  private solve(): void {
    const pending = [this.flow.entry];
    this.states.set(this.flow.entry, {
      nilSince: undefined,
      exposure: this.isHeldByValue ? PRIVATE : SHARED,
    });
    for (let cfgNode = pending.pop(); cfgNode; cfgNode = pending.pop()) {
      this.flow.spend();
      const state = this.after(cfgNode);
      const test = this.effects.get(cfgNode)?.find((effect) => effect.kind === 'test');
      for (const [edge, next] of cfgNode.next.entries()) {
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

  private after(cfgNode: CfgNode): State {
    let { nilSince, exposure } = this.states.get(cfgNode) ?? { nilSince: undefined, exposure: CAPTURED };
    const effects = this.effects.get(cfgNode) ?? [];
    if (
      nilSince &&
      exposure > PRIVATE &&
      (cfgNode.yields || cfgNode.writes.length + callsAndReceives(cfgNode).length > 0)
    )
      nilSince = undefined;
    for (const effect of effects) {
      if (effect.kind === 'mayChange')
        [nilSince, exposure] = [undefined, Math.max(exposure, effect.exposure)];
    }
    const writes = effects.filter((effect) => effect.kind === 'write');
    for (const { write, depth } of writes) {
      const target = unparen(write.target);
      const isNew = this.writesNil(write, depth);
      if (target === this.variable || (target.kind === 'ident' && exposure === SHARED)) exposure = PRIVATE;
      // Of several writes, one may go through what another replaces, or through an alias.
      const isAlone = writes.length === 1 && (exposure === PRIVATE || cfgNode.writes.length === 1);
      if (!isNew && !this.isHeldByValue) exposure = Math.max(exposure, SHARED);
      nilSince = isNew && isAlone ? target : undefined;
    }
    return { nilSince, exposure };
  }

  private writesNil({ value }: Write, depth: number): boolean {
    if (value === 'zero') return this.isHeldByValue;
    return value !== undefined && leavesNil(this.checker, value, this.path.slice(depth), this.holdsNil);
  }
}

/** The calls and receives of a CFG node, at which other code may run. */
function callsAndReceives({ reads, writes }: CfgNode): Node[] {
  const found: Node[] = [];
  for (const expr of [...reads, ...writes.map(({ target }) => target)]) {
    walk(expr, (node) => {
      if (node.kind === 'call' || (node.kind === 'unary' && node.operator === '<-')) found.push(node);
      return node.kind !== 'funcLit';
    });
  }
  return found;
}
