// The interfaces through which today's code sees the values of a type, each as both revisions declare it.

import type { FileContext, NodeContext } from '../../../analysis/analysis';
import type { EncoderUse } from '../../../analysis/encoders/uses/encoder-uses';
import { assertionsOn } from '../../../analysis/facts/assertions';
import { typeOfDeclaration } from '../../../analysis/index/all-embedders';
import { referencesTo } from '../../../analysis/index/references';
import { withinLimits } from '../../../base/limits';
import type { Related } from '../../../diagnostics/rule';
import type { CheckedType, MemberName } from '../../../edits/safety/member-table';
import { memberName, resolveMember } from '../../../edits/safety/member-table';
import { portableTypeKey } from '../../../edits/safety/portable-type-key';
import { FMT } from '../../../semantics/encoding/libraries/methods-only';
import { typeOf } from '../../../semantics/expressions/expressions';
import { packageMember } from '../../../semantics/names';
import type { SymbolId } from '../../../semantics/symbol-id';
import { namedTypeId, symbolIdOf } from '../../../semantics/symbol-id';
import { declaredType, underlying } from '../../../semantics/types/declared-types';
import { isType, resolveType } from '../../../semantics/types/type-expressions';
import { constraintOf, interfaceMethods } from '../../../semantics/types/type-sets';
import { typeText } from '../../../semantics/types/type-text';
import type { Type } from '../../../semantics/types/types';
import { dereference } from '../../../semantics/types/types';
import { ERROR } from '../../../semantics/types/universe';
import type { Expr, Node } from '../../../syntax/ast';
import { placeOf } from '../../../syntax/place';
import { enclosing, fileOf, textOf } from '../../../syntax/walk';
import type { AffectedType } from '../../changes/affected-types';
import type { EffectContext } from '../effect';
import { typeAt } from '../effect';
import { wasHandedOver } from '../encodings/changed-encodings';
import { importedFrom } from '../rebinding';
import { encoderUsesOfType, valueUsesOfType } from '../use-search';

export interface RequiredMethod extends MemberName {
  /** Its `portableTypeKey`. */
  readonly signature: string;
}

export interface InterfacePair {
  /** Absent where the interface is new. */
  readonly before: readonly RequiredMethod[] | undefined;
  readonly after: readonly RequiredMethod[];
}

export interface InterfaceUse extends InterfacePair {
  /** Such as `io.Closer`. */
  readonly label: string;
  /** Whether the value is a `*T`. */
  readonly isPointer: boolean;
  /** Set where the value is put into the interface, which the compiler checks. */
  readonly isConversion?: boolean;
  /** Absent for a conversion and for a call. */
  readonly assertion: 'old' | 'new' | 'new in a dependency' | undefined;
  /** The earlier cases of a type switch. */
  readonly outrankedBy: readonly InterfacePair[];
  readonly places: readonly Related[];
}

/** The interfaces of `fmt`, by the names of their methods. */
const PRINTING: Readonly<Record<string, readonly [label: string, signature: string]>> = {
  Format: ['fmt.Formatter', 'func(fmt.State, int32) ()'],
  Error: ['error', 'func() (string)'],
  String: ['fmt.Stringer', 'func() (string)'],
};

export async function interfaceUsesOf(context: EffectContext, type: AffectedType): Promise<InterfaceUse[]> {
  const { after } = context.revisions;
  const found: InterfaceUse[] = [];
  const names = new Set(type.names.map(({ name }) => name));
  const searched = new Set<string>();
  for (const use of await valueUsesOfType(context, type)) {
    if (use.kind === 'methodCall' && !names.has(use.name)) continue;
    await after.pacer.yield();
    const isAs = use.kind === 'argument' && use.callee === 'errors.As' && use.index === 0;
    const [site, origin] =
      use.nested || (use.kind === 'argument' && !isAs)
        ? []
        : [after.resolve(use.site), after.resolve(use.origin)];
    if (!site || !origin || !context.counterparts.hadDeclaration(origin)) continue;
    const reader = new UseReader(context, origin);
    if (use.kind === 'assertion') found.push(...reader.assertions(site));
    if (isAs) found.push(...reader.errorsAs(site));
    if (use.kind === 'methodCall') found.push(...reader.call(site));
    if (use.kind === 'conversion' && use.to) found.push(...(await reader.conversion(site, use.to, searched)));
  }
  const relevant = found.filter((use) =>
    [...use.after, ...(use.before ?? [])].some(({ name }) => names.has(name)),
  );
  if (relevant.some(({ assertion }) => assertion)) relevant.push(...(await guardsOf(context, type)));
  const mayPrint = type.names.some(({ name }) => Object.hasOwn(PRINTING, name));
  const prints = (mayPrint ? await encoderUsesOfType(context, type) : []).filter(
    (use) => use.encoder.format === FMT.format && !use.isInlined && wasHandedOver(context, use.origin),
  );
  return [...relevant, ...prints.flatMap(printingInterfaces)];
}

/** The conversions in declarations such as `var _ io.Closer = (*T)(nil)`, from which no value flows on. */
async function guardsOf(context: EffectContext, { after }: AffectedType): Promise<InterfaceUse[]> {
  if (after.node.kind !== 'typeSpec' || !context.isOwn(after.file)) return [];
  const id = symbolIdOf(after.checker, after.node);
  return (await referencesTo(after, after.node)).flatMap((reference) => {
    const { checker } = reference;
    const spec = enclosing(reference.node, 'valueSpec');
    const [value] = spec?.values ?? [];
    if (!spec?.type || !value || spec.names[0]?.name !== '_') return [];
    if (namedTypeId(dereference(typeOf(checker, value))) !== id) return [];
    const origin = { ...reference, node: value };
    return new UseReader(context, origin).conversionTo(origin, resolveType(checker, spec.type));
  });
}

/** As `fmt` tries them, under the verb of one call. */
function printingInterfaces({ encoder, direction, origin }: EncoderUse): InterfaceUse[] {
  const pairs = encoder.marshalers.flatMap(({ name }) => {
    const [label, signature] = PRINTING[name] ?? [];
    const methods = signature ? [{ name, importPath: undefined, signature }] : [];
    return label ? [{ label, before: methods, after: methods }] : [];
  });
  const places = [{ place: placeOf(origin.node), message: 'it is printed here' }];
  const isPointer = direction === 'pointer';
  return pairs.map((pair, rank) => ({
    ...pair,
    isPointer,
    assertion: 'old',
    outrankedBy: pairs.slice(0, rank),
    places,
  }));
}

/** Nothing where that cannot be told. */
export function satisfies(
  type: CheckedType,
  methods: readonly RequiredMethod[],
  isPointer: boolean,
): boolean | undefined {
  const answers = methods.map((method) => providesMethod(type, method, isPointer));
  return answers.includes(false) ? false : answers.includes(undefined) ? undefined : true;
}

export function providesMethod(
  type: CheckedType,
  wanted: RequiredMethod,
  isPointer: boolean,
): boolean | undefined {
  const resolution = resolveMember(type, wanted);
  if (resolution.kind !== 'found') return resolution.kind === 'incomplete' ? undefined : false;
  const { signature, methodSet } = resolution.member;
  if (signature === undefined || (methodSet === 'pointer' && !isPointer)) return false;
  // A type parameter stands for whatever an instance gives it.
  if (signature === wanted.signature || signature.includes('$')) return true;
  return `${signature}${wanted.signature}`.includes('?') ? undefined : false;
}

/** Reads the uses of the value that `origin` gives. */
class UseReader {
  private readonly isPointer: boolean;

  constructor(
    private readonly context: EffectContext,
    private readonly origin: NodeContext,
  ) {
    // The site was made from an expression.
    const type = withinLimits(() => typeAt(origin.checker, origin.node as Expr));
    this.isPointer = type?.kind !== 'named' && type?.kind !== 'struct';
  }

  assertions(site: NodeContext): InterfaceUse[] {
    const { node } = site;
    const types = node.kind === 'typeAssertion' ? [node.type] : casesOf(node);
    return types.flatMap((written) => this.assertion({ ...site, node: written }));
  }

  /** `errors.As` asserts by reflection, for the type that its second argument points to. */
  errorsAs(site: NodeContext): InterfaceUse[] {
    const target = site.node.kind === 'call' ? site.node.args[1] : undefined;
    if (!target) return [];
    const targetOf = ({ checker, node }: NodeContext<Expr>): CheckedType => ({
      checker,
      type: dereference(typeOf(checker, node)),
    });
    const earlier = this.context.counterparts.nodeBefore({ ...site, node: target });
    const { type } = targetOf({ ...site, node: target });
    const pair = this.pairOf(site, type, earlier && targetOf(earlier));
    if (!pair) return [];
    return [
      {
        ...this.use(site, type, pair, 'errors.As looks for the interface here'),
        assertion: earlier ? 'old' : 'new',
      },
    ];
  }

  call(site: NodeContext): InterfaceUse[] {
    const { checker, node } = site;
    const receiver = node.kind === 'selector' ? typeOf(checker, node.operand) : undefined;
    if (!receiver || node.kind !== 'selector') return [];
    const earlier =
      receiver.kind === 'named'
        ? undefined
        : this.context.counterparts.nodeBefore({ ...site, node: node.operand });
    const pair = this.pairOf(
      site,
      receiver,
      earlier && { ...earlier, type: typeOf(earlier.checker, earlier.node) },
    );
    return pair ? [this.use(site, receiver, pair, `${node.member.name} is called here`)] : [];
  }

  /**
   * Whoever is given the interface may assert on it, also where the value cannot be followed there.
   * `searched` holds the interfaces for which that was looked into.
   */
  async conversion(site: NodeContext, id: SymbolId, searched: Set<string>): Promise<InterfaceUse[]> {
    const type = interfaceNamed(site, id);
    if (!type || !methodsOf({ checker: site.checker, type })) return [];
    if (searched.size === searched.add(`${id} ${this.isPointer}`).size) return this.conversionTo(site, type);
    const asserted = (await assertionsOn(site, type)).flatMap(
      (each) => site.analysis.resolve(each.site) ?? [],
    );
    // The site of an assertion is the asserted type.
    return [
      ...this.conversionTo(site, type),
      ...asserted.flatMap((written) => this.assertion(written as NodeContext<Expr>)),
    ];
  }

  conversionTo(site: NodeContext, type: Type): InterfaceUse[] {
    const pair = this.pairOf(site, type, undefined);
    return pair ? [{ ...this.use(site, type, pair, undefined), isConversion: true }] : [];
  }

  private assertion(site: NodeContext<Expr>): InterfaceUse[] {
    const { checker, node } = site;
    const asserted = this.assertedAt(site);
    if (!asserted) return [];
    const cases = node.parent?.kind === 'caseClause' ? casesOf(node.parent.parent) : [];
    const outrankedBy = cases
      .slice(0, cases.indexOf(node))
      .flatMap((earlier) => this.assertedAt({ ...site, node: earlier })?.pair ?? []);
    const isForeign = checker.packageOf(node).origin !== 'workspace';
    const assertion = asserted.isOld ? 'old' : isForeign ? 'new in a dependency' : 'new';
    const use = this.use(site, asserted.type, asserted.pair, `${textOf(node)} is asserted here`);
    return [{ ...use, assertion, outrankedBy }];
  }

  private assertedAt(
    site: NodeContext<Expr>,
  ): { type: Type; pair: InterfacePair; isOld: boolean } | undefined {
    const { checker, node } = site;
    if (node.kind === 'unary' || !isType(checker, node)) return undefined;
    const type = resolveType(checker, node);
    if (!methodsOf({ checker, type })) return undefined;
    const earlier = this.context.counterparts.nodeBefore(site);
    const pair = this.pairOf(
      site,
      type,
      earlier && { ...earlier, type: resolveType(earlier.checker, earlier.node) },
    );
    return pair && { type, pair, isOld: earlier !== undefined };
  }

  private pairOf(site: FileContext, type: Type, earlier: CheckedType | undefined): InterfacePair | undefined {
    const after = methodsOf({ checker: site.checker, type });
    if (!after) return undefined;
    if (earlier) return { before: methodsOf(earlier), after };
    const spec = type.kind === 'named' ? type.symbol.spec : undefined;
    if (!spec) return { before: type.kind === 'named' ? after : undefined, after };
    const old = this.context.counterparts.typeBefore({ ...site, file: fileOf(spec), node: spec });
    return { before: old && methodsOf({ ...old, type: typeOfDeclaration(old.checker, old.node) }), after };
  }

  private use(site: NodeContext, type: Type, pair: InterfacePair, message: string | undefined): InterfaceUse {
    const { origin, isPointer } = this;
    const isUnnamed = type.kind !== 'named';
    const label = isUnnamed
      ? `interface{ ${pair.after.map(({ name }) => name).join('; ')} }`
      : typeText(type, origin.checker.packageOf(origin.node));
    const places = [
      { place: placeOf(origin.node), message: 'the value goes into an interface here' },
      ...(message ? [{ place: placeOf(site.node), message: message.replace(/\s+/g, ' ') }] : []),
    ];
    return { ...pair, label, isPointer, assertion: undefined, outrankedBy: [], places };
  }
}

function casesOf(node: Node | undefined): Expr[] {
  return node?.kind === 'typeSwitch' ? node.clauses.flatMap(({ cases }) => cases) : [];
}

/** Nothing for a type that is no interface, has no methods, or is not known in full. */
function methodsOf({ checker, type }: CheckedType): RequiredMethod[] | undefined {
  const inner = type.kind === 'typeParam' ? constraintOf(checker, type) : underlying(checker, type);
  if (inner.kind !== 'interface') return undefined;
  const { byName, unresolved } = interfaceMethods(checker, inner);
  if (unresolved || byName.size === 0) return undefined;
  return [...byName.values()].map(([method]) => ({
    ...memberName(method.name, method.package),
    signature: portableTypeKey(checker, method.type()),
  }));
}

function interfaceNamed(context: FileContext, id: SymbolId): Type | undefined {
  if (id === 'error') return ERROR;
  const dot = id.lastIndexOf('.');
  const pkg = importedFrom(context, id.slice(0, dot));
  const entity = pkg && packageMember(pkg, id.slice(dot + 1));
  return entity?.kind === 'typeName' ? declaredType(context.checker, entity.spec) : undefined;
}
