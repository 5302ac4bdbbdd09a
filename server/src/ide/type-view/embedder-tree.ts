// Who embeds a type, directly and transitively.

import type { EmbedderSearch } from '../../analysis/index/embedder-search';
import { type Embedder, targetOf } from '../../analysis/index/type-uses';
import type { Checker } from '../../semantics/checker';
import { subjectRow } from './member-rows';
import { noteRow, type Row, refuseLargeTree, warningRow } from './rows';
import type { Subject } from './subject';

export interface EmbedderNode {
  readonly embedder: Embedder;
  /** 1 for a direct embedder. */
  readonly depth: number;
  /** Whether it stands at another place too, no deeper than this, and is unfolded only there. */
  readonly isRepeated: boolean;
  readonly children: EmbedderNode[];
}

export interface EmbedderTree {
  readonly nodes: readonly EmbedderNode[];
  readonly missing: readonly string[];
}

/** Throws `LimitExceeded`. */
export async function embedderTree(search: EmbedderSearch, subject: Subject): Promise<EmbedderTree> {
  const root = targetOf(subject);
  if (!root) return { nodes: [], missing: [] };
  const top: EmbedderNode[] = [];
  const seen = new Set([root.id]);
  const queue = [{ target: root, depth: 1, nodes: top }];
  const missing = new Set<string>();
  let steps = 0;
  for (const { target, depth, nodes } of queue) {
    const found = await search.embeddersOf(target);
    for (const text of found.missing) missing.add(text);
    for (const embedder of found.embedders) {
      const node = { embedder, depth, isRepeated: seen.has(embedder.id), children: [] };
      nodes.push(node);
      seen.add(embedder.id);
      if (embedder.target && !node.isRepeated)
        queue.push({ target: embedder.target, depth: depth + 1, nodes: node.children });
      steps += depth;
      refuseLargeTree(depth, steps);
    }
  }
  return { nodes: top, missing: [...missing] };
}

export function embedderRows(checker: Checker, subject: Subject, { nodes, missing }: EmbedderTree): Row {
  const root = subjectRow(checker, subject);
  const rows = nodes.map((node) => embedderRow(node, subject.localPackage?.importPath));
  return {
    ...root,
    node: { id: targetOf(subject)?.id ?? '', label: root.label },
    children: [
      ...missing.map((text) => warningRow(`incomplete: ${text}`)),
      ...(rows.length > 0 ? rows : [noteRow('no embedder was found in the workspace')]),
    ],
  };
}

/** `pkg.Name`, or `struct{...} in pkg.Outer`. `localPackage` is the import path that needs no qualifier. */
function embedderText(
  { name, within, packageName, importPath }: Embedder,
  localPackage: string | undefined,
): string {
  const qualifier = importPath === localPackage ? '' : `${packageName}.`;
  return within ? `${name} in ${qualifier}${within}` : qualifier + name;
}

export function stableNameOf({ importPath, name, within }: Embedder): string | undefined {
  return within ? undefined : `${importPath}.${name}`;
}

function embedderRow(
  { embedder, isRepeated, children }: EmbedderNode,
  localPackage: string | undefined,
): Row {
  const { kind, written, definedBy, importPath, place } = embedder;
  return {
    kind,
    label: embedderText(embedder, localPackage),
    detail: `embeds ${written}`,
    remarks: [...(definedBy ? [`defined by ${definedBy}`] : []), ...(isRepeated ? ['listed twice'] : [])],
    notes: [`package ${importPath}`],
    place,
    node: { id: embedder.id, label: embedderText(embedder, localPackage) },
    copies: { stableName: stableNameOf(embedder) },
    children: children.map((child) => embedderRow(child, localPackage)),
  };
}
