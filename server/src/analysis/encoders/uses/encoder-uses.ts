// Where the values of a struct type meet a library or fmt: in any package, and through any helpers.

import { remember } from '../../../base/collections';
import { withinLimits } from '../../../base/limits';
import type { Checker } from '../../../semantics/checker';
import type { Encoder } from '../../../semantics/encoding/encoder';
import { encoderName } from '../../../semantics/encoding/encoder';
import { encoderAt } from '../../../semantics/encoding/libraries/encoders';
import { typeOf } from '../../../semantics/expressions/expressions';
import { perChecker } from '../../../semantics/per-checker';
import type { SymbolId } from '../../../semantics/symbol-id';
import { symbolIdOf } from '../../../semantics/symbol-id';
import { declaredType } from '../../../semantics/types/declared-types';
import { isType, resolveType } from '../../../semantics/types/type-expressions';
import type { Expr } from '../../../syntax/ast';
import { enclosing, fileOf } from '../../../syntax/walk';
import type { FileContext, NodeContext } from '../../analysis';
import type { UseOptions, ValueUse, ValueUses } from '../../facts/value-uses';
import { usesOfType } from '../../facts/value-uses';
import { variableOf } from '../../flow/variables';
import { siteKey } from '../../site';
import type { StructDeclaration } from '../../struct-types';
import { structDeclarationOf } from '../../struct-types';
import { encodersByTags } from '../tag-evidence';
import type { EncoderCall } from './library-calls';
import {
  configuredBy,
  encoderCallByMethod,
  encoderCallInHook,
  encoderCallOf,
  isLibraryFunction,
} from './library-calls';
import { isLoggingFunction, isPrintingFunction, isPrintingPackage, printerOf, SLOG } from './print-calls';
import type { Meeting } from './types-met';
import { structsMet } from './types-met';

export interface EncoderUse extends Pick<Meeting, 'encoder' | 'direction' | 'field'> {
  /** The struct that is met. */
  readonly syntax: StructDeclaration;
  /** The last expression whose static type shows the struct, which is where its user hands it over. */
  readonly origin: NodeContext;
  /** The function that gets it, where it is a library's. */
  readonly callee: SymbolId | undefined;
  /** Whether it is the value of a field. */
  readonly isInField: boolean;
  /** Whether it is flattened into an outer struct, so that its own methods are not called. */
  readonly isInlined: boolean;
  /** Whether it got there through a field or an interface's method, which other values share. */
  readonly isApproximate: boolean;
  /** Set where a helper on the way also takes it apart by reflection, and so may treat embedding in its own way. */
  readonly isInspected?: boolean;
}

export const FLOW_OPTIONS: UseOptions = { throughStructs: true, stopAt: isLibraryFunction };

/** For an edit or a comparison, which must not change what a test sees either. */
export const FLOW_WITH_TESTS: UseOptions = { ...FLOW_OPTIONS, inTests: true };

const searches: (checker: Checker) => Map<StructDeclaration, Promise<ValueUses>> = perChecker(
  () => new Map(),
);

/** For the rules, to which a test is no witness against other code. */
export function valueUsesOf(context: FileContext, syntax: StructDeclaration): Promise<ValueUses> {
  return remember(searches(context.checker), syntax, () => usesOfType(context, syntax, FLOW_OPTIONS));
}

const found: (checker: Checker) => Map<StructDeclaration, Promise<EncoderUse[]>> = perChecker(
  () => new Map(),
);

/** The nearest come first. Those of fmt have the format `fmt`. The type may be a dependency's. */
export function encoderUsesOf(context: FileContext, syntax: StructDeclaration): Promise<EncoderUse[]> {
  return remember(found(context.checker), syntax, async () =>
    encoderUsesAmong(context, syntax, await valueUsesOf(context, syntax)),
  );
}

export async function encoderUsesWithTests(
  context: FileContext,
  syntax: StructDeclaration,
): Promise<EncoderUse[]> {
  return encoderUsesAmong(context, syntax, await usesOfType(context, syntax, FLOW_WITH_TESTS));
}

async function encoderUsesAmong(
  context: FileContext,
  syntax: StructDeclaration,
  { uses }: ValueUses,
): Promise<EncoderUse[]> {
  const id = symbolIdOf(context.checker, syntax);
  const met: EncoderUse[] = [];
  for (const use of uses) {
    if (context.analysis.pacer.isDue) await context.analysis.pacer.yield();
    const own = structsEncodedAt(context, use).filter((each) => isSameStruct(each, syntax, id));
    met.push(...own.map((each) => ({ ...each, isInspected: isInspectedOnTheWay(use, uses) })));
  }
  return met;
}

/** Whether a helper that hands the value to a library also gives it to `reflect.ValueOf`. */
export function isInspectedOnTheWay({ origin }: ValueUse, all: readonly ValueUse[]): boolean {
  const start = siteKey(origin);
  const helpersCalling = (accepts: (callee: SymbolId) => boolean): string[] =>
    all
      .filter((use) => use.kind === 'argument' && accepts(use.callee))
      .filter((use) => siteKey(use.origin) === start && siteKey(use.operand) !== start)
      .map(({ site }) => `${site.path} ${site.declaration}`);
  const reflecting = helpersCalling((callee) => callee === 'reflect.ValueOf');
  if (reflecting.length === 0) return false;
  const encoding = helpersCalling((callee) => isLibraryFunction(callee) && !isPrintingPackage(callee));
  return encoding.some((helper) => reflecting.includes(helper));
}

/** Another build has its own checker, and may have its own trees. */
function isSameStruct(use: EncoderUse, syntax: StructDeclaration, id: SymbolId): boolean {
  const isElsewhere = use.syntax.start !== syntax.start || fileOf(use.syntax).path !== fileOf(syntax).path;
  return use.syntax === syntax || (!isElsewhere && symbolIdOf(use.origin.checker, use.syntax) === id);
}

/** The libraries that a struct's uses or tags point to, those of its uses first. */
export async function encodersUsedWith(context: FileContext, syntax: StructDeclaration): Promise<Encoder[]> {
  const { checker } = context;
  const used = (await encoderUsesWithTests(context, syntax))
    .map(({ encoder }) => encoder)
    .filter((encoder) => encoderAt(encoderName(encoder)));
  const type = syntax.kind === 'typeSpec' ? declaredType(checker, syntax) : resolveType(checker, syntax);
  const tagged = encodersByTags(checker, type, fileOf(syntax));
  return [...new Set([...used, ...tagged.filter(({ tag }) => used.every((each) => each.tag !== tag))])];
}

/** Every struct that a library meets at one use of a value. */
export function structsEncodedAt(context: FileContext, use: ValueUse): EncoderUse[] {
  return (
    withinLimits(() => {
      const encoderCall = encoderCallAt(context, use);
      return encoderCall ? structsGivenTo(context, use, encoderCall) : [];
    }) ?? []
  );
}

export function structsGivenTo(
  { analysis }: FileContext,
  use: ValueUse,
  { encoder, operation }: EncoderCall,
): EncoderUse[] {
  const origin = analysis.resolve(use.origin);
  if (!origin) return [];
  const { checker } = origin;
  // The site was made from an expression.
  const expr = origin.node as Expr;
  const type = isType(checker, expr) ? resolveType(checker, expr) : typeOf(checker, expr);
  const direction = operation === 'decode' ? 'decode' : use.kind === 'methodCall' ? 'pointer' : 'value';
  const callee = use.kind === 'argument' ? use.callee : undefined;
  return structsMet(checker, { type, encoder, direction }).flatMap((meeting) => {
    const syntax = structDeclarationOf(meeting.type);
    const where = {
      field: meeting.field,
      isInField: meeting.field !== undefined,
      isInlined: meeting.isInlined === true,
      isApproximate: use.isApproximate,
    };
    return syntax
      ? [{ syntax, origin, callee, encoder: meeting.encoder, direction: meeting.direction, ...where }]
      : [];
  });
}

function encoderCallAt({ analysis }: FileContext, use: ValueUse): EncoderCall | undefined {
  switch (use.kind) {
    case 'argument': {
      if (isLoggingFunction(use.callee)) return { encoder: SLOG, operation: 'encode' };
      if (isPrintingFunction(use.callee)) {
        const passed = [use.operand, use.origin].flatMap((site) => analysis.resolve(site) ?? []);
        const isWriter = use.index === 0 && /\.(Fprint|Append)/.test(use.callee);
        const encoder = isWriter ? undefined : printerOf(use.callee, passed);
        return encoder && { encoder, operation: 'encode' };
      }
      const encoderCall = encoderCallOf(use.callee, use.index);
      const call = encoderCall?.encoder.configured && analysis.resolve(use.site);
      return encoderCall && call?.node.kind === 'call'
        ? { ...encoderCall, encoder: configuredBy(call.checker, call.node, use.index, encoderCall.encoder) }
        : encoderCall;
    }
    case 'methodCall': {
      const encoderCall = encoderCallByMethod(use.name);
      const operand = encoderCall && analysis.resolve(use.operand);
      return operand && !isOwnReceiver(operand) ? encoderCall : undefined;
    }
    case 'conversion': {
      const operand = use.to === undefined || use.to === 'any' ? analysis.resolve(use.operand) : undefined;
      return operand && encoderCallInHook(operand.checker, operand.node);
    }
    default:
      return undefined;
  }
}

/** A method that calls a promoted marshaler on its own receiver knows which part it encodes. */
function isOwnReceiver({ checker, node }: NodeContext): boolean {
  const variable = node.kind === 'ident' ? variableOf(checker, node) : undefined;
  return variable !== undefined && variable.parent === enclosing(node, 'funcDecl')?.receiver;
}
