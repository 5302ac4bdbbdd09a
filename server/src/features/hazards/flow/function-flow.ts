// A function's reachable steps, with the places where they mention each variable.

import { append, remember } from '../../../base/collections';
import { LIMITS, LimitExceeded } from '../../../base/limits';
import type { Checker } from '../../../semantics/checker';
import { namesIn } from '../../../semantics/scopes';
import type { FuncDecl, FuncLit, Ident, Node } from '../../../syntax/ast';
import { rootOf, walk } from '../../../syntax/walk';
import { perQuestion } from '../per-question';
import { evaluation, GraphBuilder, type Step } from './graph';
import { variableOf } from './variables';

export interface Mention {
  readonly name: Ident;
  readonly step: Step;
}

const flows: (checker: Checker) => WeakMap<Node, FunctionFlow> = perQuestion(() => new WeakMap());

/** Nothing for a function with a syntax error, which may do anything. */
export function flowOf(checker: Checker, func: FuncDecl | FuncLit): FunctionFlow | undefined {
  const { body } = func;
  if (!body || rootOf(body).repaired) return undefined;
  return remember(flows(checker), body, () => {
    const start = new GraphBuilder(checker).sequence(body.statements, evaluation([], []));
    const results = namesIn(func.type.results).map((target) => ({ target, value: 'zero' as const }));
    return new FunctionFlow(checker, evaluation([], [start], results));
  });
}

export class FunctionFlow {
  readonly predecessors: Map<Step, Step[]> = new Map();
  /** The step that evaluates each name and selector. One in a closure belongs to the step that makes the closure. */
  readonly stepOf: Map<Node, Step> = new Map();
  private readonly mentionsByName: Map<string, Mention[]> = new Map();
  private visits = 0;

  constructor(
    private readonly checker: Checker,
    readonly entry: Step,
  ) {
    this.predecessors.set(entry, []);
    for (const step of this.predecessors.keys()) {
      for (const next of step.next) append(this.predecessors, next, step);
      for (const expr of [...step.reads, ...step.writes.map(({ target }) => target)])
        walk(expr, (node) => this.note(node, step));
    }
  }

  mentionsOf(variable: Ident): Mention[] {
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

  private note(node: Node, step: Step): void {
    if (node.kind === 'selector') this.stepOf.set(node, step);
    if (node.kind !== 'ident' || (node.parent?.kind === 'selector' && node.parent.member === node)) return;
    this.stepOf.set(node, step);
    append(this.mentionsByName, node.name, { name: node, step });
  }
}
