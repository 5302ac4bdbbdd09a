// Types that embed an interface which is never set, and declare a part of it.

import { dirname } from 'node:path';
import { withinLimits } from '../../base/limits';
import type { Checker } from '../../semantics/checker';
import { builtinOf } from '../../semantics/expressions/calls';
import type { Selection } from '../../semantics/members/lookup';
import { underlying } from '../../semantics/types/declared-types';
import { identical } from '../../semantics/types/identity';
import type { Method } from '../../semantics/types/types';
import { dereference, isAccessible, isExported } from '../../semantics/types/types';
import { fileOf } from '../../syntax/walk';
import { internalParent } from '../../workspace/modules/import-path';
import type { FileContext } from '../analysis';
import type { ValueUse } from '../facts/value-uses';
import { usesOfValue } from '../facts/value-uses';
import { consumerOf, functionAround } from '../flow/variables';
import type { DeclaredMethod } from '../overrides/method-sets';
import { methodsOfInterface, ownMethods } from '../overrides/method-sets';
import { servesTests } from '../test-support';
import type { Escape, NilHolder } from './fate';

/** The idiom of embedding an interface for the methods that are not needed, and declaring the others. */
export function implementsPart(checker: Checker, holder: NilHolder): boolean {
  const {
    type,
    path: [field, deeper],
  } = holder;
  const struct = underlying(checker, dereference(type));
  if (!field || deeper || struct.kind !== 'struct') return false;
  // A named field of the same interface holds the value that the other methods were meant to reach.
  if (struct.fields.some((each) => !each.embedded && identical(checker, each.type(), field.type())))
    return false;
  return declaredPart(checker, holder).length > 0;
}

function declaredPart(checker: Checker, { type, path: [field] }: NilHolder): DeclaredMethod[] {
  const wanted = field && methodsOfInterface(checker, field.type());
  return ownMethods(checker, dereference(type)).filter((own) =>
    wanted?.some(({ name }) => name === own.name),
  );
}

/**
 * Whether such a type is a stub whose callers need no more. One that has half of the methods was meant to
 * be whole, and one that an exported function returns meets any caller.
 */
export async function isStub(
  context: FileContext,
  { site, holder }: Pick<Escape, 'site' | 'holder'>,
  missing: readonly { readonly selection: Selection }[],
): Promise<boolean> {
  const { checker } = context;
  const declared = declaredPart(checker, holder);
  const [first] = declared;
  if (!first || servesTests(checker, first.declaration)) return true;
  // Embedding is the only way to implement an interface with another package's private methods.
  if (missing.every(({ selection }) => !isAccessible(selection.member, checker.packageOf(first.declaration))))
    return true;
  const func = consumerOf(site)?.kind === 'return' ? functionAround(site) : undefined;
  if (func?.kind === 'funcDecl' && isExported(func.name.name)) return false;
  const working = declared.filter((method) => !onlyPanics(checker, method)).length;
  if (working >= missing.length) return false;
  const isFatal = (use: ValueUse): boolean =>
    use.kind === 'methodCall' &&
    !use.nested &&
    // A shared field is a weak link, and the stub was written for the code beside it.
    !(use.isApproximate && dirname(use.site.path) === dirname(fileOf(first.declaration).path)) &&
    missing.some(({ selection }) => selection.member.name === use.name);
  return !(await usesOfValue(context, site, { until: isFatal })).uses.some(isFatal);
}

/** A method without results that takes a type of another's `internal` folder cannot be declared, and is not meant for calls. */
export function isSeal(checker: Checker, method: Method, { path: [field] }: NilHolder): boolean {
  const { params, results } = method.type();
  const type = params.length === 1 && results.length === 0 ? params[0]?.type() : undefined;
  const owner = type?.kind === 'named' ? type.symbol.package : undefined;
  if (!field || !owner || owner === field.package || internalParent(owner.importPath) === undefined)
    return false;
  return checker.program.importPathFor(fileOf(field.declaration), owner) === undefined;
}

function onlyPanics(checker: Checker, { declaration }: DeclaredMethod): boolean {
  const first = withinLimits(() => declaration.body)?.statements[0];
  return (
    first?.kind === 'exprStmt' && first.expr.kind === 'call' && builtinOf(checker, first.expr) === 'panic'
  );
}
