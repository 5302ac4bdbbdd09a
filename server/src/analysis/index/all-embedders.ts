// Every type of the workspace whose members can depend on a given type, in any package, test or build.

import type { Checker } from '../../semantics/checker';
import type { SymbolId } from '../../semantics/symbol-id';
import { declaredType, typeNameOf } from '../../semantics/types/declared-types';
import { resolveType } from '../../semantics/types/type-expressions';
import type { Type } from '../../semantics/types/types';
import type { InterfaceType, StructType, TypeSpec } from '../../syntax/ast';
import { fileOf, unparen } from '../../syntax/walk';
import type { UnresolvedReason } from '../../workspace/program';
import { isUnresolved } from '../../workspace/program';
import type { Analysis, FileContext, NodeContext } from '../analysis';
import { confirmedMentions } from './confirmed-mentions';
import { filesUsing, visibilityOf } from './references';
import type { Target } from './type-uses';
import { symbolTarget, userAt } from './type-uses';

/** The spec of a named type or an alias, or an unnamed struct or interface. */
export type TypeDeclaration = TypeSpec | StructType | InterfaceType;

export interface AllEmbedders {
  /** Each in a build that takes its file. A type that each system declares is listed once per file. */
  readonly embedders: readonly NodeContext<TypeDeclaration>[];
  /** What may have cost the list an embedder. */
  readonly missing: readonly UnresolvedReason[];
}

export function typeOfDeclaration(checker: Checker, node: TypeDeclaration): Type {
  return node.kind === 'typeSpec' ? declaredType(checker, node) : resolveType(checker, node);
}

/**
 * The types that embed one of `roots` at any depth, and those defined by one of them, as in `type U T`.
 * Aliases are followed and not listed. Nor are the roots. A chain is not followed through dependencies,
 * except within a root's own package and in the files that `extraPaths` gives for a type's name.
 */
export async function allEmbedders(
  request: FileContext,
  roots: readonly NodeContext<TypeDeclaration>[],
  extraPaths: (typeName: string) => readonly string[] = (): string[] => [],
): Promise<AllEmbedders> {
  const embedders: NodeContext<TypeDeclaration>[] = [];
  const missing: UnresolvedReason[] = [];
  const reached = new Map(roots.map((root) => [keyOf(root), root]));
  const searched = new Set<SymbolId>();
  for (const { checker, node } of reached.values()) {
    if (node.kind !== 'typeSpec') continue;
    const symbol = typeNameOf(checker, node);
    const target = symbolTarget(symbol);
    if (searched.has(target.id)) continue;
    searched.add(target.id);
    for (const path of new Set([
      ...(await candidateFiles(request, checker, node)),
      ...extraPaths(target.name),
    ])) {
      for (const use of await usesInFile(request.analysis, path, target)) {
        if (isUnresolved(use)) missing.push(use);
        else if (!reached.has(keyOf(use))) {
          reached.set(keyOf(use), use);
          if (!isPlainAlias(use.node)) embedders.push(use);
        }
      }
    }
  }
  return { embedders, missing };
}

function keyOf({ file, node }: NodeContext): string {
  return `${file.path} ${node.start}`;
}

function isPlainAlias(node: TypeDeclaration): boolean {
  if (node.kind !== 'typeSpec' || !node.isAlias) return false;
  const { kind } = unparen(node.type);
  return kind !== 'structType' && kind !== 'interfaceType';
}

async function candidateFiles(request: FileContext, checker: Checker, spec: TypeSpec): Promise<string[]> {
  const own = fileOf(spec).path;
  if (spec.parent?.kind !== 'root') return [own];
  const visibility = visibilityOf(checker, spec.name);
  return [own, ...(await filesUsing(request, visibility, 'all-builds'))];
}

async function usesInFile(
  analysis: Analysis,
  path: string,
  target: Target,
): Promise<(NodeContext<TypeDeclaration> | UnresolvedReason)[]> {
  await analysis.pacer.yield();
  const context = analysis.load(path);
  if (isUnresolved(context)) return analysis.snapshot.stampOf(path) === undefined ? [] : [context];
  return confirmedMentions(context.file, target.name, analysis.pacer, (offset) => {
    const node = userAt(context.checker, context.file, offset, target);
    return node && (isUnresolved(node) ? node : { ...context, node });
  });
}
