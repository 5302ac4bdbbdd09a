// The fixes for an assertion to a type that the value only embeds.

import type { FileContext } from '../../analysis/analysis';
import type { AskedType, TypeTest } from '../../analysis/assertions/type-tests';
import { usesOfResult } from '../../analysis/assertions/type-tests';
import { isInterface } from '../../analysis/dynamic-types';
import { consumerOf } from '../../analysis/flow/variables';
import type { Action } from '../../edits/action';
import { formatted } from '../../edits/format/draft';
import { Imports } from '../../edits/imports/imports';
import { unusedImportEdits } from '../../edits/imports/unused-imports';
import { writablePath } from '../../edits/printing/member-paths';
import { TypePrinter } from '../../edits/printing/type-printer';
import { actionOf, Refusal } from '../../edits/refusal';
import { changeOf } from '../../edits/source-change';
import type { Checker } from '../../semantics/checker';
import { lookupMember } from '../../semantics/members/lookup';
import { pathText } from '../../semantics/members/member-text';
import { startsWith } from '../../semantics/members/paths';
import { identical } from '../../semantics/types/identity';
import { typeText } from '../../semantics/types/type-text';
import type { Field, Type } from '../../semantics/types/types';
import type { Expr, TypeSpec } from '../../syntax/ast';
import { fileOf, textOf } from '../../syntax/walk';
import type { NewMethod } from '../methods/new-methods';
import { declareMethods } from '../methods/new-methods';

/** Changes the asserted type. What the code selects on the result must be promoted from the old one. */
export function assertToOuter(
  checker: Checker,
  test: TypeTest,
  { written }: AskedType,
  outer: Type,
  path: readonly Field[],
): Action {
  const from = checker.packageOf(written);
  return actionOf(`Assert to ${typeText(outer, from)}`, () => {
    if (test.asked.some(({ type }) => identical(checker, type, outer)))
      throw new Refusal('the switch has that case already');
    const isPromoted = (use: Expr): boolean => {
      const selector = consumerOf(use);
      const lookup =
        selector?.kind === 'selector' ? lookupMember(checker, outer, selector.member.name, from) : undefined;
      return lookup?.kind === 'found' && startsWith(lookup.selection.path, path);
    };
    if (!usesOfResult(checker, test, written)?.every(isPromoted))
      throw new Refusal(`the code needs ${pathText(path)} itself`);
    const imports = new Imports(checker, fileOf(written));
    const text = new TypePrinter(imports, written).type(outer);
    const dropped = path.slice(-1).map((field) => ({ type: written, field }));
    // The new type may be of the same package as the old one, whose import then stays.
    const isQualifiedAlike =
      text.replace('*', '').split('.')[0] === textOf(written).replace('*', '').split('.')[0];
    const unused = isQualifiedAlike ? [] : unusedImportEdits(checker, imports.file, dropped);
    if (unused.length > 0 && imports.edits().length > 0)
      throw new Refusal('one import would have to replace another');
    const edits = formatted(imports.file, [{ start: written.start, end: written.end, text }]);
    return { change: changeOf(imports.file, [...imports.edits(), ...unused, ...edits]), safe: false };
  });
}

/** Adds an `Unwrap` that gives the embedded error as the type that `errors.As` looks for. */
export function unwrapToField(
  context: FileContext,
  spec: TypeSpec,
  held: Type,
  path: readonly Field[],
  wanted: Type,
): Promise<Action[]> {
  const { checker } = context;
  const isPointer = path.at(-1)?.type().kind === 'pointer';
  const isInInterface = path.some((field) => isInterface(checker, field.type()));
  const operator = isInInterface || isPointer === (wanted.kind === 'pointer') ? '' : isPointer ? '*' : '&';
  const unwrap: NewMethod = {
    name: 'Unwrap',
    isPointer: held.kind === 'pointer',
    names: [],
    write: ({ self, type, printer }) => ({
      signature: `() ${printer.predeclared('error')}`,
      body: `return ${operator}${[self, ...writablePath(checker, type, path, checker.packageOf(spec))].join('.')}`,
    }),
  };
  return declareMethods(context, spec, 'Add Unwrap', [unwrap]);
}
