import type { EmbedderSearch } from '../../analysis/index/embedder-search';
import { type Target, targetOf } from '../../analysis/index/type-uses';
import type { Pacer } from '../../base/cancellation';
import { withinLimits } from '../../base/limits';
import type { Checker } from '../../semantics/checker';
import { declaredType } from '../../semantics/types/declared-types';
import type { Ident } from '../../syntax/ast';
import type { Declaration } from '../../syntax/declaration';
import type { SourceFile } from '../../syntax/source-file';
import { subjectOf } from '../type-view/subject';

export interface EmbeddedType {
  readonly name: Ident;
  /** Of its direct embedders. */
  readonly count: number;
  readonly isWhole: boolean;
}

/** The top-level types of a file that others embed. An alias's embedders count for the type that it names. */
export async function embeddedTypesIn(
  checker: Checker,
  file: SourceFile,
  search: EmbedderSearch,
  pacer: Pacer,
): Promise<EmbeddedType[]> {
  const found: EmbeddedType[] = [];
  for (const declaration of file.declarations) {
    if (declaration.kind !== 'type' && declaration.kind !== 'alias') continue;
    await pacer.yield();
    const declared = withinLimits(() => declaredBy(checker, declaration));
    if (!declared) continue;
    const { embedders, missing } = await search.embeddersOf(declared.target);
    if (embedders.length > 0)
      found.push({ name: declared.name, count: embedders.length, isWhole: missing.length === 0 });
  }
  return found;
}

function declaredBy(checker: Checker, declaration: Declaration): { name: Ident; target: Target } | undefined {
  const { content } = declaration.file.parse(declaration);
  if (content.kind !== 'typeSpec') return undefined;
  const target = targetOf(subjectOf(declaredType(checker, content)));
  const isOwn =
    target?.name === content.name.name && (!content.isAlias || content.type.kind.endsWith('Type'));
  return isOwn ? { name: content.name, target } : undefined;
}
