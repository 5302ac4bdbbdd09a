// A selector goes through an embedded pointer or interface that is nil on every path to it.

import { remember } from '../../base/collections';
import type { Checker } from '../../semantics/checker';
import { canBeNil } from '../../semantics/lookup';
import { namesIn } from '../../semantics/scopes';
import type { Field } from '../../semantics/types';
import type { Block, Expr, FuncDecl, FuncLit, Ident, Node, Selector } from '../../syntax/ast';
import { docComment } from '../../syntax/comments';
import { rootOf, textOf, unparen, walk } from '../../syntax/walk';
import type { Finding, Rule } from '../diagnostics/rule';
import { placeOf } from '../place';
import { pathText } from '../wording';
import { calledName } from './callees';
import { embeddingAccess } from './embedding-access';
import { type Chain, chainFrom, fatalHops } from './flow/chains';
import { type FunctionFlow, flowOf } from './flow/function-flow';
import type { Step } from './flow/graph';
import { NilFields } from './flow/nil-flow';
import { functionAround } from './flow/variables';
import { isInTest } from './in-test';
import { perQuestion } from './per-question';
import { declarationsOf, lastStep } from './phrases';

interface Panic {
  readonly start: Expr;
  readonly chain: Chain;
  readonly hop: readonly Field[];
  readonly nilSince: Node;
}

const panicsByBody: (checker: Checker) => WeakMap<Block, Panic[]> = perQuestion(() => new WeakMap());

export const NIL_EMBEDDED: Rule = {
  code: 'nil-embedded',
  visit: {
    selector(selector, { checker, report }): void {
      const lookup = embeddingAccess(checker, selector)?.lookup;
      if (lookup?.kind !== 'found') return;
      const { path, member } = lookup.selection;
      const takesHop = [...path, member].some(
        (step) => step.kind === 'field' && step.embedded && canBeNil(checker, step),
      );
      const func = takesHop ? functionAround(selector) : undefined;
      if (!func?.body) return;
      const { body } = func;
      for (const panic of remember(panicsByBody(checker), body, () => panicsIn(checker, func, body)))
        if (panic.chain.selectors[panic.hop.length - 1] === selector) report(findingOf(panic));
    },
  },
};

function panicsIn(checker: Checker, func: FuncDecl | FuncLit, body: Block): Panic[] {
  const risks = suspectsIn(func, body).flatMap((start) => {
    const chain = chainFrom(checker, start);
    return chain ? fatalHops(checker, chain).map((hop) => ({ start, chain, hop })) : [];
  });
  const flow = risks.length > 0 && !expectsPanic(body) ? flowOf(checker, func) : undefined;
  if (!flow) return [];
  const fields = new NilFields(checker, func, flow);
  const panics = new Map<Step, Panic>();
  for (const risk of risks) {
    const [selector] = risk.chain.selectors;
    const step = selector && flow.stepOf.get(selector);
    const nilSince = step && !panics.has(step) && fields.nilSince(risk.start, risk.hop, risk.chain.expr);
    if (nilSince) panics.set(step, { ...risk, nilSince });
  }
  return firstOnEachPath(flow, panics);
}

/** The operands of selectors that are new values, or variables that the text gives a new value or a nil field. */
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

/** A test that speaks of recovering, or of a panic other than by raising one, provokes it on purpose. */
function expectsPanic(body: Block): boolean {
  if (!isInTest(body)) return false;
  const { content } = rootOf(body);
  const comment = content.kind === 'funcDecl' ? docComment(content) : '';
  return /[rR]ecover|Panic|panic(?!\()/.test(comment + textOf(content));
}

/** What follows a certain panic never runs. */
function firstOnEachPath({ entry }: FunctionFlow, panics: ReadonlyMap<Step, Panic>): Panic[] {
  const reached = new Set(panics.size > 0 ? [entry] : []);
  for (const step of reached) if (!panics.has(step)) for (const next of step.next) reached.add(next);
  return [...panics].filter(([step]) => reached.has(step)).map(([, panic]) => panic);
}

function shortText(start: Expr): string {
  if (start.kind === 'ident') return start.name;
  return start.kind === 'compositeLit' && start.type?.kind === 'ident' ? `${start.type.name}{…}` : '(…)';
}

function findingOf({ start, chain, hop, nilSince }: Panic): Finding {
  const selector = chain.selectors[hop.length];
  const name = shortText(start);
  const written = [...new Set(chain.selectors.slice(0, hop.length + 1))].map(({ member }) => member.name);
  const kind = hop.at(-1)?.type().kind === 'pointer' ? 'pointer' : 'interface';
  return {
    span: selector?.member ?? chain.expr,
    message: `${[name, ...written].join('.')} panics: it goes through the embedded ${kind} ${name}.${pathText(hop)}, which is nil here`,
    related: [
      ...declarationsOf(lastStep(hop), 'is embedded here'),
      { place: placeOf(nilSince), message: `${pathText(hop)} is nil from here on` },
    ],
  };
}
