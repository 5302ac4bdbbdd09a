import { lazy } from '../../base/collections';
import type { Action } from '../../edits/action';
import { formatted } from '../../edits/format/draft';
import { writablePath } from '../../edits/printing/member-paths';
import { actionOf, Refusal } from '../../edits/refusal';
import { requireSameInEveryBuild } from '../../edits/safety/other-builds';
import type { SourceChange } from '../../edits/source-change';
import { changeOf } from '../../edits/source-change';
import type { Checker } from '../../semantics/checker';
import { builtinOf } from '../../semantics/expressions/calls';
import { isAddressable, typeOf } from '../../semantics/expressions/expressions';
import { crossesPointer } from '../../semantics/members/lookup';
import { pathText } from '../../semantics/members/member-text';
import { underlying } from '../../semantics/types/declared-types';
import type { Field, Type } from '../../semantics/types/types';
import type { Expr } from '../../syntax/ast';
import { fileOf, unparen } from '../../syntax/walk';
import { selectorText } from './selectors';

/** Puts the embedded field at the end of `path` in the place of a value, with `&` or `*` to make it a `wanted`. */
export function selectEmbedded(
  checker: Checker,
  value: Expr,
  path: readonly Field[],
  wanted: Type,
  isCertain: boolean,
): Action {
  const hasPointer = crossesPointer(path.slice(-1));
  const operator = hasPointer === (wanted.kind === 'pointer') ? '' : hasPointer ? '*' : '&';
  const isIndirect = crossesPointer(path.slice(0, -1));
  const operand = withoutNeedlessOperator(checker, value, operator === '&');
  const needsParentheses = operand.kind === 'unary';
  const title = (names: readonly string[]): string =>
    `Use ${operator}${needsParentheses ? ['(…)', ...names].join('.') : selectorText(operand, names)}`;
  return actionOf(title([pathText(path)]), () => {
    const type = typeOf(checker, operand);
    const names = writablePath(checker, type, path, checker.packageOf(value));
    if (
      operator === '&' &&
      !isIndirect &&
      underlying(checker, type).kind !== 'pointer' &&
      !isAddressable(checker, operand)
    )
      throw new Refusal('the value has no address; put it in a variable first');
    const edits = [
      { start: value.start, end: operand.start, text: operator + (needsParentheses ? '(' : '') },
      { start: value.end, end: value.end, text: `${needsParentheses ? ')' : ''}.${names.join('.')}` },
    ];
    const file = fileOf(value);
    requireSameInEveryBuild(checker, file, type, names.at(-1) ?? '_', path.length - 1);
    const change = lazy(() => changeOf(file, formatted(file, edits)));
    return {
      title: title(names),
      get change(): SourceChange {
        return change();
      },
      bareEdits: edits,
      // A pointer on the way may be nil, which is for the reader to judge.
      safe: isCertain && !isIndirect && operator !== '*' && !mayBeNil(checker, value),
    };
  });
}

function mayBeNil(checker: Checker, expression: Expr): boolean {
  const value = unparen(expression);
  if (value.kind === 'unary' && value.operator === '&') return false;
  if (value.kind === 'call' && builtinOf(checker, value) === 'new') return false;
  return underlying(checker, typeOf(checker, value)).kind === 'pointer';
}

/** A selector reaches through `&x` and `*p` by itself. A literal needs its `&` to have an address. */
function withoutNeedlessOperator(checker: Checker, value: Expr, needsAddress: boolean): Expr {
  if (value.kind !== 'unary' || value.operator === '<-' || value.operand.start > value.start + 1)
    return value;
  const { operand } = value;
  if (value.operator === '&')
    return needsAddress && unparen(operand).kind === 'compositeLit' ? value : operand;
  const pointer = underlying(checker, typeOf(checker, operand));
  return pointer.kind === 'pointer' && underlying(checker, pointer.element).kind === 'struct'
    ? operand
    : value;
}
