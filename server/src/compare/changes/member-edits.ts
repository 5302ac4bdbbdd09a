// The causes: the members that were added, removed or changed in a type and in all that it embeds.

import { membersBelow } from '../../analysis/promotion/embedded-field';
import { remember } from '../../base/collections';
import type { CheckedType, MemberName } from '../../edits/safety/member-table';
import { memberName } from '../../edits/safety/member-table';
import { portableTypeKey } from '../../edits/safety/portable-type-key';
import type { Checker } from '../../semantics/checker';
import { embeddingKey } from '../../semantics/members/embedding';
import { ownMembers } from '../../semantics/members/lookup';
import type { SymbolId } from '../../semantics/symbol-id';
import { namedTypeId } from '../../semantics/symbol-id';
import { underlying } from '../../semantics/types/declared-types';
import { tagOf } from '../../semantics/types/identity';
import { refuseEndlessEmbedding } from '../../semantics/types/type-sets';
import type { Field, Member } from '../../semantics/types/types';
import { dereference } from '../../semantics/types/types';
import { codeOf } from '../code-text';

export interface TypePair {
  readonly before: CheckedType;
  readonly after: CheckedType;
}

export interface MemberEdit {
  /** The type whose own member it is. */
  readonly holder: TypePair;
  /** Absent where it was added. */
  readonly before: Member | undefined;
  /** Absent where it was removed. */
  readonly after: Member | undefined;
  /** The names whose lookups it can change: its own and, for an embedded field, all that the field brings. */
  readonly names: readonly MemberName[];
}

export function nameKey({ name, importPath }: MemberName): string {
  return importPath === undefined ? name : `${importPath}.${name}`;
}

export class MemberEdits {
  private readonly byHolder: Map<Checker, Map<string, readonly MemberEdit[]>> = new Map();

  /** A struct that is not among the `changed` has the members that it had. */
  constructor(private readonly changed: ReadonlySet<SymbolId>) {}

  /** Nearest first. Embedded types are paired by the names of their fields. Throws `LimitExceeded`. */
  within(root: TypePair): { readonly own: readonly MemberEdit[]; readonly all: readonly MemberEdit[] } {
    const { before, after } = root;
    const seen = new Set([embeddingKey(after.checker, after.type)]);
    const holders = [root];
    for (const holder of holders) {
      const old = embeddedFields(holder.before);
      for (const field of embeddedFields(holder.after)) {
        const type = dereference(field.type());
        const previous = old.find(({ name }) => name === field.name);
        if (!previous || seen.size === seen.add(embeddingKey(after.checker, type)).size) continue;
        refuseEndlessEmbedding(seen.size);
        holders.push({
          before: { ...before, type: dereference(previous.type()) },
          after: { ...after, type },
        });
      }
    }
    const edits = holders.map((holder) => this.ownEdits(holder));
    return { own: edits[0] ?? [], all: edits.flat() };
  }

  private ownEdits(holder: TypePair): readonly MemberEdit[] {
    const { before, after } = holder;
    const [old, now] = [namedTypeId(before.type), namedTypeId(after.type)];
    if (!old || !now) return compareOwnMembers(holder);
    // `type U T` and an interface also change with what they are made of.
    const spec = after.type.kind === 'named' ? after.type.symbol.spec : undefined;
    if (old === now && !this.changed.has(now) && spec?.type.kind === 'structType') return [];
    const known = remember(this.byHolder, after.checker, () => new Map<string, readonly MemberEdit[]>());
    return remember(known, `${before.checker.serialOf(before.checker)} ${old} ${now}`, () =>
      compareOwnMembers(holder),
    );
  }
}

function embeddedFields({ checker, type }: CheckedType): Field[] {
  const struct = underlying(checker, type);
  return struct.kind === 'struct' ? struct.fields.filter(({ embedded }) => embedded) : [];
}

function compareOwnMembers(holder: TypePair): MemberEdit[] {
  const [old, now] = [holder.before, holder.after].map(({ checker, type }) => ownMembers(checker, type));
  // A member that may have been lost to a syntax error is no removal.
  if (!old || !now || old.unresolved || now.unresolved) return [];
  const byName = ({ members }: typeof old): Map<string, Member> =>
    new Map(members.map(({ member }) => [member.name, member]));
  const [previous, current] = [byName(old), byName(now)];
  const edits: MemberEdit[] = [];
  for (const name of new Set([...current.keys(), ...previous.keys()])) {
    const [before, after] = [previous.get(name), current.get(name)];
    if (name === '_' || (before && after && isUnchanged(holder, before, after))) continue;
    const names = [...namesOf(holder.before.checker, before), ...namesOf(holder.after.checker, after)];
    edits.push({ holder, before, after, names });
  }
  return edits;
}

function isUnchanged(holder: TypePair, before: Member, after: Member): boolean {
  if (before.kind === 'field' && after.kind === 'field') {
    return (
      before.embedded === after.embedded &&
      tagOf(before) === tagOf(after) &&
      codeOf(before.declaration.type) === codeOf(after.declaration.type)
    );
  }
  return (
    before.kind === 'method' &&
    after.kind === 'method' &&
    before.pointerReceiver === after.pointerReceiver &&
    portableTypeKey(holder.before.checker, before.type()) ===
      portableTypeKey(holder.after.checker, after.type())
  );
}

function namesOf(checker: Checker, member: Member | undefined): MemberName[] {
  if (!member) return [];
  const brought = member.kind === 'field' && member.embedded ? membersBelow(checker, member.type()) : [];
  return [member, ...brought].map((each) => memberName(each.name, each.package));
}
