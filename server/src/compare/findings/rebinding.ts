// Whether a name now means another member, or the same one in another place.

import type { FileContext } from '../../analysis/analysis';
import type { CheckedType } from '../../edits/safety/member-table';
import type { Selection } from '../../semantics/members/lookup';
import { hiddenMembers } from '../../semantics/members/lookup';
import { selectionText } from '../../semantics/members/member-text';
import type { Located } from '../../semantics/members/paths';
import { memberSymbolId } from '../../semantics/symbol-id';
import { fileOf, rootOf } from '../../syntax/walk';
import type { Package } from '../../workspace/program';
import { isUnresolved } from '../../workspace/program';
import type { AffectedType } from '../changes/affected-types';
import type { Counterparts } from '../changes/counterparts';
import { doTheSame } from './method-bodies';

/** A member of one side, and the type in which it was looked up. */
export interface BoundMember extends CheckedType {
  readonly located: Located;
}

/** Diamonds hide a member billions of times. */
const HIDDEN_MEMBERS = 200;

/** The members of the same name that this one hides. */
export function hiddenBy({ checker, type, located: { member, path } }: BoundMember): Selection[] {
  const hidden: Selection[] = [];
  for (const each of hiddenMembers(checker, type, member.name, member.package, path.length))
    if (hidden.push(each) === HIDDEN_MEMBERS) break;
  return hidden;
}

/**
 * A name is rebound if one side has both members: the old one is still there, or the new one was there
 * already. Otherwise the member has only moved, or what leads to it was renamed. `others` gives the
 * members of a side that lose to its winner.
 */
export function isRebound(
  before: BoundMember,
  after: BoundMember,
  others: (side: BoundMember) => readonly Located[],
): boolean {
  if (selectionText(before.located) === selectionText(after.located)) return false;
  const isAmongOthers = (one: BoundMember, other: BoundMember): boolean => {
    const id = memberSymbolId(one.checker, one.located.member);
    const taken = new Set(others(one).map(selectionText));
    return others(other).some((each) => {
      const text = selectionText(each);
      return (
        text === selectionText(one.located) ||
        (!taken.has(text) && memberSymbolId(other.checker, each.member) === id)
      );
    });
  };
  return isAmongOthers(before, after) || isAmongOthers(after, before);
}

/** Whether a selector or a call through an interface now reaches other storage or other code. */
export function meansAnotherMember(
  counterparts: Counterparts,
  { before, after }: AffectedType,
  old: Selection,
  now: Selection,
): boolean {
  const [previous, current] = [
    { ...before, located: old },
    { ...after, located: now },
  ];
  if (selectionText(old) === selectionText(now) || doTheSame(previous, current)) return false;
  return isRebound(previous, current, hiddenBy) || isSwapped(counterparts, after, previous, current);
}

/** An embedded type was replaced by another, and each has a method of its own in both revisions. */
function isSwapped(
  counterparts: Counterparts,
  context: FileContext,
  before: BoundMember,
  after: BoundMember,
): boolean {
  const [old, now] = [before.located.member, after.located.member];
  if (old.declaration?.kind !== 'funcDecl' || now.declaration?.kind !== 'funcDecl') return false;
  if (memberSymbolId(before.checker, old) === memberSymbolId(after.checker, now)) return false;
  const receiver = rootOf(old.declaration).declaration.receiver ?? '';
  const survivor = old.package && importedFrom(context, old.package.importPath);
  const current = { ...context, file: fileOf(now.declaration), node: now.declaration };
  return (
    survivor !== undefined &&
    survivor.methodsOf(receiver, old.name).length > 0 &&
    counterparts.hadDeclaration(current) &&
    // The standard library's namesakes, such as those of its two mutexes, keep one contract.
    !(old.package?.origin === 'standard' && now.package?.origin === 'standard')
  );
}

/** A package as the build of `context` has it, be it the file's own. */
export function importedFrom(
  { checker: { program }, file }: FileContext,
  importPath: string,
): Package | undefined {
  const own = program.packageOf(file);
  const pkg = own.importPath === importPath ? own : program.resolveImport(file, importPath);
  return isUnresolved(pkg) ? undefined : pkg;
}
