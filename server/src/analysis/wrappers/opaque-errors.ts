// A struct that embeds an error and has no Unwrap ends the chain that errors.Is and errors.As follow.

import type { Checker } from '../../semantics/checker';
import { calledName, calledPackage } from '../../semantics/expressions/callees';
import { typeOf } from '../../semantics/expressions/expressions';
import { isNil } from '../../semantics/expressions/variables';
import { lookupMember } from '../../semantics/members/lookup';
import { namesIn } from '../../semantics/scopes';
import { namedTypeId, symbolIdOf } from '../../semantics/symbol-id';
import { underlying } from '../../semantics/types/declared-types';
import { resolveType } from '../../semantics/types/type-expressions';
import type { Field, Type } from '../../semantics/types/types';
import { dereference, isExported, pointerTo } from '../../semantics/types/types';
import { ERROR } from '../../semantics/types/universe';
import type { Expr, Node } from '../../syntax/ast';
import { stringValue } from '../../syntax/literals';
import { enclosing, unparen } from '../../syntax/walk';
import { isTestFile } from '../../workspace/packages/folder-build';
import type { FileContext, NodeContext } from '../analysis';
import type { ValueUse } from '../facts/value-uses';
import { usesOfType } from '../facts/value-uses';
import { isInTest } from '../in-test';
import { referencesTo } from '../index/references';
import { isVariable } from '../overrides/method-bodies';
import { implementsInterface, ownMethods } from '../overrides/method-sets';
import { methodUsesOf } from '../overrides/method-uses';
import type { DeclaredStruct } from '../struct-types';
import { assertedMethods, assertedTypes, assertionsAround } from './assertions';
import { valuesStoredIn } from './wrapped-values';

export interface OpaqueError {
  readonly field: Field;
  /** Where an error that may have a chain is put into it. */
  readonly wrapping: NodeContext<Expr>;
  /** A call of `errors.Is` or `errors.As` that the wrapper reaches. */
  readonly inspection: NodeContext | undefined;
  /** Whether it reaches an inspection unopened, or an exported function wraps an error that its caller will look for. */
  readonly isSure: boolean;
}

const INSPECTS_CHAIN = /^errors\.(Is|As|AsType)$/;

export async function opaqueErrorOf(
  context: FileContext,
  subject: DeclaredStruct,
): Promise<OpaqueError | undefined> {
  const { checker, analysis } = context;
  const { type, struct, syntax } = subject;
  const field = struct.fields.find((each) => each.embedded && isErrorInterface(checker, each.type()));
  if (
    !field ||
    subject.isDerived ||
    isInTest(syntax) ||
    !implementsInterface(checker, pointerTo(type), ERROR)
  )
    return undefined;
  if (['Unwrap', 'Is', 'As'].some((name) => lookupMember(checker, type, name, undefined).kind !== 'absent'))
    return undefined;
  const stored = (await valuesStoredIn(context, field)).filter((at) => !isFreshError(at));
  const [first] = stored;
  if (!first) return undefined;
  const ofCaller = stored.find(isParameterOfExportedFunction);
  // One that is only ever a formatter or a result is in nobody's chain.
  const isUsedAsError = (await methodUsesOf(context, subject)).some(
    ({ kind, names }) => kind === 'conversion' && names.includes('Error'),
  );
  if (!isUsedAsError) return undefined;
  const inspects = (use: ValueUse): boolean =>
    use.kind === 'argument' &&
    use.index === 0 &&
    INSPECTS_CHAIN.test(use.callee) &&
    !use.nested &&
    !isTestFile(use.site.path) &&
    !recognises(analysis.resolve(use.site), checker, subject);
  const { uses } = await usesOfType(context, syntax, {
    until: inspects,
    stopAt: (callee) => /^(fmt|errors)\./.test(callee),
  });
  const inspection = uses.find(inspects);
  // A private marker that its package tests for is mostly taken off again before anyone looks into it.
  const isPrivate = syntax.kind === 'typeSpec' && !isExported(subject.name) && !ofCaller;
  const isTested = ({ node }: NodeContext): boolean =>
    isAsserted(node) || (!inspection && isTargetOfAs(node));
  const isMarker = isPrivate && (await referencesTo(context, syntax)).some(isTested);
  if (isMarker && (!inspection || inspection.isApproximate)) return undefined;
  return {
    field,
    wrapping: ofCaller ?? first,
    inspection: inspection && analysis.resolve(inspection.site),
    isSure: ofCaller !== undefined || (inspection !== undefined && !isMarker),
  };
}

export function isAsserted({ parent }: Node): boolean {
  return parent?.kind === 'unary'
    ? isAsserted(parent)
    : parent?.kind === 'typeAssertion' || parent?.kind === 'caseClause';
}

/** An error type is written in `var target *T` or `AsType[*T]` for hardly any other reason. */
function isTargetOfAs({ parent }: Node): boolean {
  return parent?.kind === 'unary'
    ? isTargetOfAs(parent)
    : parent?.kind === 'valueSpec' || parent?.kind === 'index';
}

function isErrorInterface(checker: Checker, type: Type): boolean {
  return underlying(checker, type).kind === 'interface' && implementsInterface(checker, type, ERROR);
}

/** Nobody can look for an error that is made on the spot and wraps none. */
function isFreshError({ checker, node }: NodeContext<Expr>): boolean {
  const expr = unparen(node);
  if (expr.kind !== 'call') return isNil(checker, expr);
  const callee = `${calledPackage(checker, expr)}.${calledName(expr)}`;
  const [format] = expr.args;
  const wrapsNone = format?.kind === 'basicLit' && !/%[^a-zA-Z%]*w/.test(stringValue(format.text));
  return /(^|\/)errors\.New$/.test(callee) || (/^fmt\.Errorf$|\/errors\.Errorf$/.test(callee) && wrapsNone);
}

/** Whether the function that inspects the chain also tests for the wrapper: by its type, or for a method that it adds. */
function recognises(at: NodeContext | undefined, checker: Checker, subject: DeclaredStruct): boolean {
  if (!at) return false;
  const own = ownMethods(checker, subject.type).map(({ name }) => name);
  const id = symbolIdOf(checker, subject.syntax);
  const picksWrapper = (written: Expr): boolean =>
    namedTypeId(dereference(resolveType(at.checker, written))) === id ||
    assertedMethods(at.checker, written).some(({ name }) => name !== 'Error' && own.includes(name));
  return looksFor(at, subject.name) || assertionsAround(at.node).flatMap(assertedTypes).some(picksWrapper);
}

/** `errors.As(err, &wrapper)` finds the wrapper itself, and needs no chain. */
function looksFor(at: NodeContext | undefined, name: string): boolean {
  if (at?.node.kind !== 'call') return false;
  const { checker, node } = at;
  const callee = unparen(node.callee);
  const [argument] = callee.kind === 'index' ? callee.indices : [];
  const target = argument ? resolveType(checker, argument) : node.args[1] && typeOf(checker, node.args[1]);
  const type = target && dereference(dereference(target));
  return type?.kind === 'named' && type.symbol.name === name;
}

function isParameterOfExportedFunction({ checker, node }: NodeContext<Expr>): boolean {
  const func = enclosing(node, 'funcDecl');
  return (
    func !== undefined &&
    !func.receiver &&
    isExported(func.name.name) &&
    namesIn(func.type.params).some((name) => isVariable(checker, node, name))
  );
}
