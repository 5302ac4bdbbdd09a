// Methods that hand their own receiver to a library, which then sees nothing of a struct that embeds it.

import { remember } from '../../../base/collections';
import { withinLimits } from '../../../base/limits';
import type { Checker } from '../../../semantics/checker';
import { FMT } from '../../../semantics/encoding/libraries/methods-only';
import { calledName } from '../../../semantics/expressions/callees';
import { perChecker } from '../../../semantics/per-checker';
import type { Expr, FuncDecl } from '../../../syntax/ast';
import { rootOf, textOf, withOperator } from '../../../syntax/walk';
import type { FileContext } from '../../analysis';
import { flowOf } from '../../flow/function-flow';
import { encodingsOf, takesAnything } from './encoded-arguments';
import type { EncoderUse } from './encoder-uses';
import { PRINTING_NAME } from './print-calls';

const known: (checker: Checker) => WeakMap<FuncDecl, Promise<EncoderUse | undefined>> = perChecker(
  () => new WeakMap(),
);

export function receiverUseIn(context: FileContext, method: FuncDecl): Promise<EncoderUse | undefined> {
  return remember(known(context.checker), method, async () => {
    for (const operand of withinLimits(() => receiverArguments(context.checker, method)) ?? []) {
      const use = (await encodingsOf(context, operand)).find(
        ({ encoder, origin, isInField }) =>
          encoder.format !== FMT.format && !isInField && rootOf(origin.node) === rootOf(method),
      );
      if (use) return use;
    }
    return undefined;
  });
}

/** The arguments that pass the receiver as `any`. */
function receiverArguments(checker: Checker, method: FuncDecl): Expr[] {
  const [receiver] = method.receiver?.names ?? [];
  // Spares parsing most methods.
  if (!receiver || !new RegExp(`[(,]\\s*[&*]?${receiver.name}\\s*[,)]`).test(textOf(method))) return [];
  return (flowOf(checker, method)?.mentionsOf(receiver) ?? []).flatMap(({ name }) => {
    const argument = withOperator(name);
    const call = argument.parent;
    if (call?.kind !== 'call' || PRINTING_NAME.test(calledName(call))) return [];
    const index = call.args.indexOf(argument);
    return index >= 0 && takesAnything(checker, call, index) ? [argument] : [];
  });
}
