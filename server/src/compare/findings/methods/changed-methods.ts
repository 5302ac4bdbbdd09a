// Interfaces that a type gains or loses, and methods that stop or start overriding.

import { declaredAt, membersText } from '../../../diagnostics/messages';
import type { Related } from '../../../diagnostics/rule';
import { CHANGED_METHODS } from '../../../diagnostics/rules/changed-methods';
import { selectionsOf } from '../../../edits/printing/member-paths';
import type { CheckedType, MemberChange, MemberName } from '../../../edits/safety/member-table';
import { lookupByName, memberName } from '../../../edits/safety/member-table';
import { HOOK_NAMES } from '../../../semantics/encoding/libraries/encoders';
import { FMT } from '../../../semantics/encoding/libraries/methods-only';
import type { Lookup, Selection } from '../../../semantics/members/lookup';
import { isInMethodSet } from '../../../semantics/members/lookup';
import { selectionText } from '../../../semantics/members/member-text';
import { underlying } from '../../../semantics/types/declared-types';
import { typeText } from '../../../semantics/types/type-text';
import type { AffectedType } from '../../changes/affected-types';
import type { MemberEdit } from '../../changes/member-edits';
import { nameKey } from '../../changes/member-edits';
import { renameOf } from '../causes';
import type { ChangeEffect, EffectContext } from '../effect';
import { causeOf, memberLabel, typeLabel } from '../effect';
import { hiddenBy } from '../rebinding';
import type { Rebinding, SelectorSearch } from '../selectors/rebound-members';
import type { InterfacePair, InterfaceUse, RequiredMethod } from './interface-uses';
import { interfaceUsesOf, providesMethod, satisfies } from './interface-uses';

const { code } = CHANGED_METHODS;

/** `rebindings` are those that no selector has shown. */
export async function methodEffectsOf(
  context: EffectContext,
  selectors: SelectorSearch,
  type: AffectedType,
  rebindings: readonly Rebinding[],
): Promise<ChangeEffect[]> {
  const overrides = context.isOwn(type.after.file) ? overrideChangesOf(type) : [];
  const methods = rebindings.filter(({ before, after }) =>
    [before, after].every(({ member }) => member.kind === 'method'),
  );
  const touchesMethods = type.changes.some((change) => changesMethodSet(type, change));
  const hidden = type.names.filter((name) => isOverride(type.before, name));
  if (overrides.length + methods.length + hidden.length === 0 && !touchesMethods) return [];

  const uses = await interfaceUsesOf(context, type);
  if (uses.length + overrides.length === 0) return [];
  const rejected = await rejectedNames(selectors, type, uses);
  const isSilent = (name: MemberName): boolean => !rejected.has(nameKey(name));
  const label = typeLabel(context, type);
  return [
    ...uses
      .filter((use) => use.after.every(isSilent))
      .flatMap((use) => interfaceEffect(type, label, use) ?? []),
    ...overrides
      .filter(({ name }) => isSilent(name))
      .flatMap((change) => overrideEffect(type, label, change, uses) ?? []),
    ...methods.flatMap((rebinding) => dispatchEffect(type, label, rebinding, uses) ?? []),
  ];
}

/** The keys of the methods that the compiler now misses, at a conversion or at a selector. */
async function rejectedNames(
  selectors: SelectorSearch,
  type: AffectedType,
  uses: readonly InterfaceUse[],
): Promise<Set<string>> {
  const lacking: MemberName[] = uses
    .filter(({ isConversion }) => isConversion)
    .flatMap(({ after, isPointer }) =>
      after.filter((method) => providesMethod(type.after, method, isPointer) === false),
    );
  for (const change of type.changes) {
    const isLost =
      change.before.kind === 'found' && (change.after.kind === 'absent' || change.after.kind === 'ambiguous');
    const [old] = isLost ? selectionsOf(lookupByName(type.before, change)) : [];
    if (old?.member.kind === 'method' && (await selectors.usesOf(type, old.member)).length > 0)
      lacking.push(change);
  }
  return new Set(lacking.map(nameKey));
}

function changesMethodSet(type: AffectedType, change: MemberChange): boolean {
  const [before, after] = [change.before, change.after].map((resolution) => {
    const member = resolution.kind === 'found' ? resolution.member : undefined;
    return member?.kind === 'method' ? `${member.methodSet} ${member.signature}` : undefined;
  });
  return before !== after && involvesEmbedding(type, change);
}

/** Whether an embedded type has a member of the name, on either side. */
function involvesEmbedding({ before, after }: AffectedType, name: MemberName): boolean {
  return [before, after].some(
    (side) =>
      isOverride(side, name) || selectionsOf(lookupByName(side, name)).some(({ path }) => path.length > 0),
  );
}

function isOverride(side: CheckedType, name: MemberName): boolean {
  return overriddenBy(side, name) !== undefined;
}

function ownMethod(side: CheckedType, name: MemberName): Selection | undefined {
  const lookup = lookupByName(side, name);
  const selection = lookup.kind === 'found' ? lookup.selection : undefined;
  return selection?.member.kind === 'method' && selection.path.length === 0 ? selection : undefined;
}

/** The nearest promoted method that the type's own method of this name hides. */
function overriddenBy(side: CheckedType, name: MemberName): Selection | undefined {
  const located = ownMethod(side, name);
  return located && hiddenBy({ ...side, located }).find(({ member }) => member.kind === 'method');
}

function interfaceEffect(type: AffectedType, label: string, use: InterfaceUse): ChangeEffect | undefined {
  const { isPointer, assertion } = use;
  const holds = (pair: InterfacePair): (boolean | undefined)[] => [
    satisfies(type.before, pair.before ?? pair.after, isPointer),
    satisfies(type.after, pair.after, isPointer),
  ];
  const [had, has] = holds(use);
  if (!assertion || had === undefined || has === undefined || had === has) return undefined;
  // An earlier case takes the value on the side that has the interface.
  if (use.outrankedBy.some((pair) => holds(pair)[has ? 1 : 0] !== false)) return undefined;

  const [side, methods] = has ? [type.before, use.before ?? use.after] : [type.after, use.after];
  const lacking = methods.filter((method) => providesMethod(side, method, isPointer) === false);
  for (const name of lacking.filter((each) => involvesEmbedding(type, each))) {
    const [old, now] = [lookupByName(type.before, name), lookupByName(type.after, name)];
    const cause = causeOf(type, [...selectionsOf(now), ...selectionsOf(old)], name);
    // An assertion that came with a renamed or retyped method is the old one in other words.
    if (!cause || (assertion !== 'old' && (!has || old.kind !== 'absent' || hasLostItsLike(type, name))))
      continue;
    const subject = isPointer && type.after.node.kind === 'typeSpec' ? `*${label}` : label;
    const [was, is] = [stateText(type.before, old), stateText(type.after, now)];
    const detail = was === is ? `${name.name} is still ${is}` : `${name.name} was ${was} and is now ${is}`;
    const text = `${subject} ${has ? 'now implements' : 'no longer implements'} ${use.label} (${detail})`;
    return { code, cause, text, uses: use.places, lacksWitness: assertion === 'new' };
  }
  return undefined;
}

/** Whether the type has lost a method with this signature, as it does when one is renamed. */
function hasLostItsLike({ changes }: AffectedType, { signature }: RequiredMethod): boolean {
  return changes.some(
    ({ before, after }) =>
      after.kind === 'absent' && before.kind === 'found' && before.member.signature === signature,
  );
}

function stateText({ checker, type }: CheckedType, lookup: Lookup): string {
  if (lookup.kind === 'ambiguous') return `ambiguous between ${membersText(lookup.candidates)}`;
  if (lookup.kind !== 'found') return 'absent';
  const { selection } = lookup;
  const { member } = selection;
  if (member.kind === 'field') return `the field ${selectionText(selection)}`;
  const signature = typeText(member.type(), member.package).slice('func'.length);
  const isPlain = underlying(checker, type).kind !== 'struct' || isInMethodSet(type, selection);
  return `${memberLabel(selection)}${signature}${isPlain ? '' : ' of a pointer alone'}`;
}

/** A method that the type declares on both sides, and that overrides on one. */
interface OverrideChange {
  readonly name: MemberName;
  readonly method: Selection;
  readonly overridden: Selection;
  readonly starts: boolean;
  readonly cause: MemberEdit;
}

function overrideChangesOf(type: AffectedType): OverrideChange[] {
  return type.names.flatMap((name) => {
    const method = ownMethod(type.before, name) && ownMethod(type.after, name);
    const [old, now] = method ? [overriddenBy(type.before, name), overriddenBy(type.after, name)] : [];
    const overridden = old && now ? undefined : (old ?? now);
    const cause = overridden && causeOf(type, [overridden], name);
    // Whoever adds or drops the embedded field sees the type's methods beside it.
    if (!method || !overridden || !cause || type.ownEdits.includes(cause)) return [];
    return [{ name, method, overridden, starts: now !== undefined, cause }];
  });
}

function overrideEffect(
  type: AffectedType,
  label: string,
  { name, method, overridden, starts, cause }: OverrideChange,
  uses: readonly InterfaceUse[],
): ChangeEffect | undefined {
  const [earlier, later] = [dispatches(type, 'before', name, uses), dispatches(type, 'after', name, uses)];
  // Its callers reach it as they did.
  if (earlier.length > 0 && later.length > 0) return undefined;
  // Encoders and fmt call a hook by its name, whatever it hides.
  const isHook = HOOK_NAMES.has(name.name) || FMT.marshalers.some((hook) => hook.name === name.name);
  if (isHook && earlier.length + later.length === 0 && !renameOf(type, cause)) return undefined;
  const declared = declaredAt(method);
  if (starts) {
    const text = `${label}.${name.name} overrode nothing and now overrides ${selectionText(overridden)}`;
    return {
      code,
      cause,
      text,
      uses: [...declared, ...placesOf(later)],
      lacksWitness: later.length === 0 && !renameOf(type, cause),
    };
  }
  const renamed = renameOf(type, cause)?.after;
  const [successor] = renamed
    ? selectionsOf(lookupByName(type.after, memberName(renamed.name, renamed.package)))
    : [];
  const inherited = successor?.path.length ? successor : undefined;
  const instead = inherited ? `, while ${selectionText(inherited)} runs as it is` : '';
  const text = `${label}.${name.name} overrode ${selectionText(overridden)} and now overrides nothing${instead}`;
  return {
    code,
    cause,
    text,
    uses: [...declared, ...placesOf(earlier)],
    lacksWitness: earlier.length === 0 && !inherited,
  };
}

/** A call through an interface now runs another method. */
function dispatchEffect(
  type: AffectedType,
  label: string,
  { name, before, after, cause }: Rebinding,
  uses: readonly InterfaceUse[],
): ChangeEffect | undefined {
  const earlier = new Set(dispatches(type, 'before', name, uses));
  const both = dispatches(type, 'after', name, uses).filter((use) => earlier.has(use));
  if (!both[0]) return undefined;
  const text = `${name.name} of ${label}, called through ${both[0].label}, ran ${memberLabel(before)} and now runs ${memberLabel(after)}`;
  // A new method of the type itself is meant to override, unless it only took the name.
  const isDeliberate = cause !== undefined && after.path.length === 0 && !renameOf(type, cause);
  return { code, cause, text, uses: placesOf(both), lacksWitness: isDeliberate };
}

/** The uses through which the type's method of this name can be called on one side. */
function dispatches(
  type: AffectedType,
  side: 'before' | 'after',
  name: MemberName,
  uses: readonly InterfaceUse[],
): InterfaceUse[] {
  const holds = (pair: InterfacePair, { isPointer }: InterfaceUse): boolean =>
    pair[side] !== undefined && satisfies(type[side], pair[side], isPointer) === true;
  return uses.filter(
    (use) =>
      use[side]?.some((method) => nameKey(method) === nameKey(name)) &&
      holds(use, use) &&
      !use.outrankedBy.some((pair) => holds(pair, use)),
  );
}

function placesOf(uses: readonly InterfaceUse[]): Related[] {
  return uses.flatMap(({ places }) => places);
}
