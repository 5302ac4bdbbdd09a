// A selector goes through an embedded pointer or interface that is nil on every path to it.

import type { CfgNode } from '../../analysis/flow/cfg';
import { type Chain, chainFrom, fatalHops } from '../../analysis/flow/chains';
import { type FunctionFlow, flowOf } from '../../analysis/flow/function-flow';
import { NilFields } from '../../analysis/flow/nil-flow';
import { functionAround } from '../../analysis/flow/variables';
import { isInTest } from '../../analysis/in-test';
import { remember } from '../../base/collections';
import type { Checker } from '../../semantics/checker';
import { calledName } from '../../semantics/expressions/callees';
import { embeddingAccess } from '../../semantics/expressions/embedding-root';
import { canBeNil } from '../../semantics/members/lookup';
import { pathText } from '../../semantics/members/member-text';
import { lastStep } from '../../semantics/members/paths';
import { perChecker } from '../../semantics/per-checker';
import { namesIn } from '../../semantics/scopes';
import type { Field } from '../../semantics/types/types';
import type { Block, Expr, FuncDecl, FuncLit, Ident, Node, Selector } from '../../syntax/ast';
import { docComment } from '../../syntax/comments';
import { placeOf } from '../../syntax/place';
import { rootOf, textOf, unparen, walk } from '../../syntax/walk';
import { declarationsOf } from '../messages';
import type { Finding, Rule, RuleExplanation } from '../rule';

interface Panic {
  readonly start: Expr;
  readonly chain: Chain;
  readonly hop: readonly Field[];
  readonly nilSince: Node;
}

const panicsByBody: (checker: Checker) => WeakMap<Block, Panic[]> = perChecker(() => new WeakMap());

const EXPLANATION: RuleExplanation = {
  example: `package main

import "fmt"

type Options struct{ Port int }

type Listener struct {
	*Options
	Host string
}

func main() {
	defer func() { fmt.Println(recover()) }()
	listener := &Listener{Host: "localhost"}
	listener.Port = 8080
}
`,
  problem: ['`listener.Port` means `listener.Options.Port`:'],
  output: `runtime error: invalid memory address or nil pointer dereference
`,
  findings: [
    'main.go:15:11: listener.Port panics: it goes through the embedded pointer listener.Options, which is nil here (nil-embedded)',
  ],
  details: [
    'The rule follows the local variables of one function through its branches, loops and jumps. A',
    'field is known to be nil after `var v T`, `new(T)` or a literal that leaves it out, in a named',
    'result, after `v.F = nil`, and where `v.F == nil` holds. Only the first panic on a path is',
    'reported.',
    '',
    '**Silent** unless the field is nil on every path. So it is silent',
    '',
    '- after an assignment on some branch, or on an earlier turn of a loop;',
    "- once the variable's address is taken, a pointer method is called on it, its pointer is copied or",
    '  a closure captures it;',
    '- behind a guard: a look at the field, a boolean field beside it, or a call that is asked about',
    '  the struct;',
    "- on a pointer method of the nil field, unless the method's first statement reads its receiver;",
    '- where Go does not evaluate the selector (`unsafe.Sizeof`, the length of an array), and in',
    '  unreachable code;',
    '- in a test that recovers, or whose code or doc comment speaks of a panic, and in a function with',
    '  a syntax error.',
  ],
  cure: ['Set the field (`Options: &Options{}`), or embed the struct by value.'],
};

export const NIL_EMBEDDED: Rule = {
  code: 'nil-embedded',
  severity: 'warning',
  summary: 'A member is reached through an embedded pointer or interface that is nil.',
  explanation: EXPLANATION,
  visit: {
    selector(selector, { checker, report }): void {
      const lookup = embeddingAccess(checker, selector)?.lookup;
      if (lookup?.kind !== 'found') return;
      const { path, member } = lookup.selection;
      const takesHop = [...path, member].some(
        (cfgNode) => cfgNode.kind === 'field' && cfgNode.embedded && canBeNil(checker, cfgNode),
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
  const panics = new Map<CfgNode, Panic>();
  for (const risk of risks) {
    const [selector] = risk.chain.selectors;
    const cfgNode = selector && flow.cfgNodeOf.get(selector);
    const nilSince =
      cfgNode && !panics.has(cfgNode) && fields.nilSince(risk.start, risk.hop, risk.chain.expr);
    if (nilSince) panics.set(cfgNode, { ...risk, nilSince });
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
function firstOnEachPath({ entry }: FunctionFlow, panics: ReadonlyMap<CfgNode, Panic>): Panic[] {
  const reached = new Set(panics.size > 0 ? [entry] : []);
  for (const cfgNode of reached) if (!panics.has(cfgNode)) for (const next of cfgNode.next) reached.add(next);
  return [...panics].filter(([cfgNode]) => reached.has(cfgNode)).map(([, panic]) => panic);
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
