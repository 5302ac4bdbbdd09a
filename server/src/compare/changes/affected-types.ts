// From the changed files and dependencies to the structs that they reach through embedding.

import type { Analysis, FileContext, NodeContext } from '../../analysis/analysis';
import type { TypeDeclaration } from '../../analysis/index/all-embedders';
import { allEmbedders, typeOfDeclaration } from '../../analysis/index/all-embedders';
import { mentionsIn } from '../../analysis/index/mentions';
import { embedsAnything } from '../../analysis/struct-types';
import { append, remember } from '../../base/collections';
import { LimitExceeded, refusalOr, withinLimits } from '../../base/limits';
import type { CheckedType, MemberChange, MemberName } from '../../edits/safety/member-table';
import { compareMembers } from '../../edits/safety/member-table';
import type { Checker } from '../../semantics/checker';
import { symbolIdOf } from '../../semantics/symbol-id';
import { underlying } from '../../semantics/types/declared-types';
import type { Node } from '../../syntax/ast';
import { unparen } from '../../syntax/walk';
import type { UnresolvedReason } from '../../workspace/program';
import type { ChangedFiles, Revisions } from '../revisions';
import { loadAll } from '../revisions';
import {
  changedDependency,
  changedInnerTypesOf,
  changedPackages,
  changedTypesOf,
  mayHoldStruct,
  structsIn,
} from './changed-types';
import type { Counterparts } from './counterparts';
import type { Dependencies, DependencyPair } from './dependencies';
import type { MemberEdit, TypePair } from './member-edits';
import { MemberEdits, nameKey } from './member-edits';

export interface DeclaredType extends NodeContext<TypeDeclaration>, CheckedType {}

/** A struct that both revisions have, and that embeds in at least one. */
export interface AffectedType extends TypePair {
  readonly before: DeclaredType;
  readonly after: DeclaredType;
  /** In it and in all that it embeds, nearest first. */
  readonly edits: readonly MemberEdit[];
  /** Those of its own members. */
  readonly ownEdits: readonly MemberEdit[];
  /** The names that the edits touch. */
  readonly names: readonly MemberName[];
  /** Those of them that now resolve in another way. */
  readonly changes: readonly MemberChange[];
}

export interface AffectedTypes {
  readonly types: readonly AffectedType[];
  /** What could not be read, and so may hide a change. */
  readonly missing: readonly UnresolvedReason[];
}

export interface ChangeSet {
  readonly changed: ChangedFiles;
  readonly dependencies: Dependencies;
  readonly counterparts: Counterparts;
}

/** `projectFile` is one of `files`, which are the user's. */
export async function affectedTypes(
  revisions: Revisions,
  { changed, dependencies, counterparts }: ChangeSet,
  projectFile: FileContext,
  files: readonly string[],
): Promise<AffectedTypes> {
  const { after } = revisions;
  const roots: NodeContext<TypeDeclaration>[] = [];
  for (const pkg of changedPackages(revisions, changed)) {
    await after.pacer.yield();
    roots.push(...changedTypesOf(pkg), ...changedInnerTypesOf(pkg));
  }
  for (const pair of dependencies.pairs) {
    await after.pacer.yield();
    roots.push(...changedTypesOf(changedDependency(pair)));
  }
  // A new type has no embedder that did not change itself.
  const surviving = roots.filter((root) => withinLimits(() => counterparts.typeBefore(root)));
  const mentioning = surviving.length > 0 ? await filesByMention(dependencies.pairs) : undefined;
  const found = await allEmbedders(projectFile, surviving, (name) => mentioning?.get(name) ?? []);
  // Another toolchain may call other hooks of a type that is as it was.
  const everyStruct = dependencies.toolchains ? await embeddingStructsOf(after, files) : [];

  const edits = new MemberEdits(new Set(surviving.map(({ checker, node }) => symbolIdOf(checker, node))));
  const types: AffectedType[] = [];
  const missing = [...found.missing];
  const seen = new Map<Checker, Set<Node>>();
  for (const declared of [...surviving, ...found.embedders, ...everyStruct]) {
    await after.pacer.yield();
    const nodes = remember(seen, declared.checker, () => new Set<Node>());
    if (nodes.size === nodes.add(declared.node).size || !projectFile.checker.program.takes(declared.file))
      continue;
    const type = refusalOr(() => compareType(declared, counterparts, edits));
    if (type instanceof LimitExceeded)
      missing.push({ missing: `a type in ${declared.file.path} is not compared: ${type.message}` });
    else if (type && (type.edits.length > 0 || dependencies.toolchains)) types.push(type);
  }
  return { types, missing };
}

function compareType(
  declared: NodeContext<TypeDeclaration>,
  counterparts: Counterparts,
  memberEdits: MemberEdits,
): AffectedType | undefined {
  const { node } = declared;
  // An alias is compared where its target is declared.
  if (node.kind === 'typeSpec' && node.isAlias && unparen(node.type).kind !== 'structType') return undefined;
  const counterpart = counterparts.typeBefore(declared);
  if (!counterpart) return undefined;
  const before = { ...counterpart, type: typeOfDeclaration(counterpart.checker, counterpart.node) };
  const after = { ...declared, type: typeOfDeclaration(declared.checker, node) };
  const structs = [before, after].map(({ checker, type }) => underlying(checker, type));
  if (!structs.every((each) => each.kind === 'struct') || !structs.some(embedsAnything)) return undefined;
  const { own, all } = memberEdits.within({ before, after });
  const names = [...new Map(all.flatMap((edit) => edit.names).map((name) => [nameKey(name), name])).values()];
  return { before, after, edits: all, ownEdits: own, names, changes: compareMembers(before, after, names) };
}

/** For the name of a type, the files of dependencies that may embed it. The index has only the user's. */
async function filesByMention(pairs: readonly DependencyPair[]): Promise<Map<string, string[]>> {
  const files = new Map<string, string[]>();
  for (const { after } of pairs) {
    for (const file of after.checker.program.packageOf(after.file).files)
      for (const name of (await mentionsIn(file, after.analysis.pacer)).keys())
        append(files, name, file.path);
  }
  return files;
}

async function embeddingStructsOf(
  analysis: Analysis,
  files: readonly string[],
): Promise<NodeContext<TypeDeclaration>[]> {
  const structs: NodeContext<TypeDeclaration>[] = [];
  for (const context of await loadAll(analysis, files)) {
    const mentions = [...(await mentionsIn(context.file, analysis.pacer)).values()].flat();
    for (const declaration of new Set(mentions.map(({ offset }) => context.file.declarationAt(offset))))
      if (declaration && mayHoldStruct(declaration)) structs.push(...structsIn(context, declaration));
  }
  return structs;
}
