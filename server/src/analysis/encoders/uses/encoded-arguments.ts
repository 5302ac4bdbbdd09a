// The structs that one declaration hands to a library, directly or through helpers.

import { remember } from '../../../base/collections';
import { LIMITS, withinLimits } from '../../../base/limits';
import type { Checker } from '../../../semantics/checker';
import { encoderAt } from '../../../semantics/encoding/libraries/encoders';
import { calledName } from '../../../semantics/expressions/callees';
import { builtinOf, parameterType } from '../../../semantics/expressions/calls';
import { typeOf } from '../../../semantics/expressions/expressions';
import { perChecker } from '../../../semantics/per-checker';
import { underlying } from '../../../semantics/types/declared-types';
import { isType } from '../../../semantics/types/type-expressions';
import type { Type } from '../../../semantics/types/types';
import { dereference } from '../../../semantics/types/types';
import type { Call, Expr, Root } from '../../../syntax/ast';
import { fileOf, rootOf, walk } from '../../../syntax/walk';
import type { FileContext } from '../../analysis';
import { usesOfValue } from '../../facts/value-uses';
import { isInProject } from '../../index/references';
import type { StructDeclaration } from '../../struct-types';
import { structDeclarationOf } from '../../struct-types';
import type { EncoderUse } from './encoder-uses';
import { FLOW_OPTIONS, isInspectedOnTheWay, structsEncodedAt } from './encoder-uses';
import { PRINTING_NAME } from './print-calls';

/** Picks the calls worth a look, with those that take an address. Where the value goes decides. */
const LIKELY_NAME = /marshal|encode|decode|json|yaml|toml|xml|^(Create|Save|Insert|Replace|Named|Dump)/i;

const known: (checker: Checker) => WeakMap<Root, Promise<EncoderUse[]>> = perChecker(() => new WeakMap());

/** Each has its origin in the declaration. */
export function encodedArgumentsIn(context: FileContext, root: Root): Promise<EncoderUse[]> {
  return remember(known(context.checker), root, async () => {
    const met: EncoderUse[] = [];
    for (const operand of candidatesIn(context, root)) {
      if (context.analysis.pacer.isDue) await context.analysis.pacer.yield();
      met.push(...(await encodingsOf(context, operand)));
    }
    return met.filter(({ origin }) => rootOf(origin.node) === root);
  });
}

/** The structs that a library meets within one argument. */
export async function encodingsOf(context: FileContext, operand: Expr): Promise<EncoderUse[]> {
  // Past a shared field or method, the value is no longer known to be this call's.
  const { uses } = await usesOfValue(context, operand, {
    ...FLOW_OPTIONS,
    until: (use) => use.isApproximate,
  });
  return uses
    .filter((use) => !use.isApproximate && !isInspectedOnTheWay(use, uses))
    .flatMap((use) => structsEncodedAt(context, use));
}

/** Whether no finding can stand on the struct itself: it is generated, or a dependency's. */
export function isForeign(context: FileContext, syntax: StructDeclaration): boolean {
  const { origin, directory } = context.checker.packageOf(syntax);
  return origin !== 'standard' && (fileOf(syntax).header.generated || !isInProject(context, directory));
}

function candidatesIn(context: FileContext, root: Root): Expr[] {
  const { checker } = context;
  const candidates: Expr[] = [];
  const visit = (call: Call): void => {
    const name = calledName(call);
    const prints = PRINTING_NAME.test(name);
    const isLikely = prints || LIKELY_NAME.test(name);
    for (const [index, argument] of call.args.entries()) {
      const isAddress = argument.kind === 'unary' && argument.operator === '&';
      if (argument.kind === 'basicLit' || !(isLikely || isAddress) || !takesAnything(checker, call, index))
        continue;
      const struct = structWithin(checker, typeOf(checker, argument));
      const syntax = struct && structDeclarationOf(struct);
      // Printing is so common that only the printed struct itself is looked at.
      if (syntax && (!prints || isForeign(context, syntax))) candidates.push(argument);
    }
  };
  walk(root, (node) => {
    if (node.kind === 'call') withinLimits(() => visit(node));
    // The target of a mapstructure decoder is a field of its configuration.
    if (
      node.kind === 'keyValue' &&
      node.key.kind === 'ident' &&
      node.key.name === 'Result' &&
      importsMapstructure(context)
    )
      candidates.push(node.value);
  });
  return candidates;
}

function importsMapstructure({ file }: FileContext): boolean {
  return file.header.imports.some(({ path }) => encoderAt(path)?.configured);
}

export function takesAnything(checker: Checker, call: Call, index: number): boolean {
  if (builtinOf(checker, call) || isType(checker, call.callee)) return false;
  const signature = underlying(checker, typeOf(checker, call.callee));
  if (signature.kind !== 'signature') return signature.kind === 'unknown';
  const parameter = parameterType(signature, call, index);
  const shape = parameter && underlying(checker, dereference(parameter));
  return shape?.kind === 'typeParam' || (shape?.kind === 'interface' && shape.elements.length === 0);
}

/** Behind any pointers, slices and maps. */
function structWithin(checker: Checker, outer: Type): Type | undefined {
  let type = outer;
  for (let depth = 0; depth < LIMITS.examinedDepth; depth++) {
    const shape = underlying(checker, type);
    if (!('element' in shape)) return shape.kind === 'struct' ? type : undefined;
    type = shape.element;
  }
  return undefined;
}
