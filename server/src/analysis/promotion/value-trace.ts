// Whether every use of an interface value is in plain sight, so that what is not found there does not happen.

import { LimitExceeded, refusalOr } from '../../base/limits';
import type { Checker } from '../../semantics/checker';
import { calledFunction } from '../../semantics/expressions/callees';
import { accessAt } from '../../semantics/expressions/selections';
import { entityOf } from '../../semantics/names';
import { namesIn } from '../../semantics/scopes';
import type { SymbolId } from '../../semantics/symbol-id';
import { symbolIdOf } from '../../semantics/symbol-id';
import { isType, resolveType } from '../../semantics/types/type-expressions';
import type { Call, Expr, Ident, Node, TypeAssertion, TypeSwitch } from '../../syntax/ast';
import { enclosing, unparen, walk } from '../../syntax/walk';
import { requiredMethods } from './conversions';

/** Calls through which a value is followed before it counts as escaped. */
const DEEPEST_CALL = 6;

/** What becomes of an interface value, as far as variables and parameters carry it. */
export interface ValueTrace {
  /** The assertions and type switches of which it is the operand. */
  readonly assertions: (TypeAssertion | TypeSwitch)[];
  /** The functions at which the trace was told to stop, with the argument's index. */
  readonly sinks: { readonly call: Call; readonly callee: SymbolId; readonly index: number }[];
  /** The expressions at which it goes out of sight: it is stored, returned, or passed to an unknown function. */
  readonly exits: Node[];
}

export function traceValue(checker: Checker, value: Expr, isSink: (callee: SymbolId) => boolean): ValueTrace {
  const trace: ValueTrace = { assertions: [], sinks: [], exits: [] };
  const seen = new Set<Ident>();

  const followVariable = (variable: Ident | undefined, source: Expr, depth: number): void => {
    if (variable?.name === '_' || (variable && seen.has(variable))) return;
    const func = variable && enclosing(variable, 'funcDecl', 'funcLit');
    if (!variable || !func?.body || depth > DEEPEST_CALL || namesIn(func.type.results).includes(variable)) {
      trace.exits.push(variable ?? source);
      return;
    }
    seen.add(variable);
    walk(func.body, (node) => {
      if (
        node.kind === 'ident' &&
        node !== variable &&
        node.name === variable.name &&
        isUseOf(node, variable)
      )
        follow(node, depth);
    });
  };
  const isUseOf = (name: Ident, variable: Ident): boolean =>
    !accessAt(checker, name) && variableNamed(name) === variable;
  const variableNamed = (expr: Expr | undefined): Ident | undefined => {
    const entity = expr?.kind === 'ident' ? entityOf(checker, expr) : undefined;
    if (expr?.kind === 'ident' && expr.name === '_') return expr;
    return entity?.kind === 'variable' ? entity.identifier : undefined;
  };

  const followCall = (call: Call, argument: Expr, depth: number): void => {
    if (isType(checker, call.callee)) {
      follow(call, depth);
      return;
    }
    const index = call.args.indexOf(argument);
    const func = calledFunction(checker, call);
    const callee = func && symbolIdOf(checker, func);
    if (callee && isSink(callee)) trace.sinks.push({ call, callee, index });
    else if (func && !func.type.params.some(({ variadic }) => variadic) && !isMethodExpression(checker, call))
      followVariable(namesIn(func.type.params)[index], argument, depth + 1);
    else trace.exits.push(func ?? argument);
  };

  const follow = (expr: Expr, depth: number): void => {
    const { parent } = expr;
    switch (parent?.kind) {
      case 'selector':
      case 'binary':
      case 'exprStmt':
      case 'switch':
      case 'caseClause':
        return;
      case 'paren':
        follow(parent, depth);
        return;
      case 'call':
        followCall(parent, expr, depth);
        return;
      case 'valueSpec':
        followVariable(parent.names[parent.values.indexOf(expr)], expr, depth);
        return;
      case 'assign':
        if (parent.left.includes(expr)) return;
        followVariable(variableNamed(parent.left[parent.right.indexOf(expr)]), expr, depth);
        return;
      case 'typeAssertion':
        trace.assertions.push(parent);
        if (requiredMethods(checker, resolveType(checker, parent.type))) follow(parent, depth);
        return;
      case 'typeSwitch':
        trace.assertions.push(parent);
        if (parent.binding) followVariable(parent.binding, expr, depth);
        return;
      default:
        trace.exits.push(expr);
    }
  };

  if (refusalOr(() => follow(value, 0)) instanceof LimitExceeded) trace.exits.push(value);
  return trace;
}

function isMethodExpression(checker: Checker, { callee }: Call): boolean {
  const selector = unparen(callee);
  return selector.kind === 'selector' && isType(checker, selector.operand);
}
