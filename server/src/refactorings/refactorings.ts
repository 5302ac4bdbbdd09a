import type { FileContext } from '../analysis/analysis';
import { type Span, touches } from '../base/span';
import type { Action } from '../edits/action';
import { attempt, attemptAsync, Refusal } from '../edits/refusal';
import { actionsInEveryBuild } from '../edits/safety/traced-builds';
import type { Checker } from '../semantics/checker';
import { selectorAccess } from '../semantics/expressions/selections';
import type { CompositeLit, Node, Selector } from '../syntax/ast';
import type { SourceFile } from '../syntax/source-file';
import { enclosing, nodeAt, unparen } from '../syntax/walk';
import { promotedKeys } from './literals/expand';
import { hasNestedLiteral, planFlattening } from './literals/flatten';
import { expandAction, flattenAction } from './literals/literal-rewrites';
import { forwardActions, settleClash } from './methods/forward-method';
import { selectorActions } from './selectors/selectors';

export interface RefactoringOptions {
  /** Leaves out the action for each method of an embedded field, for a client that has a picker for them. */
  readonly withoutForwarders?: boolean;
}

/** The rewrites that apply at a selection, whether or not anything is wrong there. */
export async function refactoringsAt(
  context: FileContext,
  span: Span,
  { withoutForwarders = false }: RefactoringOptions = {},
): Promise<Action[]> {
  const { file } = context;
  const actions = await attemptAsync(async () => {
    const node = nodeAt(file, span.start);
    if (!node) return [];
    const field = node.kind === 'fieldDecl' ? node : enclosing(node, 'fieldDecl');
    const selector = selectorAt(node, span);
    return [
      ...(await actionsInEveryBuild(context, (checker) => literalActions(checker, file, node))),
      ...(selector
        ? await actionsInEveryBuild(context, (checker) => selectorActions(checker, selector))
        : []),
      ...(selector ? await clashActions(context, selector) : []),
      ...(field && !withoutForwarders ? await forwardActions(context, field) : []),
    ];
  });
  return actions instanceof Refusal ? [] : actions;
}

function literalActions(checker: Checker, file: SourceFile, node: Node): Action[] {
  const literals = literalsAround(node);
  const flat = literals.find((literal) => promotedKeys(checker, literal).length > 0);
  const nested = literals.filter((literal) => hasNestedLiteral(checker, literal));
  // A cursor in a nested literal means the outermost one that can take its elements in.
  const takesIn = (outer: CompositeLit): boolean => {
    const plan = attempt(() => planFlattening(checker, file, outer));
    return !(plan instanceof Refusal) && plan.absorbed.some((literal) => literal === literals[0]);
  };
  const chosen = nested.slice(nested[0] === literals[0] ? 1 : 0).findLast(takesIn) ?? nested[0];
  return [
    ...(flat ? [expandAction(checker, flat)] : []),
    ...(chosen ? [flattenAction(checker, chosen)] : []),
  ];
}

/** The literal at the cursor, and then each in which the last is the value of a key. */
function literalsAround(node: Node): CompositeLit[] {
  const operand = node.kind === 'unary' ? unparen(node.operand) : node;
  const innermost = operand.kind === 'compositeLit' ? operand : enclosing(node, 'compositeLit', 'block');
  const literals: CompositeLit[] = [];
  for (let literal: Node | undefined = innermost; literal?.kind === 'compositeLit'; ) {
    literals.push(literal);
    let holder: Node | undefined = literal.parent;
    while (holder?.kind === 'paren' || holder?.kind === 'unary') holder = holder.parent;
    literal = holder?.kind === 'keyValue' ? holder.parent : undefined;
  }
  return literals;
}

/** The selector whose name is at the cursor, or which starts with the name there. */
function selectorAt(node: Node, { end }: Span): Selector | undefined {
  let selector = node.kind === 'selector' ? node : node.kind === 'ident' ? node.parent : undefined;
  while (selector?.parent?.kind === 'selector' && !touches(selector, end)) selector = selector.parent;
  return selector?.kind === 'selector' ? selector : undefined;
}

async function clashActions(context: FileContext, selector: Selector): Promise<Action[]> {
  const access = selectorAccess(context.checker, selector);
  return access?.lookup.kind === 'ambiguous'
    ? settleClash(context, access.receiver, selector.member.name)
    : [];
}
