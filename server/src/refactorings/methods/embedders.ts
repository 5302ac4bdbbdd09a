// A forwarding method lies nearer than the one that it forwards to, also in the types that embed its receiver.

import { remember } from '../../base/collections';
import { Refusal } from '../../edits/refusal';
import type { Checker } from '../../semantics/checker';
import { embeddingLevels } from '../../semantics/members/embedding';
import { lookupMember } from '../../semantics/members/lookup';
import { selectionText } from '../../semantics/members/member-text';
import { declaredType } from '../../semantics/types/declared-types';
import { dereference, type Named, type Type, type TypeName } from '../../semantics/types/types';
import type { Declaration } from '../../syntax/declaration';

interface PackageEmbedder {
  readonly name: string;
  readonly type: Type;
  readonly depth: number;
}

const found: WeakMap<TypeName, PackageEmbedder[]> = new WeakMap();

/** Refuses where a type of the same package would lose the member that it has by this name. */
export function requireEmbeddersUnchanged(checker: Checker, { symbol }: Named, name: string): void {
  for (const embedder of remember(found, symbol, () => embeddersOf(checker, symbol))) {
    const lookup = lookupMember(checker, embedder.type, name, symbol.package);
    if (lookup.kind !== 'found') continue;
    const { path } = lookup.selection;
    if (path.length >= embedder.depth && !path.some((field) => isInstance(dereference(field.type()), symbol)))
      throw new Refusal(
        `${embedder.name} embeds ${symbol.name}, and would lose ${selectionText(lookup.selection)}`,
      );
  }
}

function isInstance(type: Type, symbol: TypeName): boolean {
  return type.kind === 'named' && type.symbol === symbol;
}

/** Only declarations that mention the type, or one that embeds it, are parsed. */
function embeddersOf(checker: Checker, symbol: TypeName): PackageEmbedder[] {
  const files = symbol.package?.files ?? [];
  const embedders: PackageEmbedder[] = [];
  const seen = new Set<Declaration>();
  const words = new Set([symbol.name]);
  for (const word of words) {
    for (const declaration of files
      .filter(({ text }) => text.includes(word))
      .flatMap((file) => file.declarations)) {
      const { kind, file, start, end } = declaration;
      if (
        (kind !== 'type' && kind !== 'alias') ||
        seen.has(declaration) ||
        !file.text.slice(start, end).includes(word)
      )
        continue;
      seen.add(declaration);
      const { content } = file.parse(declaration);
      if (content.kind !== 'typeSpec') continue;
      const type = dereference(declaredType(checker, content));
      const depth = [...embeddingLevels(checker, type)].findIndex(({ embeddings }) =>
        embeddings.some((each) => isInstance(each.type, symbol)),
      );
      if (depth >= 0) words.add(content.name.name);
      if (depth > 0) embedders.push({ name: content.name.name, type, depth });
    }
  }
  return embedders;
}
