// A struct whose embedded part holds the whole encoded form, so that its promoted marshaler loses nothing.

import type { Checker } from '../../semantics/checker';
import type { Encoder } from '../../semantics/encoding/encoder';
import { takeoverOf } from '../../semantics/encoding/model';
import { calledFunction } from '../../semantics/expressions/callees';
import type { Located } from '../../semantics/members/paths';
import { underlying } from '../../semantics/types/declared-types';
import { isType } from '../../semantics/types/type-expressions';
import type { Field, Type } from '../../semantics/types/types';
import { dereference } from '../../semantics/types/types';
import type { Expr, FuncDecl, Node } from '../../syntax/ast';
import { rootOf } from '../../syntax/walk';
import type { FileContext } from '../analysis';
import { fieldUsesOf } from '../fields/field-uses';
import { flowOf } from '../flow/function-flow';
import { consumerOf, parameterAt } from '../flow/variables';

/**
 * Whether the struct's own unmarshaler fills the embedded part and the `lost` fields, and the part then has all that
 * they have: it alone gets the input, or it is the input's bytes and nothing else sets those fields.
 */
export async function isRestoredFrom(
  context: FileContext,
  type: Type,
  part: Field,
  lost: readonly Located[],
  encoder: Encoder,
): Promise<boolean> {
  const { checker } = context;
  const { method } = takeoverOf(checker, type, encoder, 'decode');
  const hook = method?.path.length === 0 ? method.member.declaration : undefined;
  if (hook?.kind !== 'funcDecl') return false;
  const fields = lost.map(({ path, member }) => path[0] ?? member).filter((each) => each.kind === 'field');
  const settersOf = async (field: Field): Promise<boolean[]> => {
    const { initializations, setters } = await fieldUsesOf(context, field);
    return [...initializations, ...setters].map((each) => rootOf(each) === rootOf(hook));
  };
  const feedsPart = feedsOnly(
    checker,
    hook,
    takeoverOf(checker, dereference(part.type()), encoder, 'decode').method?.member.declaration,
  );
  if (!feedsPart && !(isBytes(checker, part.type()) && (await settersOf(part)).includes(true))) return false;
  for (const field of fields) {
    const areInHook = await settersOf(field);
    if (feedsPart ? !areInHook.includes(true) : areInHook.includes(false)) return false;
  }
  return true;
}

/** Whether a hook does nothing with its input but pass it to one function. */
function feedsOnly(checker: Checker, hook: FuncDecl, callee: Node | undefined): boolean {
  const input = parameterAt(hook, 0);
  const [use, other] = (input && flowOf(checker, hook)?.mentionsOf(input)) ?? [];
  const isPassed = (expr: Expr): boolean => {
    const call = consumerOf(expr);
    if (call?.kind !== 'call') return false;
    return isType(checker, call.callee) ? isPassed(call) : calledFunction(checker, call) === callee;
  };
  return callee !== undefined && use !== undefined && !other && isPassed(use.name);
}

function isBytes(checker: Checker, type: Type): boolean {
  const shape = underlying(checker, type);
  const element = shape.kind === 'slice' ? underlying(checker, shape.element) : undefined;
  return element?.kind === 'basic' && /^(byte|uint8)$/.test(element.name);
}
