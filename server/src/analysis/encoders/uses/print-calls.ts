// Recognises the calls that print a value with fmt, and the verb that they print it with.

import type { Checker } from '../../../semantics/checker';
import type { Encoder } from '../../../semantics/encoding/encoder';
import { MARSHAL_TEXT } from '../../../semantics/encoding/hooks';
import { FMT } from '../../../semantics/encoding/libraries/methods-only';
import { typeOf } from '../../../semantics/expressions/expressions';
import type { SymbolId } from '../../../semantics/symbol-id';
import { underlying } from '../../../semantics/types/declared-types';
import type { Node } from '../../../syntax/ast';
import { stringValue } from '../../../syntax/literals';
import type { NodeContext } from '../../analysis';

const PRINTING_PACKAGE = /^(?:fmt|log|testing)\./;

export const PRINTING_NAME: RegExp = /^(?:[FS]print|Print|Append|Error|Fatal|Panic|Log|Skip)(?:f|ln)?$/;

export function isPrintingPackage(callee: SymbolId): boolean {
  return PRINTING_PACKAGE.test(callee);
}

export function isPrintingFunction(callee: SymbolId): boolean {
  return isPrintingPackage(callee) && PRINTING_NAME.test(callee.slice(callee.lastIndexOf('.') + 1));
}

/** log/slog asks for `LogValue`, and its default handler prints other values with `%+v`. */
export const SLOG: Encoder = {
  ...FMT,
  importPaths: ['log/slog'],
  marshalers: [
    { name: 'LogValue', signature: /^func\(\) \((log\/)?slog\.Value\)$/ },
    MARSHAL_TEXT,
    ...FMT.marshalers,
  ],
};

export function isLoggingFunction(callee: SymbolId): boolean {
  return /^log\/slog\.(Logger\.)?((Debug|Info|Warn|Error)(Context)?|Log|With|Group|Any(Value)?)$/.test(
    callee,
  );
}

/** fmt under a verb such as `%d`, for which it calls `Format` and no other method. */
const FORMAT_ONLY: Encoder = { ...FMT, marshalers: FMT.marshalers.slice(0, 1) };

/**
 * fmt, as far as the verb lets it call methods. A helper passes its format and arguments on, so the
 * verb is looked for in each of the calls that the value goes into.
 */
export function printerOf(callee: SymbolId, passed: readonly NodeContext[]): Encoder | undefined {
  if (!callee.endsWith('f')) return FMT;
  const verbs = passed.map(({ checker, node }) => verbsFor(checker, node)).find((each) => each !== undefined);
  if (verbs?.some((verb) => /^#?[sqxX]$|^[vw]$/.test(verb))) return FMT;
  return verbs?.some((verb) => !/[Tp]/.test(verb)) ? FORMAT_ONLY : undefined;
}

/** Each verb for an argument, with its `#` flag. Nothing unless a literal format comes before the variadic ones. */
function verbsFor(checker: Checker, argument: Node): string[] | undefined {
  const call = argument.parent;
  if (call?.kind !== 'call' || call.spread) return undefined;
  const signature = underlying(checker, typeOf(checker, call.callee));
  if (signature.kind !== 'signature' || !signature.variadic) return undefined;
  const first = signature.params.length - 1;
  const format = call.args[first - 1];
  if (format?.kind !== 'basicLit' || format.form !== 'string') return undefined;
  const verbs: string[] = [];
  let next = first;
  for (const [, flags = '', verb = ''] of stringValue(format.text).matchAll(/%([-+# \d.*[\]]*)(.)/gs)) {
    for (const [, index] of flags.matchAll(/\[(\d+)\]|\*/g))
      next = index ? first + Number(index) - 1 : next + 1;
    if (verb !== '%' && call.args[next++] === argument) verbs.push(flags.includes('#') ? `#${verb}` : verb);
  }
  return verbs;
}
