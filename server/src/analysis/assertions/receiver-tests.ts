// A method that asks its own receiver for an interface, as if the receiver were the struct that embeds it.

import { typeOf } from '../../semantics/expressions/expressions';
import { declaredType } from '../../semantics/types/declared-types';
import { isType } from '../../semantics/types/type-expressions';
import { dereference, pointerTo } from '../../semantics/types/types';
import type { TypeSpec } from '../../syntax/ast';
import { enclosing, unparen } from '../../syntax/walk';
import type { FileContext } from '../analysis';
import { isInterface } from '../dynamic-types';
import { declarationsUsing } from '../fields/constructions';
import { variableOf } from '../flow/variables';
import { implementsInterface, methodNamed } from '../overrides/method-sets';
import type { AskedType, TypeTest } from './type-tests';
import { embeddingOf } from './type-tests';

/** For `any(b).(I)`: a struct that inherits the method and implements `I`, which the receiver does not. */
export async function embedderMeantBy(
  context: FileContext,
  { node, operand }: TypeTest,
  asked: AskedType,
): Promise<TypeSpec | undefined> {
  const { checker } = context;
  const conversion = unparen(operand);
  if (conversion.kind !== 'call' || !isType(checker, conversion.callee)) return undefined;
  const [value] = conversion.args;
  const method = enclosing(node, 'funcDecl');
  const [receiver] = method?.receiver?.names ?? [];
  if (!value || !method || !receiver || variableOf(checker, value) !== receiver) return undefined;
  const base = dereference(typeOf(checker, value));
  const spec = base.kind === 'named' && base.args.length === 0 ? base.symbol.spec : undefined;
  if (!spec || !isInterface(checker, asked.type) || implementsInterface(checker, pointerTo(base), asked.type))
    return undefined;
  for (const { context: each, declaration } of await declarationsUsing(context, [spec])) {
    if (each.checker !== checker || declaration.kind !== 'typeSpec') continue;
    const outer = pointerTo(declaredType(checker, declaration));
    const inherited = methodNamed(checker, outer, method.name.name, checker.packageOf(method));
    const inherits = embeddingOf(checker, outer, base) && inherited?.member.declaration === method;
    if (inherits && implementsInterface(checker, outer, asked.type)) return declaration;
  }
  return undefined;
}
