// What a selector or a literal's key selects. Hover and navigation both rest on this.

import type { Checker } from '../../semantics/checker';
import { type Access, accessAt } from '../../semantics/expressions/selections';
import type { Lookup, Selection } from '../../semantics/members/lookup';
import { pathText, selectionText } from '../../semantics/members/member-text';
import { identifierOf, ownersOf } from '../../semantics/members/owners';
import { underlying } from '../../semantics/types/declared-types';
import type { Qualifier } from '../../semantics/types/type-text';
import { qualifierOf, typeNameText, typeText } from '../../semantics/types/type-text';
import { dereference, type Type, type TypeName } from '../../semantics/types/types';
import type { Ident } from '../../syntax/ast';
import { type Place, placeOf } from '../../syntax/place';
import type { SourceFile } from '../../syntax/source-file';
import { fileOf, nodeAt } from '../../syntax/walk';
import type { UnresolvedReason } from '../../workspace/program';
import { unresolvedText } from '../../workspace/program';
import { code, joinLines, type Line, plainText } from '../rich-text';
import { memberNotes } from './member-notes';

interface ExplanationBase {
  readonly name: Ident;
  /** What the hover shows. Empty where there is nothing to tell. */
  readonly lines: readonly Line[];
}

export interface MemberExplanation extends ExplanationBase {
  readonly kind: 'member';
  readonly selection: Selection;
  readonly headline: string;
  readonly noteworthy: boolean;
  /** More than one only for a method that overlapping interfaces list. */
  readonly declarations: readonly Place[];
  readonly owners: readonly Place[];
}

export type Explanation =
  | MemberExplanation
  | (ExplanationBase & {
      readonly kind: 'ambiguous';
      readonly headline: string;
      readonly declarations: readonly Place[];
    })
  | (ExplanationBase & { readonly kind: 'unknown'; readonly cause: string });

/** Nothing where the offset is not on a selector's member or a struct literal's key. */
export function explainAt(checker: Checker, file: SourceFile, offset: number): Explanation | undefined {
  const node = nodeAt(file, offset);
  const access = node?.kind === 'ident' ? accessAt(checker, node) : undefined;
  if (!access) return undefined;
  const { lookup, name } = access;
  switch (lookup.kind) {
    case 'found':
      return explainMember(checker, access, lookup.selection, undefined);
    case 'ambiguous':
      return explainAmbiguity(name, lookup);
    case 'incomplete':
      return lookup.unlessClashing
        ? explainMember(checker, access, lookup.unlessClashing, lookup.unresolved)
        : explainUnresolved(checker, access, lookup.unresolved);
    case 'absent':
      return { kind: 'unknown', name, lines: [], cause: 'the type has no such member' };
  }
}

function explainMember(
  checker: Checker,
  access: Access,
  selection: Selection,
  unresolved: UnresolvedReason | undefined,
): Explanation {
  const { member, path } = selection;
  const from = qualifierOf(checker.program, fileOf(access.name));
  const owners = ownersOf(checker, selection);
  const holder = withoutPointer(checker, access.receiver);
  const origin: Line =
    path.length > 0
      ? [' promoted from ', code(pathText(path)), ` at depth ${path.length}`]
      : [' of ', code(holderText(holder, from))];
  const ownerNames = owners.map((owner) => [code(typeNameText(owner, from), owner.spec?.name)]);
  const headline: Line = [
    `${member.kind} `,
    code(member.name),
    ...origin,
    ...(owners.length > 0 ? [', owner ', ...joinLines(ownerNames, ', ')] : []),
  ];
  const isInherited = path.length > 0 || hasOtherOwner(holder, owners);
  const notes = memberNotes(checker, access, selection, isInherited);
  const caveat: Line[] =
    unresolved && path.length > 0 ? [[`a clash cannot be ruled out: ${unresolvedText(unresolved)}`]] : [];
  const noteworthy = isInherited || notes.length > 0;
  return {
    kind: 'member',
    name: access.name,
    selection,
    headline: plainText(headline),
    noteworthy,
    lines: noteworthy ? [headline, ...notes, ...caveat] : [],
    declarations: declarationsOf(selection),
    owners: owners.flatMap(({ spec }) => (spec ? [placeOf(spec.name)] : [])),
  };
}

function explainAmbiguity(name: Ident, lookup: Extract<Lookup, { kind: 'ambiguous' }>): Explanation {
  const candidates = lookup.candidates.map((each) => [code(selectionText(each), identifierOf(each.member))]);
  const headline: Line = [
    code(name.name),
    ` is ambiguous at depth ${lookup.depth}: `,
    ...joinLines(candidates, ', '),
    lookup.truncated ? ', and more' : '',
  ];
  const listings = lookup.candidates.flatMap((candidate) => candidate.listings);
  return {
    kind: 'ambiguous',
    name,
    headline: plainText(headline),
    lines: [headline],
    declarations: declarationsOf({ listings }),
  };
}

/** A receiver that is unknown because of a mistake in the code is the compiler's to report, so the hover is silent. */
function explainUnresolved(
  checker: Checker,
  { name, receiver }: Access,
  unresolved: UnresolvedReason,
): Explanation {
  const isReceiverKnown = underlying(checker, withoutPointer(checker, receiver)).kind !== 'unknown';
  const line: Line = [code(name.name), ` cannot be traced: ${unresolvedText(unresolved)}`];
  return {
    kind: 'unknown',
    name,
    cause: unresolved.missing,
    lines: isReceiverKnown || unresolved.remedy ? [line] : [],
  };
}

function declarationsOf({ listings }: Pick<Selection, 'listings'>): Place[] {
  return [...new Set(listings.map(identifierOf))].filter((name) => name !== undefined).map(placeOf);
}

/** A defined pointer type stays, since its name is what the reader sees. */
function withoutPointer(checker: Checker, receiver: Type): Type {
  const inner = underlying(checker, receiver);
  return inner.kind === 'pointer' && inner.element.kind === 'unknown' ? inner.element : dereference(receiver);
}

function holderText(holder: Type, from: Qualifier): string {
  return holder.kind === 'named' ? typeNameText(holder.symbol, from) : typeText(holder, from);
}

/** The members of an unnamed struct belong to it, whichever declaration it is written beneath. */
function hasOtherOwner(holder: Type, owners: readonly TypeName[]): boolean {
  return (
    holder.kind !== 'struct' && owners.some((owner) => holder.kind !== 'named' || owner !== holder.symbol)
  );
}
