// A function's reachable CFG nodes, with the places where they mention each variable.

import { append, remember } from '../../base/collections';
import { LIMITS, LimitExceeded } from '../../base/limits';
import type { Checker } from '../../semantics/checker';
import { perChecker } from '../../semantics/per-checker';
import { namesIn } from '../../semantics/scopes';
import type { FuncDecl, FuncLit, Ident, Node } from '../../syntax/ast';
import { rootOf, walk } from '../../syntax/walk';
import { CfgBuilder, type CfgNode, evaluation } from './cfg';
import { variableOf } from './variables';

export interface VariableUse {
  readonly name: Ident;
  readonly cfgNode: CfgNode;
}

const flows: (checker: Checker) => WeakMap<Node, FunctionFlow> = perChecker(() => new WeakMap());

/** Nothing for a function with a syntax error, which may do anything. */
export function flowOf(checker: Checker, func: FuncDecl | FuncLit): FunctionFlow | undefined {
  const { body } = func;
  if (!body || rootOf(body).repaired) return undefined;
  return remember(flows(checker), body, () => {
    const start = new CfgBuilder(checker).sequence(body.statements, evaluation([], []));
    const results = namesIn(func.type.results).map((target) => ({ target, value: 'zero' as const }));
    return new FunctionFlow(checker, func, evaluation([], [start], results));
  });
}

export class FunctionFlow {
  readonly predecessors: Map<CfgNode, CfgNode[]> = new Map();
  /** The CFG node that evaluates each name and selector. One in a closure belongs to the CFG node that makes the closure. */
  readonly cfgNodeOf: Map<Node, CfgNode> = new Map();
  private readonly mentionsByName: Map<string, VariableUse[]> = new Map();
  private visits = 0;

  constructor(
    private readonly checker: Checker,
    readonly func: FuncDecl | FuncLit,
    readonly entry: CfgNode,
  ) {
    this.predecessors.set(entry, []);
    for (const cfgNode of this.predecessors.keys()) {
      for (const next of cfgNode.next) append(this.predecessors, next, cfgNode);
      for (const expr of [...cfgNode.reads, ...cfgNode.writes.map(({ target }) => target)])
        walk(expr, (node) => this.note(node, cfgNode));
    }
  }

  mentionsOf(variable: Ident): VariableUse[] {
    const namesakes = this.mentionsByName.get(variable.name) ?? [];
    this.spend(namesakes.length);
    return namesakes.filter(({ name }) => variableOf(this.checker, name) === variable);
  }

  /** Each variable is followed through the whole function, so the work can grow with the square of its length. */
  spend(visits = 1): void {
    this.visits += visits;
    if (this.visits > LIMITS.flowVisits)
      throw new LimitExceeded(`following its variables takes more than ${LIMITS.flowVisits} steps`);
  }

  private note(node: Node, cfgNode: CfgNode): void {
    if (node.kind === 'selector') this.cfgNodeOf.set(node, cfgNode);
    if (node.kind !== 'ident' || (node.parent?.kind === 'selector' && node.parent.member === node)) return;
    this.cfgNodeOf.set(node, cfgNode);
    append(this.mentionsByName, node.name, { name: node, cfgNode });
  }
}
