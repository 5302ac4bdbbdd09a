import { typeOf } from '../../semantics/expressions/expressions';
import { deprecationOf } from '../../semantics/members/deprecation';
import { identical } from '../../semantics/types/identity';
import { resolveType } from '../../semantics/types/type-expressions';
import type { Method } from '../../semantics/types/types';
import { isExported } from '../../semantics/types/types';
import { ERROR } from '../../semantics/types/universe';
import { walk } from '../../syntax/walk';
import { typeTestAt, usesOfResult } from '../assertions/type-tests';
import { methodNamesOf } from '../facts/summary';
import { variableOf } from '../flow/variables';
import { isCopying } from '../overrides/derivations';
import { isVariable } from '../overrides/method-bodies';
import type { MetAssertion } from './assertions';

/** By the contracts of `io` and `io/fs`, a caller that misses one of these gets the same result another way. */
const FAST_PATH =
  /^(ReadFrom|WriteTo|Write(String|Byte|Rune)|(Unr|R)ead(Byte|Rune)|ReadFile|Glob|Sub|Len|Peek|Discard)$/;

/** `Unwrap` has a rule of its own, and the others serve only those who walk a chain of errors. */
const CHAINING = /^(Unwrap|Is|As|Cause|StackTrace)$/;

/** Printers ask every value for these. */
export const DESCRIPTIVE = /^((Go)?String|Format|Error|LogValue)$/;

export function isDispensable(method: Method, assertion: MetAssertion): boolean {
  const { at, syntax, link } = assertion;
  const { name } = method;
  if (FAST_PATH.test(name) || CHAINING.test(name) || name === 'FlushError') return true;
  // An unexported method mostly marks one of the package's own kinds, and surely where nobody calls it.
  if (!isExported(name) && (link !== 'traced' || isOnlyTested(assertion))) return true;
  const takesAnything = methodNamesOf(at.checker, typeOf(at.checker, syntax.operand)).length === 0;
  const isStandard = at.checker.packageOf(at.node).origin === 'standard';
  // The standard library closes a reader only if it is given a closer. Otherwise whoever opened it does.
  if (isStandard && name === 'Close') return true;
  return (
    ((isStandard || takesAnything) && DESCRIPTIVE.test(name)) ||
    isDeprecated(assertion) ||
    takesOffWrapper(assertion) ||
    isShortcut(method, assertion)
  );
}

/** An interface with a method that gives the value within picks out another wrapper, to take it off. */
function takesOffWrapper({ at: { checker }, syntax, methods }: MetAssertion): boolean {
  const operand = typeOf(checker, syntax.operand);
  const known = methodNamesOf(checker, operand);
  return methods.some((method) => {
    const { params, results } = method.type();
    const [result] = params.length === 0 && results.length === 1 ? results : [];
    const isAdded = known.length > 0 && !known.includes(method.name);
    return result && isAdded && !isCopying(method) && identical(checker, result.type(), operand);
  });
}

function isOnlyTested({ at, syntax }: MetAssertion): boolean {
  const test = typeTestAt(at.checker, syntax);
  return test !== undefined && usesOfResult(at.checker, test, at.node)?.length === 0;
}

function isDeprecated({ at: { checker, node } }: MetAssertion): boolean {
  const type = resolveType(checker, node);
  const spec = type.kind === 'named' ? type.symbol.spec : undefined;
  return spec !== undefined && deprecationOf({ declaration: spec }) !== undefined;
}

/** `if s, ok := x.(Sizer); ok { return s.Size() }`, before code that works the answer out from the methods of `x`. */
function isShortcut(method: Method, { at: { checker }, syntax }: MetAssertion): boolean {
  const { params, results } = method.type();
  // Elsewhere, the fallback of a method that does some work may do less. `io/fs` promises the same result.
  const isSame = checker.packageOf(syntax).importPath === 'io/fs';
  const answers = results.filter((each) => !identical(checker, each.type(), ERROR));
  const branch = syntax.parent?.parent;
  if (!isSame && (params.length > 0 || answers.length !== 1)) return false;
  if (branch?.kind !== 'if' || branch.body.statements.at(-1)?.kind !== 'return' || !branch.parent)
    return false;
  // In `unwrap(x).(Sizer)`, it is still `x` that is asked.
  const [asked] = syntax.operand.kind === 'call' ? syntax.operand.args : [syntax.operand];
  const operand = asked && variableOf(checker, asked);
  let selections = 0;
  walk(branch.parent, (node) => {
    if (
      node.kind === 'selector' &&
      node.start > branch.body.end &&
      isVariable(checker, node.operand, operand)
    )
      selections++;
  });
  // Where the answer can fail, a single selection may only serve the message of that failure.
  return selections >= (isSame ? 1 : results.length);
}
