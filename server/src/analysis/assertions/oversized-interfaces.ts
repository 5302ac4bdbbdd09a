// An assertion to an interface whose embedded part asks for more than the types with its own methods have.

import { typeOf } from '../../semantics/expressions/expressions';
import { underlying } from '../../semantics/types/declared-types';
import { resolveType } from '../../semantics/types/type-expressions';
import type { Method } from '../../semantics/types/types';
import { dereference, pointerTo } from '../../semantics/types/types';
import type { Expr, TypeSpec } from '../../syntax/ast';
import type { FileContext } from '../analysis';
import { usesOfType } from '../facts/value-uses';
import { consumerOf } from '../flow/variables';
import { isMethodName } from '../index/identifiers';
import { identifiersNamed } from '../index/references';
import { hasMethod, implementsInterface, methodsOfInterface } from '../overrides/method-sets';
import { siteKey, siteOf } from '../site';
import type { AskedType, TypeTest } from './type-tests';
import { providesFor, usesOfResult } from './type-tests';

export interface OversizedInterface {
  /** A type that has the interface's own methods, and fails the assertion. */
  readonly spec: TypeSpec;
  readonly own: readonly Method[];
  readonly lacking: readonly Method[];
  /** The embedded interfaces that ask for them. */
  readonly embedded: readonly Expr[];
}

export async function oversizedInterface(
  context: FileContext,
  test: TypeTest,
  { type, written }: AskedType,
): Promise<OversizedInterface | undefined> {
  const { checker } = context;
  const inner = underlying(checker, type);
  if (inner.kind !== 'interface') return undefined;
  const own = inner.elements.filter((each) => each.kind === 'method');
  const parts = inner.elements.filter((each) => each.kind === 'embedded');
  const [first] = own;
  const operand = typeOf(checker, test.operand);
  if (!first?.package || parts.length === 0) return undefined;
  const given = (method: Method): boolean => hasMethod(checker, operand, method);
  const extra = parts
    .flatMap((part) => methodsOfInterface(checker, part.type()) ?? [])
    .filter((each) => !given(each));
  const used = usesOfResult(checker, test, written)?.map((use) => {
    const consumer = consumerOf(use);
    return consumer?.kind === 'selector' ? consumer.member.name : undefined;
  });
  // The code needs the whole interface where it hands the result on.
  if (extra.length === 0 || own.every(given) || !used || used.includes(undefined)) return undefined;

  for (const { node, checker: other } of await identifiersNamed(context, first.name, first.package, {
    skipsTests: true,
    prefilter: isMethodName,
  })) {
    const receiver = node.parent?.kind === 'funcDecl' && other === checker ? node.parent.receiver : undefined;
    const named = receiver && dereference(resolveType(checker, receiver.type));
    const spec = named?.kind === 'named' ? named.symbol.spec : undefined;
    if (!named || !spec) continue;
    const has = (method: Method): boolean => hasMethod(checker, pointerTo(named), method);
    const lacking = extra.filter((method) => !has(method));
    if (!own.every(has) || lacking.length === 0 || lacking.some(({ name }) => used.includes(name))) continue;
    if (providesFor(checker, test, pointerTo(named))) continue;
    const { uses } = await usesOfType(context, spec);
    const here = siteKey(siteOf(test.node));
    if (!uses.some((use) => use.kind === 'assertion' && !use.nested && siteKey(use.site) === here)) continue;
    const embedded = parts.filter((part) => !implementsInterface(checker, pointerTo(named), part.type()));
    return { spec, own, lacking, embedded: embedded.map(({ syntax }) => syntax) };
  }
  return undefined;
}
