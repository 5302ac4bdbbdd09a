// What a wrapper leaves alone: the promoted methods of a struct that overrides some others.

import type { FileContext } from '../../analysis/analysis';
import { membersBelow } from '../../analysis/promotion/embedded-field';
import { withinLimits } from '../../base/limits';
import { selectionsOf } from '../../edits/printing/member-paths';
import type { Checker } from '../../semantics/checker';
import { declaredMethods } from '../../semantics/members/declared-methods';
import { lookupMember } from '../../semantics/members/lookup';
import { declaredType, underlying } from '../../semantics/types/declared-types';
import { isAccessible } from '../../semantics/types/types';
import type { Ident, TypeSpec } from '../../syntax/ast';
import { stubNote } from './stubs';

export interface OverrideCoverage {
  /** The struct's. */
  readonly name: Ident;
  readonly overridden: number;
  /** The methods that are still promoted, each with its `stubNote`. */
  readonly inherited: readonly { readonly name: string; readonly stub: string | undefined }[];
}

/** The structs of a file that override some of the methods that they embed, but not all. */
export async function overrideCoverageIn({
  analysis,
  checker,
  file,
}: FileContext): Promise<OverrideCoverage[]> {
  const found: OverrideCoverage[] = [];
  for (const declaration of file.declarations) {
    if (declaration.kind !== 'type') continue;
    await analysis.pacer.yield();
    const coverage = withinLimits(() => {
      const { content } = file.parse(declaration);
      return content.kind === 'typeSpec' ? coverageOf(checker, content) : undefined;
    });
    if (coverage && coverage.overridden > 0 && coverage.inherited.length > 0) found.push(coverage);
  }
  return found;
}

function coverageOf(checker: Checker, spec: TypeSpec): OverrideCoverage | undefined {
  const { type: written, name } = spec;
  if (written.kind !== 'structType' || written.fields.every(({ names }) => names.length > 0))
    return undefined;
  const type = declaredType(checker, spec);
  const from = checker.packageOf(spec);
  const own = new Set(
    type.kind === 'named' ? declaredMethods(checker, type).map((method) => method?.name) : [],
  );
  if (own.size === 0) return undefined;
  // The bare struct has the promoted methods, and none of those that the type declares.
  const struct = underlying(checker, type);
  const methods = [...membersBelow(checker, struct)].filter(
    (each) => each.kind === 'method' && isAccessible(each, from),
  );
  const inherited: OverrideCoverage['inherited'][number][] = [];
  let overridden = 0;
  for (const method of new Set(methods.map((each) => each.name))) {
    const lookup = lookupMember(checker, struct, method, from);
    // With a part of the methods unknown, the count would be wrong.
    if (lookup.kind === 'incomplete') return undefined;
    if (own.has(method))
      overridden += Number(selectionsOf(lookup).some(({ member }) => member.kind === 'method'));
    else if (lookup.kind === 'found' && lookup.selection.member.kind === 'method')
      inherited.push({ name: method, stub: stubNote(checker, lookup.selection) });
  }
  return { name, overridden, inherited };
}
