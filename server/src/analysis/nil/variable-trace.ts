// Follows one variable whose value has a nil embedded field through the CFG of one function.

import { append, lazy, remember } from '../../base/collections';
import { encloses } from '../../base/span';
import type { Checker } from '../../semantics/checker';
import { startsWith } from '../../semantics/members/paths';
import type { Ident, Node } from '../../syntax/ast';
import { enclosing, unparen } from '../../syntax/walk';
import type { CfgNode } from '../flow/cfg';
import { chainFrom } from '../flow/chains';
import type { Flags } from '../flow/flags';
import { edgeByFlag } from '../flow/flags';
import type { FunctionFlow } from '../flow/function-flow';
import { controlledBy, reachable } from '../flow/reachability';
import { comparedWithNil, isAddressTaken, isAssignmentTarget } from '../flow/variables';
import type { Fate, NilHolder } from './fate';
import { isShared } from './fate';

export interface VariableTrace {
  readonly variable: Ident;
  readonly holder: NilHolder;
  readonly flow: FunctionFlow;
  /** Where the variable has the value. */
  readonly starts: readonly CfgNode[];
  /** The node that gives it the value, which a loop may pass again. */
  readonly definition?: CfgNode | undefined;
  /** The clause of a type switch, in which alone its variable has the value. */
  readonly clause?: Node | undefined;
  /** Counts a use that some path reaches with the nil, and not only one that all paths do. */
  readonly onAnyPath?: boolean | undefined;
  /** What the call that is followed passes for the function's other parameters. */
  readonly flags?: Flags;
}

/** The fate of each mention, as `fateOf` gives it, that the value reaches while the field is still nil. */
export function reachedMentions(
  checker: Checker,
  trace: VariableTrace,
  fateOf: (name: Ident) => Fate,
): Map<Ident, Fate> {
  const { variable, holder, flow, starts, definition, clause, flags } = trace;
  const mentions = new Map<CfgNode, Ident[]>();
  for (const { name, cfgNode } of flow.mentionsOf(variable))
    if (!clause || encloses(clause, name)) append(mentions, cfgNode, name);

  const fates = new Map<Ident, Fate>();
  const ends = new Set<CfgNode>();
  const setters = new Set<CfgNode>();
  const lenders = new Set<CfgNode>();
  const guarded = new Set<CfgNode>();
  const successors = (node: CfgNode): readonly CfgNode[] => {
    if (node === definition) return [];
    const names = mentions.get(node) ?? [];
    const edge =
      names.map((name) => edgeTaken(checker, node, name, holder)).find((each) => each !== undefined) ??
      (flags?.size ? edgeByFlag(checker, flow, node, flags) : undefined);
    for (const name of names) {
      const isOverwritten = node.writes.some(({ target }) => unparen(target) === name);
      const fate = isOverwritten ? {} : remember(fates, name, () => fateOf(name));
      if (fate.sets) setters.add(node);
      if (fate.isLent) lenders.add(node);
      const isLook = fate.inspects && !node.isCondition && !isDiscarded(node);
      if (isOverwritten || fate.sets || isLook || isSwitchTag(name)) ends.add(node);
    }
    if (ends.has(node)) return [];
    if (edge !== undefined) return node.next.slice(edge, edge + 1);
    // Another field, or a method's answer, may well say whether this one is set.
    // A decoder's error does not.
    const isAsked = names.some((name) => !fates.get(name)?.decoder);
    if (node.isCondition && isAsked) for (const each of controlledBy(node)) guarded.add(each);
    return node.next;
  };
  const reached = reachable(starts, successors);
  const after = (nodes: Iterable<CfgNode>): Set<CfgNode> =>
    reachable(
      [...nodes].flatMap(({ next }) => next),
      (node) => (node === definition ? [] : node.next),
    );
  const uncertain = after(trace.onAnyPath ? [] : ends);
  const afterLending = lazy(() => after(lenders));

  const result = new Map<Ident, Fate>();
  for (const node of reached) {
    const names = node === definition ? [] : (mentions.get(node) ?? []);
    // `v.Inner = wrap(v)` sets the field once its right side has run.
    const isSetHere = names.some((name) => fates.get(name)?.sets && assignsField(checker, name, holder));
    const isSetLater = lazy(
      () => isSetHere || (setters.size > 0 && [...after([node])].some((each) => setters.has(each))),
    );
    for (const name of names) {
      const fate = fates.get(name);
      if (!fate) continue;
      const isSetBeside = names.some((other) => other !== name && mayPrecede(other, name, fates.get(other)));
      const isNil = !uncertain.has(node) && !guarded.has(node) && !isSetBeside;
      const isOutrun = (fate.isDelayed || isShared(checker, holder) || isAddressTaken(name)) && isSetLater();
      const panic = isNil && !(fate.isDelayed && isOutrun) ? fate.panic : undefined;
      result.set(name, {
        ...fate,
        panic: panic && afterLending().has(node) ? { ...panic, mayBeOverwritten: true } : panic,
        escapes: isNil && !isOutrun ? fate.escapes : [],
        isDelayed: false,
      });
    }
  }
  return result;
}

/** Whether another mention in the same statement may set or test the field first. */
function mayPrecede(other: Ident, name: Ident, fate: Fate | undefined): boolean {
  return Boolean(fate?.sets || fate?.inspects) && other.start < name.start && !isWrittenThrough(other);
}

function assignsField(checker: Checker, name: Ident, { path }: NilHolder): boolean {
  const chain = chainFrom(checker, name);
  return chain !== undefined && isAssignmentTarget(chain.expr) && startsWith(path, chain.steps);
}

function isWrittenThrough(name: Ident): boolean {
  return enclosing(name, 'assign')?.left.some((target) => encloses(target, name)) ?? false;
}

/** The branch that a comparison of the value, or of its nil field, with nil takes. */
function edgeTaken(checker: Checker, node: CfgNode, name: Ident, { path }: NilHolder): number | undefined {
  const [condition] = node.isCondition ? node.reads : [];
  const tested = condition && comparedWithNil(checker, condition);
  if (!tested || !encloses(tested, name) || condition.kind !== 'binary') return undefined;
  const chain = chainFrom(checker, name);
  if (chain?.expr !== tested || !startsWith(path, chain.steps)) return undefined;
  const isNil = chain.steps.length === path.length;
  return isNil === (condition.operators[0] === '==') ? 0 : 1;
}

function isDiscarded({ reads: [first] }: CfgNode): boolean {
  return first?.parent?.kind === 'exprStmt' || first?.parent?.kind === 'goOrDefer';
}

function isSwitchTag(name: Ident): boolean {
  const tag = enclosing(name, 'switch')?.tag;
  return tag !== undefined && encloses(tag, name);
}
