// A struct that embeds an error and has no Unwrap ends the chain that errors.Is and errors.As follow.

import { dirname } from 'node:path';
import type { Checker } from '../../semantics/checker';
import { calledName, calledPackage } from '../../semantics/expressions/callees';
import { typeOf } from '../../semantics/expressions/expressions';
import { isNil } from '../../semantics/expressions/variables';
import { lookupMember } from '../../semantics/members/lookup';
import { namesIn } from '../../semantics/scopes';
import { namedTypeId, symbolIdOf } from '../../semantics/symbol-id';
import { resolveType } from '../../semantics/types/type-expressions';
import type { Field } from '../../semantics/types/types';
import { dereference, isExported, pointerTo } from '../../semantics/types/types';
import { ERROR } from '../../semantics/types/universe';
import type { Call, Expr, Node } from '../../syntax/ast';
import { stringValue } from '../../syntax/literals';
import { enclosing, unparen, walk } from '../../syntax/walk';
import { isTestFile } from '../../workspace/packages/folder-build';
import type { FileContext, NodeContext } from '../analysis';
import { isErrorInterface } from '../dynamic-types';
import { calleeOfCall } from '../facts/call-targets';
import type { ValueUse } from '../facts/value-uses';
import { usesOfType } from '../facts/value-uses';
import { callsOf } from '../fields/callers';
import { functionAround, isAssigned, variableOf } from '../flow/variables';
import { isInTest } from '../in-test';
import { declarationKey, isInProject, OUTSIDE_TESTS, referencesTo } from '../index/references';
import { isVariable } from '../overrides/method-bodies';
import { implementsInterface, ownMethods } from '../overrides/method-sets';
import { isWithinMethodOf, methodUsesOf } from '../overrides/method-uses';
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
  // Nobody can look for an error that is made on the spot and wraps none.
  const stored = (await valuesStoredIn(context, field)).filter(
    (at) => sentinelsIn(at.checker, at.node)?.length !== 0,
  );
  const [first] = stored;
  if (!first || !(await mayHoldCause(stored))) return undefined;
  const ofCaller = stored.find(isParameterOfExportedFunction);
  // One that is only ever a formatter or a result is in nobody's chain.
  const isUsedAsError = (await methodUsesOf(context, subject)).some(
    ({ kind, names }) => kind === 'conversion' && names.includes('Error'),
  );
  if (!isUsedAsError) return undefined;
  const chains = stored.map((at) => sentinelsIn(at.checker, at.node));
  const held = chains.every((each) => each !== undefined) ? chains.flat() : undefined;
  const inspects = (use: ValueUse): boolean => {
    if (use.kind !== 'argument' || use.index !== 0 || use.nested || !INSPECTS_CHAIN.test(use.callee))
      return false;
    // Every error of a program passes through the framework that runs it.
    const isFar = use.isApproximate && !isInProject(context, dirname(use.site.path));
    const at = isFar || isTestFile(use.site.path) ? undefined : analysis.resolve(use.site);
    return at !== undefined && !recognises(at, checker, subject) && !seeksAnother(at, held);
  };
  const { uses } = await usesOfType(context, syntax, {
    until: inspects,
    stopAt: (callee) => /^(fmt|errors)\./.test(callee),
  });
  const inspection = uses.find(inspects);
  // A marker that its package tests for is mostly taken off again before anyone looks into it.
  const isTested = ({ node }: NodeContext): boolean =>
    isAsserted(node) || (!inspection && isTargetOfAs(node));
  const isMarker =
    !ofCaller && syntax.kind === 'typeSpec' && (await referencesTo(context, syntax)).some(isTested);
  const isTakenOff = isMarker && (await isReadFromOutside(context, subject, field));
  const isPrivateMarker = isMarker && !isExported(subject.name);
  if (isPrivateMarker && (isTakenOff || !inspection || inspection.isApproximate)) return undefined;
  // Errors of all kinds share their ways, but an exported one also reaches the inspections of other modules.
  const isInspected = inspection !== undefined && (!inspection.isApproximate || isExported(subject.name));
  return {
    field,
    wrapping: ofCaller ?? first,
    inspection: inspection && analysis.resolve(inspection.site),
    isSure: ofCaller !== undefined || (isInspected && !isPrivateMarker && !isTakenOff),
  };
}

async function mayHoldCause(stored: readonly NodeContext<Expr>[]): Promise<boolean> {
  for (const at of stored) if (!(await isOnlyText(at))) return true;
  return false;
}

/** Whether a private helper makes the error with `fmt.Errorf`, and no caller gives it a `%w` with an argument. */
async function isOnlyText(at: NodeContext<Expr>): Promise<boolean> {
  const { checker, node } = at;
  const func = enclosing(node, 'funcDecl');
  if (!func || node.kind !== 'call' || !node.args[0] || calleeOfCall(checker, node).id !== 'fmt.Errorf')
    return false;
  const params = namesIn(func.type.params);
  let [index, isPlain] = [-1, true];
  walk(node.args[0], (part) => {
    const found = params.findIndex((name) => part.kind === 'ident' && isVariable(checker, part, name));
    if (found >= 0 && index < 0) index = found;
    else isPlain &&= part.kind === 'binary' || isFormatOfText(part);
  });
  if (index < 0 || !isPlain) return false;
  const { calls, isComplete } = await callsOf(at, func);
  return isComplete && calls.every(({ args }) => args.length === index + 1 || isFormatOfText(args[index]));
}

function isFormatOfText(format: Node | undefined): boolean {
  return format?.kind === 'basicLit' && !/%[^a-zA-Z%]*w/.test(stringValue(format.text));
}

/** Whether code other than the struct's methods takes the error out of it. */
async function isReadFromOutside(
  context: FileContext,
  subject: DeclaredStruct,
  field: Field,
): Promise<boolean> {
  return (await referencesTo(context, field.identifier, OUTSIDE_TESTS)).some((at) => {
    const { parent } = at.node;
    return parent?.kind === 'selector' && !isAssigned(parent) && !isWithinMethodOf(at, subject);
  });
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

/** The errors that a call of `fmt.Errorf`, or of a package of error constructors, wraps. Nothing for another call. */
function wrappedBy(checker: Checker, call: Call): Expr[] | undefined {
  const pkg = calledPackage(checker, call) ?? '';
  const isErrorf = pkg === 'fmt' && calledName(call) === 'Errorf';
  if ((!isErrorf && !/(^|\/)x?errors$/.test(pkg)) || call.spread) return undefined;
  if (calledName(call) === 'Errorf' && isFormatOfText(call.args[0])) return [];
  return call.args.filter((each) => implementsInterface(checker, typeOf(checker, each), ERROR));
}

/** The package-level errors in the chain of a value. Nothing where it may hold others. */
function sentinelsIn(checker: Checker, value: Expr): string[] | undefined {
  const expr = unparen(value);
  if (isNil(checker, expr)) return [];
  if (expr.kind === 'call') {
    const inner = wrappedBy(checker, expr)?.map((each) => sentinelsIn(checker, each));
    return inner?.every((each) => each !== undefined) ? inner.flat() : undefined;
  }
  const variable = variableOf(checker, expr);
  return variable && !functionAround(variable) ? [declarationKey(checker, variable)] : undefined;
}

/** `errors.Is` with one sentinel loses nothing where only others are wrapped. */
function seeksAnother({ checker, node }: NodeContext, held: readonly string[] | undefined): boolean {
  const target = node.kind === 'call' && calledName(node) === 'Is' ? node.args[1] : undefined;
  const [sought] = (target && sentinelsIn(checker, target)) ?? [];
  return held !== undefined && sought !== undefined && !held.includes(sought);
}

/** Whether the function that inspects the chain also tests for the wrapper: by its type, or for a method that it adds. */
function recognises(at: NodeContext, checker: Checker, subject: DeclaredStruct): boolean {
  const own = ownMethods(checker, subject.type).map(({ name }) => name);
  const id = symbolIdOf(checker, subject.syntax);
  const picksWrapper = (written: Expr): boolean =>
    namedTypeId(dereference(resolveType(at.checker, written))) === id ||
    assertedMethods(at.checker, written).some(({ name }) => name !== 'Error' && own.includes(name));
  return looksFor(at, subject.name) || assertionsAround(at.node).flatMap(assertedTypes).some(picksWrapper);
}

/** `errors.As(err, &wrapper)` finds the wrapper itself, and needs no chain. */
function looksFor({ checker, node }: NodeContext, name: string): boolean {
  if (node.kind !== 'call') return false;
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
