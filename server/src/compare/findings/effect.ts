// What a change does to one type, before it is worded as a finding.

import type { FileContext } from '../../analysis/analysis';
import type { Related } from '../../diagnostics/rule';
import type { MemberName } from '../../edits/safety/member-table';
import type { Checker } from '../../semantics/checker';
import { typeOf } from '../../semantics/expressions/expressions';
import { selectionText } from '../../semantics/members/member-text';
import type { Located } from '../../semantics/members/paths';
import { isSameMember } from '../../semantics/members/paths';
import { isType, resolveType } from '../../semantics/types/type-expressions';
import type { Type } from '../../semantics/types/types';
import type { Expr } from '../../syntax/ast';
import type { SourceFile } from '../../syntax/source-file';
import { rootOf } from '../../syntax/walk';
import type { AffectedType } from '../changes/affected-types';
import type { Counterparts } from '../changes/counterparts';
import type { MemberEdit } from '../changes/member-edits';
import { nameKey } from '../changes/member-edits';
import { declarationName } from '../code-text';
import type { Revisions } from '../revisions';

export interface ChangeEffect {
  readonly code: string;
  /** Absent where no declaration changed, as with another toolchain. */
  readonly cause: MemberEdit | undefined;
  /** A clause that tells before and after. */
  readonly text: string;
  /** The code that makes it matter, the user's first. */
  readonly uses: readonly Related[];
  readonly lacksWitness?: boolean;
}

/** What the search for effects shares among all types. */
export interface EffectContext {
  readonly revisions: Revisions;
  readonly counterparts: Counterparts;
  /** One of the user's files, whose project is searched for the uses of a dependency's type. */
  readonly projectFile: FileContext;
  /** Such as `go1.26.2 to go1.27.0`, where the toolchain is another. */
  readonly toolchains: string | undefined;
  /** Whether a file is the user's own, and so may get findings. */
  isOwn(file: SourceFile): boolean;
}

/** The type that an expression has, or else denotes. */
export function typeAt(checker: Checker, expr: Expr): Type {
  return isType(checker, expr) ? resolveType(checker, expr) : typeOf(checker, expr);
}

/** The first edit of one of these members, or else the nearest that touches the name. */
export function causeOf(
  { edits }: AffectedType,
  involved: readonly Located[],
  name?: MemberName,
): MemberEdit | undefined {
  for (const member of [...involved.map((each) => each.member), ...involved.flatMap(({ path }) => path)]) {
    const edit = edits.find(
      ({ before, after }) => isSameMember(member, after) || isSameMember(member, before),
    );
    if (edit) return edit;
  }
  return name && edits.find(({ names }) => names.some((each) => nameKey(each) === nameKey(name)));
}

/** `Client`, `lib.Client` for a dependency's type, or `the struct in run`. */
export function typeLabel(context: EffectContext, { after: { checker, file, node } }: AffectedType): string {
  if (node.kind !== 'typeSpec') return `the struct in ${declarationName(rootOf(node).declaration)}`;
  return context.isOwn(file) ? node.name.name : `${checker.packageOf(node).name}.${node.name.name}`;
}

/** `Base.Close`, or `its own Close`. */
export function memberLabel(located: Located): string {
  return located.path.length > 0 ? selectionText(located) : `its own ${located.member.name}`;
}
