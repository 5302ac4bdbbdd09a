// The other direction of an override: the methods that stand in the place of this one.

import type { Analysis, FileContext } from '../../analysis/analysis';
import type { EmbedderSearch } from '../../analysis/index/embedder-search';
import type { Embedder, Target } from '../../analysis/index/type-uses';
import { symbolTarget } from '../../analysis/index/type-uses';
import { append, remember } from '../../base/collections';
import { withinLimits } from '../../base/limits';
import type { SymbolId } from '../../semantics/symbol-id';
import { memberSymbolId } from '../../semantics/symbol-id';
import { declaredType } from '../../semantics/types/declared-types';
import { resolveType } from '../../semantics/types/type-expressions';
import type { Type } from '../../semantics/types/types';
import { dereference } from '../../semantics/types/types';
import type { Ident } from '../../syntax/ast';
import type { Place } from '../../syntax/place';
import { placeOf } from '../../syntax/place';
import { isUnresolved } from '../../workspace/program';
import { overriddenBy, signatureDifference } from './overrides';

export interface OverriddenMethod {
  readonly name: Ident;
  /** The names of the methods that override it. One that overrides such an override counts there. */
  readonly overriders: readonly Place[];
  readonly isWhole: boolean;
}

/** The methods of a file, those of its interfaces included, that a type which embeds theirs overrides. */
export async function overriddenMethodsIn(
  context: FileContext,
  search: EmbedderSearch,
): Promise<OverriddenMethod[]> {
  const { analysis } = context;
  const found: OverriddenMethod[] = [];
  for (const { target, methods } of await methodsByType(context)) {
    const overriders = new Map<Ident, Place[]>();
    const targets = new Map([[target.id, target]]);
    let isWhole = true;
    for (const each of targets.values()) {
      const { embedders, missing } = await search.embeddersOf(each);
      isWhole &&= missing.length === 0;
      for (const embedder of embedders) {
        if (!embedder.target || targets.has(embedder.id)) continue;
        targets.set(embedder.id, embedder.target);
        await analysis.pacer.yield();
        for (const [name, place] of withinLimits(() => overridesOf(analysis, embedder, methods)) ?? [])
          append(overriders, name, place);
      }
    }
    for (const [name, places] of overriders) found.push({ name, overriders: places, isWhole });
  }
  return found;
}

interface TypeMethods {
  readonly target: Target;
  /** Their names in the file, by `SymbolId`. */
  readonly methods: Map<string, Ident>;
}

async function methodsByType({ analysis, checker, file }: FileContext): Promise<TypeMethods[]> {
  const byType = new Map<SymbolId, TypeMethods>();
  const add = (type: Type, names: readonly Ident[]): void => {
    if (type.kind !== 'named' || names.length === 0) return;
    const target = symbolTarget(type.symbol);
    const { methods } = remember(byType, target.id, () => ({ target, methods: new Map() }));
    for (const name of names) methods.set(`${target.id}.${name.name}`, name);
  };
  for (const declaration of file.declarations) {
    if (declaration.kind !== 'method' && declaration.kind !== 'type') continue;
    await analysis.pacer.yield();
    withinLimits(() => {
      const { content } = file.parse(declaration);
      if (content.kind === 'funcDecl' && content.receiver)
        add(dereference(resolveType(checker, content.receiver.type)), [content.name]);
      else if (content.kind === 'typeSpec' && content.type.kind === 'interfaceType')
        add(
          declaredType(checker, content),
          content.type.elements.flatMap((each) => (each.kind === 'methodSpec' ? [each.name] : [])),
        );
    });
  }
  return [...byType.values()];
}

/** Which of the methods an embedder overrides, and where. */
function overridesOf(
  analysis: Analysis,
  embedder: Embedder,
  methods: ReadonlyMap<string, Ident>,
): [Ident, Place][] {
  const context =
    embedder.kind === 'struct' && !embedder.within ? analysis.load(embedder.place.file.path) : undefined;
  if (!context || isUnresolved(context)) return [];
  const { checker, file } = context;
  const names = new Set([...methods.values()].map(({ name }) => name));
  return checker.program
    .packageOf(file)
    .methodsOf(embedder.name)
    .filter((declaration) => names.has(declaration.names[0] ?? ''))
    .flatMap((declaration) => {
      const { content } = declaration.file.parse(declaration);
      if (content.kind !== 'funcDecl') return [];
      return overriddenBy(checker, content)
        .filter(({ member }) => !signatureDifference(checker, content, member))
        .flatMap(({ listings }) =>
          listings.flatMap((member) => methods.get(memberSymbolId(checker, member)) ?? []),
        )
        .map((name): [Ident, Place] => [name, placeOf(content.name)]);
    });
}
