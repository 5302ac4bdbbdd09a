// A base that is given the outer value in a field imitates virtual methods with it.

import { withinLimits } from '../../base/limits';
import { typeOf } from '../../semantics/expressions/expressions';
import { namedTypeId } from '../../semantics/symbol-id';
import type { Field, Type } from '../../semantics/types/types';
import { dereference } from '../../semantics/types/types';
import { walk } from '../../syntax/walk';
import type { FileContext } from '../analysis';
import { selectedOnReceiver } from '../overrides/method-bodies';
import type { MethodOverride } from '../overrides/method-sets';
import { isDeclared, methodNamed, methodsOfInterface } from '../overrides/method-sets';
import type { DeclaredStruct } from '../struct-types';
import { valuesStoredIn } from './wrapped-values';

/** Whether the overridden method works on the outer value anyway, or calls the override through an interface. */
export async function leadsBack(
  context: FileContext,
  subject: DeclaredStruct,
  { overridden: { member } }: MethodOverride,
): Promise<boolean> {
  const { checker } = context;
  if (!isDeclared(member)) return false;
  const isOuter = (type: Type | undefined): boolean =>
    type !== undefined && namedTypeId(dereference(type)) === namedTypeId(subject.type);
  const fields = new Set<Field>();
  withinLimits(() =>
    walk(member.declaration, (node) => {
      const selected = node.kind === 'selector' && selectedOnReceiver(checker, node, member.declaration);
      if (selected && selected.member.kind === 'field') fields.add(selected.member);
    }),
  );
  for (const field of fields) {
    const type = field.type();
    if (isOuter(type)) return true;
    if (!methodsOfInterface(checker, type) || !methodNamed(checker, type, member.name, member.package))
      continue;
    const stored = await valuesStoredIn(context, field);
    if (stored.some((at) => isOuter(withinLimits(() => typeOf(at.checker, at.node))))) return true;
  }
  return false;
}
