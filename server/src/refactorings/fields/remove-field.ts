// Removes a field, so that its name selects the field of an embedded struct that it hid.

import type { FileContext } from '../../analysis/analysis';
import { constructionsOf } from '../../analysis/fields/constructions';
import { referencesTo } from '../../analysis/index/references';
import { qualified } from '../../analysis/index/type-syntax';
import type { Action } from '../../edits/action';
import { formatted } from '../../edits/format/draft';
import { lineOf } from '../../edits/format/source-text';
import { unusedImportEdits } from '../../edits/imports/unused-imports';
import { actionOf, Refusal } from '../../edits/refusal';
import { changeOf } from '../../edits/source-change';
import { hiddenMembers } from '../../semantics/members/lookup';
import { pathText } from '../../semantics/members/member-text';
import { isSameMember } from '../../semantics/members/paths';
import { declaredType } from '../../semantics/types/declared-types';
import { identical } from '../../semantics/types/identity';
import type { Field } from '../../semantics/types/types';
import type { Node, TypeSpec } from '../../syntax/ast';

export async function removeHidingField(
  context: FileContext,
  spec: TypeSpec,
  field: Field,
  hidden: readonly Field[],
): Promise<Action> {
  const { checker, file } = context;
  const { literals, conversions } = await constructionsOf(context, spec);
  const references = await referencesTo(context, field.identifier, { scope: 'all-builds' });
  const typeNames = await referencesTo(context, spec, { scope: 'all-builds' });
  return actionOf(`Remove ${field.name}, and use ${pathText(hidden)}`, () => {
    const { declaration } = field;
    const isPositional = (literal: Node | undefined): boolean =>
      literal?.kind === 'compositeLit' && literal.elements.some(({ kind }) => kind !== 'keyValue');
    const written = [
      ...literals.map(({ node }) => node),
      ...typeNames.map(({ node }) => qualified(node).parent),
    ];
    if (declaration.names.length > 1) throw new Refusal(`${field.name} shares its line with another field`);
    if (
      conversions.length > 0 ||
      written.some(isPositional) ||
      references.some(({ node }) => node.parent?.kind === 'keyValue')
    )
      throw new Refusal(`a literal or a conversion depends on ${field.name}`);
    const [next, rival] = hiddenMembers(checker, declaredType(checker, spec), field.name, field.package, 0);
    if (
      !next ||
      rival?.path.length === next.path.length ||
      !isSameMember(next.member, hidden.at(-1)) ||
      !identical(checker, next.member.type(), field.type())
    )
      throw new Refusal(`${field.name} would not then mean ${pathText(hidden)}`);
    const { lines, text } = file;
    const [first, last] = [lineOf(file, declaration.start), lineOf(file, declaration.end)];
    const siblings = declaration.parent?.kind === 'structType' ? declaration.parent.fields : [];
    const isAlone = siblings.every(
      (each) => each === declaration || lineOf(file, each.end) < first || lineOf(file, each.start) > last,
    );
    if (
      !isAlone ||
      first === lineOf(file, spec.start) ||
      last === lineOf(file, spec.end) ||
      text.slice(declaration.end, lines.lineEnd(last)).includes('/*')
    )
      throw new Refusal(`${field.name} is not on a line of its own`);
    const removal = { start: lines.lineStart(first), end: lines.lineStart(last + 1), text: '' };
    const imports = unusedImportEdits(checker, file, [{ type: declaration.type, field }]);
    return { change: changeOf(file, [...imports, ...formatted(file, [removal])]), safe: false };
  });
}
