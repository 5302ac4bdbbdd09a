// How a finding names its cause.

import { listText } from '../../diagnostics/messages';
import type { Related } from '../../diagnostics/rule';
import type { CheckedType } from '../../edits/safety/member-table';
import { portableTypeKey } from '../../edits/safety/portable-type-key';
import { identifierOf } from '../../semantics/members/owners';
import { tagOf } from '../../semantics/types/identity';
import { typeNameText } from '../../semantics/types/type-text';
import type { Member } from '../../semantics/types/types';
import { placeOf } from '../../syntax/place';
import type { Package } from '../../workspace/program';
import type { AffectedType } from '../changes/affected-types';
import type { MemberEdit } from '../changes/member-edits';
import { versionChangeText } from '../changes/versions';
import { codeOf } from '../code-text';
import type { EffectContext } from './effect';

/** The other half, where an edit that adds or removes a method is one half of renaming it. */
export function renameOf({ edits }: AffectedType, edit: MemberEdit): MemberEdit | undefined {
  const other = likeliestHalf(edits, edit);
  return other && likeliestHalf(edits, other) === edit ? other : undefined;
}

/** A method with the same signature, and with the same body where there are several. */
function likeliestHalf(edits: readonly MemberEdit[], edit: MemberEdit): MemberEdit | undefined {
  const signatureOf = ({ holder, before, after }: MemberEdit): string | undefined => {
    const [member, { checker }] = before ? [before, holder.before] : [after, holder.after];
    return member?.kind === 'method' && !(before && after)
      ? portableTypeKey(checker, member.type())
      : undefined;
  };
  const bodyOf = ({ before, after }: MemberEdit): string | undefined => {
    const declaration = (before ?? after)?.declaration;
    return declaration?.kind === 'funcDecl' && declaration.body ? codeOf(declaration.body) : undefined;
  };
  const signature = signatureOf(edit);
  const halves = edits.filter(
    (other) =>
      signature !== undefined &&
      other.holder === edit.holder &&
      !other.before !== !edit.before &&
      signatureOf(other) === signature,
  );
  return (
    halves.find((other) => bodyOf(other) === bodyOf(edit)) ?? (halves.length === 1 ? halves[0] : undefined)
  );
}

/** Equal for the edits of one declaration: a method, or the fields of a struct. A renamed method is one. */
export function declarationKeyOf(type: AffectedType, edit: MemberEdit | undefined): object | undefined {
  const member = edit?.after ?? edit?.before;
  if (!edit || member?.declaration?.kind !== 'funcDecl') return edit?.holder;
  return (edit.before && renameOf(type, edit)) ?? edit;
}

/** Such as `lib.Base gained the field Timeout (example.com/lib v1.1.2 to v1.2.0)`. The edits are of one declaration. */
export function causeText(
  { revisions, counterparts, toolchains }: EffectContext,
  type: AffectedType,
  edits: readonly MemberEdit[],
): string {
  const [first] = edits;
  if (!first) return toolchains ? `the toolchain changed (${toolchains})` : 'a type that it embeds changed';
  const { before, after } = first.holder;
  const from = type.after.checker.packageOf(type.after.node);
  const holder =
    after.type.kind === 'named'
      ? typeNameText(after.type.symbol, from.origin === 'workspace' ? from : undefined)
      : 'the struct';
  const actions = listText([...new Set(edits.map((edit) => actionText(type, edit)))]);

  // An interface's method may come from another package than the interface.
  const packageOf = ({ type: named }: CheckedType): Package | undefined =>
    named.kind === 'named' ? named.symbol.package : undefined;
  const now = first.after?.package ?? packageOf(after);
  const [file] = now && now !== packageOf(after) ? now.files : [];
  const earlier = file && counterparts.fileBefore({ ...type.after, file });
  const old = earlier ? earlier.checker.program.packageOf(earlier.file) : packageOf(before);
  const versions =
    now?.origin === 'standard' ? toolchains : old && now && versionChangeText(revisions, old, now);
  return `${holder} ${actions}${versions ? ` (${versions})` : ''}`;
}

function actionText(type: AffectedType, edit: MemberEdit): string {
  const { before, after } = edit;
  const other = renameOf(type, edit);
  if (other) return `renamed the method ${(before ?? other.before)?.name} to ${(after ?? other.after)?.name}`;
  const nameOf = (member: Member): string =>
    `the ${member.kind === 'field' && member.embedded ? 'embedded ' : ''}${member.kind} ${member.name}`;
  if (!before || !after) return after ? `gained ${nameOf(after)}` : `lost ${before && nameOf(before)}`;
  if (before.kind === 'field' && after.kind === 'field' && before.embedded !== after.embedded)
    return `${after.embedded ? 'now' : 'no longer'} embeds ${after.name}`;
  const isRetagged = before.kind === 'field' && after.kind === 'field' && tagOf(before) !== tagOf(after);
  return `changed ${isRetagged ? 'the tag of ' : ''}${nameOf(before)}`;
}

/** The changed declaration as it is now, or else the type that it was taken from. */
export function causePlace({
  holder: {
    after: { type },
  },
  after,
}: MemberEdit): Related[] {
  const name = (after && identifierOf(after)) ?? (type.kind === 'named' ? type.symbol.spec?.name : undefined);
  return name ? [{ place: placeOf(name), message: 'the change is here' }] : [];
}
