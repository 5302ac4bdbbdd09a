// Gives a method that nothing calls the name of the promoted one that it was meant to override.

import type { FileContext, NodeContext } from '../../analysis/analysis';
import { leavesOutPath, methodsReachedFrom } from '../../analysis/overrides/method-bodies';
import { methodUsesOf } from '../../analysis/overrides/method-uses';
import type { NearOverride } from '../../analysis/overrides/near-overrides';
import type { DeclaredStruct } from '../../analysis/struct-types';
import { isPointerAt } from '../../analysis/wrappers/assertions';
import type { Action } from '../../edits/action';
import { actionOf, Refusal } from '../../edits/refusal';
import { declarationsElsewhere } from '../../edits/safety/other-builds';
import { changeOf } from '../../edits/source-change';
import { isSameMember } from '../../semantics/members/paths';
import { fileOf } from '../../syntax/walk';

export async function renameOverride(
  context: FileContext,
  subject: DeclaredStruct,
  { method, promoted }: NearOverride,
): Promise<Action> {
  const { checker } = context;
  const { name } = promoted.member;
  const { declaration } = method;
  const uses = await methodUsesOf(context, subject);
  return actionOf(`Rename ${method.name} to ${name}`, () => {
    const file = fileOf(declaration);
    const callsByReceiver = methodsReachedFrom(checker, declaration, () => true).some(
      (used) => isSameMember(used.member, promoted.member) && leavesOutPath(checker, used),
    );
    if (callsByReceiver) throw new Refusal(`${method.name} calls ${name}, and so would call itself`);
    const needsValue = uses.some(({ names, at }) => names.includes(name) && !isPointerAt(at));
    if (method.pointerReceiver && needsValue)
      throw new Refusal(
        `${method.name} has a pointer receiver, so values of ${subject.name} would lose ${name}`,
      );
    const rivals = declarationsElsewhere(checker, file, checker.packageOf(declaration), name);
    if (rivals.some(({ receiver }) => receiver === subject.name))
      throw new Refusal(`${subject.name} has a method ${name} in another build`);
    const { start, end } = declaration.name;
    return { change: changeOf(file, [{ start, end, text: name }]), safe: false };
  });
}

/** `&T{...}` in place of `T{...}`, which has the methods of the pointer too. */
export function passPointer({ node }: NodeContext): Action[] {
  if (node.kind !== 'compositeLit' || !node.type) return [];
  const change = changeOf(fileOf(node), [{ start: node.start, end: node.start, text: '&' }]);
  return [{ title: 'Use a pointer', change, safe: false }];
}
