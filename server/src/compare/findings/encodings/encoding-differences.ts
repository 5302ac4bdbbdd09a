// How one library treats one type in the two revisions, as far as embedding makes the difference.

import { membersText } from '../../../diagnostics/messages';
import { selectionsOf } from '../../../edits/printing/member-paths';
import { lookupByName, memberName } from '../../../edits/safety/member-table';
import { locate } from '../../../semantics/encoding/encoded-field';
import type { Direction, Encoder } from '../../../semantics/encoding/encoder';
import { encoderName, operationOf } from '../../../semantics/encoding/encoder';
import type { FieldPlan } from '../../../semantics/encoding/fields';
import { fieldPlan } from '../../../semantics/encoding/fields';
import type { Hook } from '../../../semantics/encoding/hooks';
import { takeoverByAddress } from '../../../semantics/encoding/hooks';
import { JSON_V1 } from '../../../semantics/encoding/libraries/json';
import type { EncodedKey } from '../../../semantics/encoding/model';
import { isCertain, keysIn, takeoverOf } from '../../../semantics/encoding/model';
import type { Selection } from '../../../semantics/members/lookup';
import { pathText, selectionText } from '../../../semantics/members/member-text';
import type { Located } from '../../../semantics/members/paths';
import { startsWith } from '../../../semantics/members/paths';
import type { AffectedType } from '../../changes/affected-types';
import type { MemberEdit } from '../../changes/member-edits';
import type { ChangeEffect, EffectContext } from '../effect';
import { causeOf, memberLabel } from '../effect';
import type { BoundMember } from '../rebinding';
import { isRebound, meansAnotherMember } from '../rebinding';

export interface EncodingDifference extends Pick<ChangeEffect, 'cause' | 'text'> {
  /** Set for a key that merely appears, and for a hook that the type now declares itself. */
  readonly isMinor?: boolean;
  readonly isKey?: boolean;
}

export const VERBS: Readonly<Record<Direction, string>> = {
  value: 'written',
  pointer: 'written',
  decode: 'read',
};

export function encodingDifferences(
  context: EffectContext,
  type: AffectedType,
  label: string,
  encoder: Encoder,
  direction: Direction,
): EncodingDifference[] {
  const callbacks = (encoder.callbacks ?? []).flatMap(
    (hook) => callbackDifference(context, type, label, encoder, hook) ?? [],
  );
  const old = takeoverOf(type.before.checker, type.before.type, encoder, direction);
  const now = takeoverOf(type.after.checker, type.after.type, encoder, direction);
  if (old.unresolved || now.unresolved) return callbacks;
  const comparison = new EncodingComparison(type, label, encoder, direction);
  if (!old.method && !now.method)
    return [...callbacks, ...(encoder.walksFields === false ? [] : comparison.keys())];
  return [
    ...callbacks,
    ...(isOtherHook(context, type, old.method, now.method) ? comparison.hook(old.method, now.method) : []),
  ];
}

/** For a method that the library calls beside walking the fields. */
export function callbackDifference(
  context: EffectContext,
  type: AffectedType,
  label: string,
  encoder: Encoder,
  hook: Hook,
): EncodingDifference | undefined {
  const old = takeoverByAddress(type.before.checker, type.before.type, [hook]);
  const now = takeoverByAddress(type.after.checker, type.after.type, [hook]);
  if (old.unresolved || now.unresolved || !isOtherHook(context, type, old.method, now.method))
    return undefined;
  const [was, is] = [old.method, now.method].map((method) =>
    method ? memberLabel(method) : `no ${hook.name}`,
  );
  const text = `for ${label}, ${encoderName(encoder)} called ${was} and now calls ${is}`;
  return { text, cause: hookCause(type, old.method, now.method), isMinor: now.method?.path.length === 0 };
}

/** A change among the type's own hooks has nothing to do with embedding. */
function isOtherHook(
  { counterparts }: EffectContext,
  type: AffectedType,
  old: Selection | undefined,
  now: Selection | undefined,
): boolean {
  if (!old?.path.length && !now?.path.length) return false;
  return (
    !old || !now || old.member.name !== now.member.name || meansAnotherMember(counterparts, type, old, now)
  );
}

/** A hook that lets go may have met a rival, or have been hidden. */
function hookCause(
  type: AffectedType,
  old: Selection | undefined,
  now: Selection | undefined,
): MemberEdit | undefined {
  const hooks = [now, old].filter((each) => each !== undefined);
  const names = hooks.map(({ member }) => memberName(member.name, member.package));
  const rivals = names.flatMap((name) =>
    [type.after, type.before].flatMap((side) => selectionsOf(lookupByName(side, name))),
  );
  return causeOf(type, [...hooks, ...rivals], names[0]);
}

class EncodingComparison {
  private readonly before: FieldPlan;
  private readonly after: FieldPlan;

  constructor(
    private readonly type: AffectedType,
    private readonly label: string,
    private readonly encoder: Encoder,
    private readonly direction: Direction,
  ) {
    this.before = fieldPlan(type.before.checker, type.before.type, encoder, operationOf(direction));
    this.after = fieldPlan(type.after.checker, type.after.type, encoder, operationOf(direction));
  }

  hook(old: Selection | undefined, now: Selection | undefined): EncodingDifference[] {
    const { label, encoder, direction } = this;
    const verb = VERBS[direction];
    const by = (method: Selection | undefined): string => (method ? memberLabel(method) : 'its fields');
    const unseen =
      now && !old
        ? keysIn(this.after)
            .map(located)
            .filter(({ path, member }) => !startsWith([...path, member], now.path))
        : [];
    const loss = unseen.length > 0 ? `, which leaves out ${membersText(unseen)}` : '';
    const text = `${label} was ${verb} as ${encoder.format} by ${by(old)} and is now ${verb} by ${by(now)}${loss}`;
    return [{ text, cause: hookCause(this.type, old, now), isMinor: now?.path.length === 0 }];
  }

  keys(): EncodingDifference[] {
    const { before, after, label, encoder } = this;
    if (before.unresolved || after.unresolved) return [];
    const [failedBefore, failure] = [before, after].map(({ failures }) => failures.find(isCertain));
    if (failedBefore) return [];
    if (failure) {
      const text = `${label} was ${VERBS[this.direction]} as ${encoder.format}, and now the library ${failure.cause}`;
      return this.difference(text, failure.fields.map(locate));
    }
    const [old, now] = [keysIn(before), keysIn(after)];
    const appeared = now.filter(({ key }) => !old.some((each) => this.isSameKey(each.key, key)));
    const successors = new Set<EncodedKey>();
    const differences = old.flatMap((previous) => {
      const same = now.filter(({ key }) => this.isSameKey(key, previous.key));
      if (same.length > 0) return this.reboundKey(previous, same);
      const renamed = appeared.find((each) => isSameField(previous, each, after));
      if (renamed) successors.add(renamed);
      const fate = renamed ? `is now ${JSON.stringify(renamed.key)}` : 'is gone';
      const involved = [
        ...(renamed ? [renamed, previous] : [previous]).map(located),
        ...this.rivalsFor(previous.key),
      ];
      return this.difference(
        `${this.keyText(previous)}, from ${selectionText(located(previous))}, ${fate}`,
        involved,
      );
    });
    const additions = appeared
      .filter((each) => !successors.has(each))
      .flatMap((each) =>
        this.difference(`${this.keyText(each)} is new, from ${selectionText(located(each))}`, [
          located(each),
          ...this.rivalsFor(each.key),
        ]),
      );
    return [...differences, ...additions.map((each) => ({ ...each, isMinor: true }))];
  }

  private reboundKey(previous: EncodedKey, holders: readonly EncodedKey[]): EncodingDifference[] {
    const old = { ...this.type.before, located: located(previous) };
    const others = (side: BoundMember): Located[] =>
      (side === old ? this.before : this.after).fields
        .map(locate)
        .filter((each) => selectionText(each) !== selectionText(side.located));
    const [now] = holders.map(located);
    if (
      !now ||
      !holders.every((each) => isRebound(old, { ...this.type.after, located: located(each) }, others))
    )
      return [];
    const text = `${this.keyText(previous)} came from ${selectionText(old.located)} and now comes from ${selectionText(now)}`;
    return this.difference(text, [now, old.located]);
  }

  /** Nothing where only the struct's own named fields are involved. */
  private difference(text: string, involved: readonly Located[]): EncodingDifference[] {
    if (!involved.some(({ path, member }) => path.length > 0 || (member.kind === 'field' && member.embedded)))
      return [];
    return [{ text, cause: causeOf(this.type, involved) ?? this.type.edits[0], isKey: true }];
  }

  private rivalsFor(key: string): Located[] {
    return [...this.after.fields, ...this.before.fields].filter((each) => each.key === key).map(locate);
  }

  /** `encoding/json` reads a key whatever its case. */
  private isSameKey(a: string, b: string): boolean {
    return a === b || (this.encoder === JSON_V1 && this.direction === 'decode' && this.isLoose(a, b));
  }

  /** Only where no other field spells the key exactly. */
  private isLoose(a: string, b: string): boolean {
    const isAlone = (plan: FieldPlan): boolean =>
      keysIn(plan).filter(({ key }) => key.toLowerCase() === a.toLowerCase()).length === 1;
    return a.toLowerCase() === b.toLowerCase() && isAlone(this.before) && isAlone(this.after);
  }

  private keyText({ key }: EncodedKey): string {
    return `the ${this.encoder.format} key ${JSON.stringify(key)} of ${this.label}`;
  }
}

function located({ path, field }: EncodedKey): Located {
  return { path, member: field };
}

/** A field whose tag changed, or one that was renamed where it stands. */
function isSameField(old: EncodedKey, now: EncodedKey, after: FieldPlan): boolean {
  const name = selectionText(located(old));
  if (name === selectionText(located(now))) return true;
  return (
    pathText(old.path) === pathText(now.path) &&
    old.field.index === now.field.index &&
    after.fields.every((each) => selectionText(locate(each)) !== name)
  );
}
