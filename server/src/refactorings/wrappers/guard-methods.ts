// Overrides promoted methods with ones that take the lock, or run the Once, that guards the embedded field.

import type { FileContext } from '../../analysis/analysis';
import type { Guard, GuardedField } from '../../analysis/overrides/guarded-fields';
import { guardAt } from '../../analysis/overrides/guarded-fields';
import { methodsUsedBy, selectedOnReceiver } from '../../analysis/overrides/method-bodies';
import type { MethodSelection } from '../../analysis/overrides/method-sets';
import { methodNamed, ownMethods } from '../../analysis/overrides/method-sets';
import type { DeclaredStruct } from '../../analysis/struct-types';
import type { Action } from '../../edits/action';
import { forwardingStatement } from '../../edits/printing/calls';
import { Refusal } from '../../edits/refusal';
import type { Checker } from '../../semantics/checker';
import { canBeNil } from '../../semantics/members/lookup';
import { isSameMember } from '../../semantics/members/paths';
import type { Field, Method } from '../../semantics/types/types';
import { enclosing } from '../../syntax/walk';
import type { NewMethod, Writer } from '../methods/new-methods';
import { addToWrapper, bodyText, embeddedFieldText, parameterNames } from './wrapper-methods';

export function guardMethods(
  context: FileContext,
  subject: DeclaredStruct,
  title: string,
  { embedded, access, guard }: GuardedField,
  promoted: readonly MethodSelection[],
): Promise<Action[]> {
  const { checker } = context;
  const guarded = ({ member }: MethodSelection): NewMethod => {
    const signature = member.type();
    const names = parameterNames(signature, ['inner']);
    const write = (writer: Writer): ReturnType<NewMethod['write']> => {
      if (isCalledUnderGuard(checker, subject, member, guard.field))
        throw new Refusal(
          `${subject.name} calls ${member.name} under ${guard.field.name}, which would deadlock`,
        );
      const [field, lock] = [embeddedFieldText(writer, [embedded]), `${writer.self}.${guard.field.name}`];
      const call = (operand: string): string =>
        forwardingStatement(`${operand}.${member.name}`, signature, names);
      const read = methodNamed(checker, guard.field.type(), 'RLock', undefined) ? 'R' : '';
      // A reference is read under the lock and called outside it, so that the call may block or call back.
      const lines =
        guard.kind === 'once'
          ? [`${lock}.Do(${writer.self}.${initializerOf(checker, guard)})`, call(field)]
          : access === 'write' && canBeNil(checker, embedded)
            ? [`${lock}.${read}Lock()`, `inner := ${field}`, `${lock}.${read}Unlock()`, call('inner')]
            : [`${lock}.Lock()`, `defer ${lock}.Unlock()`, call(field)];
      return { signature: writer.printer.signature(signature, names), body: bodyText(lines) };
    };
    return { name: member.name, isPointer: true, names, write };
  };
  return addToWrapper(context, subject, title, promoted.map(guarded));
}

function isCalledUnderGuard(
  checker: Checker,
  { type }: DeclaredStruct,
  method: Method,
  guard: Field,
): boolean {
  return ownMethods(checker, type).some(({ declaration }) =>
    methodsUsedBy(checker, declaration).some(
      ({ member, syntax }) => isSameMember(member, method) && guardAt(checker, syntax, [guard]),
    ),
  );
}

/** The method in `once.Do(w.init)`. */
function initializerOf(checker: Checker, { call }: Guard): string {
  const [argument] = call.args;
  const method = enclosing(call, 'funcDecl');
  const selected = argument && method && selectedOnReceiver(checker, argument, method);
  if (!selected) throw new Refusal('the function that the Once runs is no method');
  return selected.member.name;
}
