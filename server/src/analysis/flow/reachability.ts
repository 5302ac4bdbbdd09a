// Which CFG nodes can follow which.

import type { CfgNode } from './cfg';

/** The starts and all that `successors` leads to from them, nearest first. */
export function reachable(
  starts: Iterable<CfgNode>,
  successors: (node: CfgNode) => readonly CfgNode[] = ({ next }): CfgNode[] => next,
): Set<CfgNode> {
  const reached = new Set(starts);
  for (const node of reached) for (const next of successors(node)) reached.add(next);
  return reached;
}

/** The nodes that only one outcome of a condition leads to. */
export function controlledBy(condition: CfgNode): CfgNode[] {
  const [yes = new Set<CfgNode>(), no = new Set<CfgNode>()] = condition.next.map((start) =>
    reachable([start], (node) => (node === condition ? [] : node.next)),
  );
  return [...yes, ...no].filter((node) => node !== condition && yes.has(node) !== no.has(node));
}
