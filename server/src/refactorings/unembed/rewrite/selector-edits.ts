// Rewrites one selector so that it names the field.

import type { MemberUse } from '../../../analysis/promotion/field-search';
import { spanOf } from '../../../base/span';
import type { TextEdit } from '../../../base/text-edit';
import type { Imports } from '../../../edits/imports/imports';
import { forwardingStatement } from '../../../edits/printing/calls';
import { TypePrinter } from '../../../edits/printing/type-printer';
import { Refusal } from '../../../edits/refusal';
import { typeOf } from '../../../semantics/expressions/expressions';
import { isType } from '../../../semantics/types/type-expressions';
import { dereference } from '../../../semantics/types/types';
import type { Selector } from '../../../syntax/ast';
import { usualReceiver } from '../../methods/receiver';
import { requireNoOffsetof } from '../../selectors/selectors';
import type { Step } from './spelling';

/** Throws a `Refusal`. */
export function selectorEdit(
  imports: Imports,
  use: MemberUse,
  selector: Selector,
  steps: readonly Step[],
): TextEdit {
  const { checker } = use;
  const text = steps.map(({ name }) => name).join('.');
  if (isType(checker, selector.operand)) return methodExpressionEdit(imports, use, selector, text);
  if (steps.length > 1) requireNoOffsetof(checker, selector);
  return { ...spanOf(selector.member), text };
}

/** A method expression cannot name a field, so `(*T).Lock` becomes `func(t *T) { t.mu.Lock() }`. */
function methodExpressionEdit(
  imports: Imports,
  { checker, access: { receiver } }: MemberUse,
  selector: Selector,
  path: string,
): TextEdit {
  const signature = typeOf(checker, selector);
  if (signature.kind !== 'signature' || signature.typeParams.length > 0)
    throw new Refusal('a function literal cannot stand for a generic method');
  const root = dereference(receiver);
  const self = root.kind === 'named' ? usualReceiver(checker, root).name : 'r';
  const names: string[] = [];
  for (const [index, { name }] of signature.params.entries()) {
    const wish = index === 0 ? self : name.replace(/^_?$/, 'arg');
    let free = wish;
    for (let serial = 2; names.includes(free); serial++) free = `${wish}${serial}`;
    names.push(free);
  }
  const head = new TypePrinter(imports, selector).signature(signature, names);
  const body = forwardingStatement(`${self}.${path}`, signature, names.slice(1));
  return { ...spanOf(selector), text: `func${head} { ${body} }` };
}
