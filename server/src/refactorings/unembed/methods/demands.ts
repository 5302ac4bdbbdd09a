// Who asks for the methods of the types that have the field: the compiler, and assertions.

import { basename } from 'node:path';
import type { FileContext } from '../../../analysis/analysis';
import { encoderCallOf, isLibraryFunction } from '../../../analysis/encoders/uses/library-calls';
import { isPrintingFunction, printerOf, SLOG } from '../../../analysis/encoders/uses/print-calls';
import type { InterfaceAssertion } from '../../../analysis/facts/assertions';
import { assertionsOfFile, interfaceAssertion } from '../../../analysis/facts/assertions';
import { usesOfValue } from '../../../analysis/facts/value-uses';
import type { Conversion } from '../../../analysis/promotion/conversions';
import { requiredMethods } from '../../../analysis/promotion/conversions';
import type { FieldSearch } from '../../../analysis/promotion/field-search';
import { methodSetOf } from '../../../analysis/promotion/method-sets';
import type { ValueTrace } from '../../../analysis/promotion/value-trace';
import { traceValue } from '../../../analysis/promotion/value-trace';
import { structDeclarationOf } from '../../../analysis/struct-types';
import type { Checker } from '../../../semantics/checker';
import { encoderName } from '../../../semantics/encoding/encoder';
import type { Hook } from '../../../semantics/encoding/hooks';
import { GIVES_STRING } from '../../../semantics/encoding/hooks';
import { JSON_V1 } from '../../../semantics/encoding/libraries/json';
import { FMT } from '../../../semantics/encoding/libraries/methods-only';
import { DATABASE_SQL } from '../../../semantics/encoding/libraries/sql';
import { calledFunction } from '../../../semantics/expressions/callees';
import { typeOf } from '../../../semantics/expressions/expressions';
import type { SymbolId } from '../../../semantics/symbol-id';
import { namedTypeId, symbolIdOf } from '../../../semantics/symbol-id';
import { identical } from '../../../semantics/types/identity';
import { typeText } from '../../../semantics/types/type-text';
import type { Type } from '../../../semantics/types/types';
import { dereference } from '../../../semantics/types/types';
import type { Call, Expr, TypeAssertion, TypeSwitch } from '../../../syntax/ast';
import type { Survey } from '../survey';
import { declarationPlace } from '../survey';
import type { Demand } from './demand';
import { assertedMethod, hookDemands } from './demand';

type Escape = Conversion & FileContext;

/** What the standard library may ask of any `error`, wherever that ends up. */
const ERROR_HOOKS: readonly (readonly Hook[])[] = [
  FMT.marshalers,
  [{ name: 'Unwrap', signature: /^func\(\) \((\[\])?error\)$/ }],
  [{ name: 'Is', signature: /^func\(error\) \(bool\)$/ }],
  [{ name: 'As', signature: /^func\(any\) \(bool\)$/ }],
  [{ name: 'Timeout', signature: /^func\(\) \(bool\)$/ }],
];

const GO_STRING: Hook = { name: 'GoString', signature: GIVES_STRING };

/** The same for a value in an empty interface. */
const ANY_HOOKS: readonly (readonly Hook[])[] = [
  ...[FMT, JSON_V1, DATABASE_SQL].flatMap(({ marshalers, unmarshalers }) => [marshalers, unmarshalers]),
  SLOG.marshalers.filter(({ name }) => name === 'LogValue'),
];

export function staticDemands({ conversions }: Survey): Demand[] {
  return conversions.map((conversion) => {
    const { checker, node, target } = conversion;
    const methods = (requiredMethods(checker, target) ?? []).map(({ name }) => ({
      name,
      accepts: () => true,
    }));
    return {
      ...conversion,
      methods,
      isStatic: true,
      at: node,
      purpose: `for ${typeText(target, checker.packageOf(node))}`,
    };
  });
}

/** `undecided` names the methods for which the compiler's demands have not settled the matter. */
export async function dynamicDemands(
  search: FieldSearch,
  survey: Survey,
  undecided: ReadonlySet<string>,
): Promise<Demand[]> {
  if (undecided.size === 0) return [];
  const finder = new DemandFinder(search, undecided);
  for (const conversion of survey.conversions) await finder.follow(conversion);
  await finder.addUntraced();
  return finder.demands;
}

class DemandFinder {
  readonly demands: Demand[] = [];
  /** One for each type and interface whose values go out of sight. */
  private readonly escapes: Map<string, Escape & { readonly comesBack: ComingBack }> = new Map();
  private readonly seen: Set<string> = new Set();

  constructor(
    private readonly search: FieldSearch,
    private readonly undecided: ReadonlySet<string>,
  ) {}

  async follow(conversion: Escape): Promise<void> {
    const { analysis, checker, kind, node, type, target, result } = conversion;
    await analysis.pacer.yield();
    // A generic function may put its argument into an interface itself.
    const values =
      kind === 'assignment'
        ? [node]
        : node.kind === 'call' && kind === 'constraint'
          ? node.args.filter((arg) => identical(checker, typeOf(checker, arg), type))
          : [];
    for (const value of values) {
      const trace = result === undefined ? traceValue(checker, value, isKnownFunction) : undefined;
      for (const assertion of trace?.assertions ?? []) this.addAssertion(conversion, checker, assertion);
      for (const { call, callee, index } of trace?.sinks ?? [])
        this.addEncoderCall(conversion, call, callee, index);
      if (trace?.exits.length === 0) continue;
      const comesBack = trace ? comingBack(conversion, trace) : 'as anything';
      const key = `${typeKey(conversion, type)} ${typeKey(conversion, target)} ${comesBack}`;
      if (kind === 'assignment') this.escapes.set(key, { ...conversion, comesBack });
      await this.addFacts(conversion, value);
    }
  }

  /** Follows the value through fields, results and interfaces. Arguments of one parameter all go the same way. */
  private async addFacts(conversion: Escape, value: Expr): Promise<void> {
    const { analysis, checker, type, result } = conversion;
    const call = value.parent?.kind === 'call' ? value.parent : undefined;
    const func = call && calledFunction(checker, call);
    const route = func ? `${symbolIdOf(checker, func)} ${call.args.indexOf(value)}` : declarationPlace(value);
    if (!this.isNew(`${typeKey(conversion, type)} ${route}`)) return;
    for (const use of (await usesOfValue(conversion, value, { stopAt: isKnownFunction, result })).uses) {
      const found =
        use.kind === 'assertion' || use.kind === 'argument' ? analysis.resolve(use.site) : undefined;
      if (use.kind === 'argument' && found?.node.kind === 'call')
        this.addEncoderCall(conversion, found.node, use.callee, use.index);
      else if (!use.nested && (found?.node.kind === 'typeAssertion' || found?.node.kind === 'typeSwitch'))
        this.addAssertion(conversion, found.checker, found.node);
    }
  }

  /** A value that is out of sight may meet any assertion whose operand could hold it. */
  async addUntraced(): Promise<void> {
    if (this.escapes.size === 0) return;
    const { embedded, scope } = this.search;
    const { analysis } = embedded.context;
    const inWorkspace: InterfaceAssertion[] = [];
    const mayComeBack = [...this.escapes.values()].some(({ comesBack }) => comesBack !== 'never');
    for (const { path } of mayComeBack ? scope.files : [])
      inWorkspace.push(...this.relevant(await assertionsOfFile(analysis, path)));
    const byTarget = new Map<string, InterfaceAssertion[]>();
    for (const escaped of this.escapes.values()) {
      await analysis.pacer.yield();
      const { checker, type, target, node } = escaped;
      const key = typeKey(escaped, target);
      if (!byTarget.has(key)) byTarget.set(key, this.relevant(await assertionsBeside(escaped, target)));
      const methods = methodSetOf(checker, type);
      const required = requiredMethods(checker, target) ?? [];
      const { comesBack } = escaped;
      const mayGetIt = ({ operandMethods }: InterfaceAssertion): boolean =>
        comesBack === 'as anything' || (comesBack === 'with its methods' && operandMethods.length > 0);
      for (const assertion of [...inWorkspace.filter(mayGetIt), ...(byTarget.get(key) ?? [])])
        if (assertion.operandMethods.every((name) => methods.has(name))) this.addAsserted(escaped, assertion);
      const isError = required.some(({ name }) => name === 'Error');
      for (const hooks of isError ? ERROR_HOOKS : required.length === 0 ? ANY_HOOKS : [])
        this.addHooks({ ...escaped, at: node, purpose: 'by the standard library' }, hooks);
    }
  }

  private addAssertion(conversion: Escape, checker: Checker, node: TypeAssertion | TypeSwitch): void {
    const written = node.kind === 'typeAssertion' ? [node.type] : node.clauses.flatMap(({ cases }) => cases);
    for (const assertion of this.relevant(
      written.flatMap((each) => interfaceAssertion(checker, node.operand, each)),
    ))
      this.addAsserted(conversion, assertion);
  }

  private addAsserted(conversion: Escape, { methods, asserted, site }: InterfaceAssertion): void {
    if (!this.isNew(`${typeKey(conversion, conversion.type)} ${JSON.stringify(methods)}`)) return;
    const purpose = `for an assertion ${asserted ? `to ${asserted.split('/').at(-1)} ` : ''}in ${basename(site.path)}`;
    this.demands.push({
      ...conversion,
      methods: methods.map(assertedMethod),
      isStatic: false,
      at: conversion.node,
      purpose,
    });
  }

  /** The functions of fmt and of the encoders are not entered, since what they ask for is known. */
  private addEncoderCall(conversion: Escape, call: Call, callee: SymbolId, index: number): void {
    const { checker, type, node } = conversion;
    const encoder = encoderCallOf(callee, index)?.encoder;
    const base = { ...conversion, at: node, purpose: `by ${encoder ? encoderName(encoder) : 'fmt'}` };
    for (const hooks of encoder ? [encoder.marshalers, encoder.unmarshalers] : []) this.addHooks(base, hooks);
    // The writer of Fprint is not printed.
    if (!isPrintingFunction(callee) || (index === 0 && callee.startsWith('fmt.F'))) return;
    this.addHooks(base, printerOf(callee, [{ ...conversion, node }])?.marshalers ?? FMT.marshalers);
    if (call.args.some((arg) => arg.kind === 'basicLit' && arg.text.includes('%#')))
      this.addHooks(base, [GO_STRING]);
    if (callee === 'fmt.Errorf' && methodSetOf(checker, type).has('Error'))
      for (const hooks of ERROR_HOOKS) this.addHooks(base, hooks);
  }

  private addHooks(base: Omit<Demand, 'methods' | 'isStatic'>, hooks: readonly Hook[]): void {
    if (this.isNew(`${typeKey(base, base.type)} ${hooks.map(({ name }) => name)}`))
      this.demands.push(...hookDemands(base, hooks));
  }

  private relevant(assertions: readonly InterfaceAssertion[]): InterfaceAssertion[] {
    return assertions.filter(({ methods }) => methods.some(({ name }) => this.undecided.has(name)));
  }

  private isNew(key: string): boolean {
    return this.seen.size < this.seen.add(key).size;
  }
}

/** In which interfaces the workspace may see a value again, once it is out of sight. */
type ComingBack = 'as anything' | 'with its methods' | 'never';

/** These hand a value on only to methods, which the facts follow. */
const SELF_CONTAINED: ReadonlySet<string> = new Set(['io', 'io/ioutil', 'bufio', 'sort', 'container/heap']);

/** A dependency that takes a reader hands it back as one, and not as an empty interface. */
function comingBack({ checker, target }: Escape, { exits }: ValueTrace): ComingBack {
  const packages = exits.map((exit) => checker.packageOf(exit));
  if (!requiredMethods(checker, target)?.length || packages.some(({ origin }) => origin === 'workspace'))
    return 'as anything';
  return packages.every(({ importPath }) => SELF_CONTAINED.has(importPath)) ? 'never' : 'with its methods';
}

function isKnownFunction(callee: SymbolId): boolean {
  return isLibraryFunction(callee) || callee === 'reflect.DeepEqual';
}

/** Equal for one type in the builds of one system, whichever package's tests they add. */
function typeKey({ checker }: FileContext, type: Type): string {
  const { goos, goarch, tags } = checker.program.target;
  const declared = structDeclarationOf(dereference(type));
  return `${goos} ${goarch} ${tags} ${typeText(type, undefined)} ${declared && declarationPlace(declared)}`;
}

/** The assertions on an interface in the dependency that declares it, such as net/http's on `ResponseWriter`. */
async function assertionsBeside(context: FileContext, target: Type): Promise<InterfaceAssertion[]> {
  const pkg = target.kind === 'named' ? target.symbol.package : undefined;
  const found: InterfaceAssertion[] = [];
  for (const { path } of pkg?.files ?? []) found.push(...(await assertionsOfFile(context.analysis, path)));
  return found.filter(({ operandType }) => operandType === namedTypeId(target));
}
