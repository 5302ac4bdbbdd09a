// The names by which a selector reaches a member.

import type { Checker } from '../../semantics/checker';
import { type Lookup, lookupMember, type Selection } from '../../semantics/members/lookup';
import { startsWith } from '../../semantics/members/paths';
import { type Field, isAccessible, type Member, type Type } from '../../semantics/types/types';
import type { Package } from '../../workspace/program';
import { Refusal } from '../refusal';

/** Whether the last step's name, written behind a `receiver`, selects it through just the other steps. */
export function selects(checker: Checker, receiver: Type, steps: readonly Member[], from: Package): boolean {
  const lookup = lookupMember(checker, receiver, steps.at(-1)?.name ?? '_', from);
  if (lookup.kind !== 'found') return false;
  const found = [...lookup.selection.path, lookup.selection.member];
  return found.length === steps.length && startsWith(steps, found);
}

/** The names of the steps. One that `from` cannot write is left out where promotion bridges it. */
export function writablePath(
  checker: Checker,
  receiver: Type,
  steps: readonly Member[],
  from: Package,
): string[] {
  const names: string[] = [];
  let [holder, done] = [receiver, 0];
  for (const [index, step] of steps.entries()) {
    if (!isAccessible(step, from) || !selects(checker, holder, steps.slice(done, index + 1), from)) continue;
    names.push(step.name);
    [holder, done] = [step.type(), index + 1];
  }
  const obstacle = steps[done];
  if (obstacle) throw unwritable(obstacle, from);
  return names;
}

export function requireAccessible(path: readonly Field[], from: Package): void {
  const hidden = path.find((field) => !isAccessible(field, from));
  if (hidden) throw unwritable(hidden, from);
}

function unwritable(step: Member, from: Package): Refusal {
  return new Refusal(
    isAccessible(step, from)
      ? `${step.name} cannot be selected here`
      : `${step.name} is an unexported ${step.kind} of package ${step.package?.name}`,
  );
}

/** What a lookup found: one member, the rivals of an ambiguity, or nothing for certain. */
export function selectionsOf(lookup: Lookup | undefined): readonly Selection[] {
  if (lookup?.kind === 'ambiguous') return lookup.candidates;
  return lookup?.kind === 'found' ? [lookup.selection] : [];
}
