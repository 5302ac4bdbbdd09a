// The selectors of one function that go through an embedded field which is nil on every path to them.

import { remember } from '../../base/collections';
import { withinLimits } from '../../base/limits';
import { encloses } from '../../base/span';
import type { Checker } from '../../semantics/checker';
import { calledFunction, calledName, calledPackage } from '../../semantics/expressions/callees';
import { builtinOf } from '../../semantics/expressions/calls';
import { typeOf } from '../../semantics/expressions/expressions';
import { perChecker } from '../../semantics/per-checker';
import { namesIn } from '../../semantics/scopes';
import type { Field } from '../../semantics/types/types';
import type { Block, Call, Expr, FuncDecl, FuncLit, Ident, Node, Selector } from '../../syntax/ast';
import { rootOf, someNode, unparen, walk } from '../../syntax/walk';
import type { CfgNode } from '../flow/cfg';
import type { Chain } from '../flow/chains';
import { chainFrom, fatalHops } from '../flow/chains';
import type { FunctionFlow } from '../flow/function-flow';
import { flowOf } from '../flow/function-flow';
import { NilFields } from '../flow/nil-flow';
import { functionAround, rootNameOf } from '../flow/variables';
import { isInTest } from '../in-test';

export interface CertainPanic {
  readonly start: Expr;
  readonly chain: Chain;
  readonly hop: readonly Field[];
  readonly nilSince: Node;
}

const panicsByBody: (checker: Checker) => WeakMap<Block, CertainPanic[]> = perChecker(() => new WeakMap());

export function certainPanicsAround(checker: Checker, node: Node): CertainPanic[] {
  const func = functionAround(node);
  const body = func?.body;
  return body ? remember(panicsByBody(checker), body, () => panicsIn(checker, func, body)) : [];
}

function panicsIn(checker: Checker, func: FuncDecl | FuncLit, body: Block): CertainPanic[] {
  const risks = suspectsIn(func, body).flatMap((start) => {
    const chain = chainFrom(checker, start);
    return chain ? fatalHops(checker, chain).map((hop) => ({ start, chain, hop })) : [];
  });
  const flow = risks.length > 0 && !expectsPanic(checker, func) ? flowOf(checker, func) : undefined;
  if (!flow) return [];
  const fields = new NilFields(checker, func, flow);
  const panics = new Map<CfgNode, CertainPanic>();
  for (const risk of risks) {
    const [selector] = risk.chain.selectors;
    const cfgNode = selector && flow.cfgNodeOf.get(selector);
    const nilSince =
      cfgNode && !panics.has(cfgNode) && fields.nilSince(risk.start, risk.hop, risk.chain.expr);
    if (nilSince) panics.set(cfgNode, { ...risk, nilSince });
  }
  return firstOnEachPath(flow, panics);
}

/** The operands of selectors that are new values, or variables that the function gives a new value or a nil field. */
function suspectsIn(func: FuncDecl | FuncLit, body: Block): Expr[] {
  const names = new Set(namesIn(func.type.results).map(({ name }) => name));
  const suspect = (expr: Expr): void => {
    const base = baseOf(expr);
    if (base.kind === 'ident') names.add(base.name);
  };
  const isSuspect = (expression: Expr): boolean => {
    const expr = withoutIndirection(expression);
    return (expr.kind === 'ident' && names.has(expr.name)) || mayMakeNil(expr);
  };
  const selectors: Selector[] = [];
  walk(body, (node) => {
    if (node.kind === 'selector') selectors.push(node);
    else if (node.kind === 'valueSpec') node.names.forEach(suspect);
    else if (node.kind === 'assign' && node.right.some(isSuspect)) node.left.forEach(suspect);
    else if (node.kind === 'binary' && node.operands.some(isNilWord))
      node.operands.filter((operand) => unparen(operand).kind === 'selector').forEach(suspect);
    return node.kind !== 'funcLit';
  });
  return selectors.map(({ operand }) => withoutIndirection(operand)).filter(isSuspect);
}

function withoutIndirection(expression: Expr): Expr {
  const expr = unparen(expression);
  return expr.kind === 'unary' && expr.operator === '*' ? withoutIndirection(expr.operand) : expr;
}

function baseOf(expression: Expr): Expr {
  const expr = withoutIndirection(expression);
  return expr.kind === 'selector' ? baseOf(expr.operand) : expr;
}

function isNilWord(expr: Expr): expr is Ident {
  return expr.kind === 'ident' && expr.name === 'nil';
}

function mayMakeNil(expression: Expr): boolean {
  const expr = unparen(expression);
  if (expr.kind === 'unary') return mayMakeNil(expr.operand);
  return (
    expr.kind === 'compositeLit' || (expr.kind === 'call' && calledName(expr) === 'new') || isNilWord(expr)
  );
}

/** A test provokes a panic on purpose where it, or a function that it hands the closure to, recovers. */
function expectsPanic(checker: Checker, func: FuncDecl | FuncLit): boolean {
  if (!isInTest(func)) return false;
  const calls: Call[] = [];
  walk(rootOf(func), (node) => {
    if (node.kind === 'call') calls.push(node);
  });
  const catches = (call: Call): boolean => {
    const isDeferred = call.parent?.kind === 'goOrDefer' && call.parent.keyword === 'defer';
    if (builtinOf(checker, call) === 'recover') return true;
    if (isDeferred && recovers(checker, calledFunction(checker, call))) return true;
    const isGiven = func.kind === 'funcLit' && call.args.some((argument) => mayHold(checker, argument, func));
    // What gets a closure may keep it and run it anywhere, as a matcher does. Only `testing` is known not to recover.
    return isGiven && calledPackage(checker, call) !== 'testing';
  };
  return calls.some(catches);
}

function mayHold(checker: Checker, argument: Expr, closure: FuncLit): boolean {
  const name = rootNameOf(argument);
  return (
    encloses(argument, closure) || (name !== undefined && typeOf(checker, argument).kind === 'signature')
  );
}

function recovers(checker: Checker, func: FuncDecl | undefined): boolean {
  const body = withinLimits(() => func?.body);
  return (
    body !== undefined &&
    someNode(body, (node) => node.kind === 'call' && builtinOf(checker, node) === 'recover')
  );
}

/** What follows a certain panic never runs. */
function firstOnEachPath(
  { entry }: FunctionFlow,
  panics: ReadonlyMap<CfgNode, CertainPanic>,
): CertainPanic[] {
  const reached = new Set(panics.size > 0 ? [entry] : []);
  for (const cfgNode of reached) if (!panics.has(cfgNode)) for (const next of cfgNode.next) reached.add(next);
  return [...panics].filter(([cfgNode]) => reached.has(cfgNode)).map(([, panic]) => panic);
}
