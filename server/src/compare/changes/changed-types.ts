// The types whose own declaration or methods differ between two sets of files. Tokens pick them, and so pick too many.

import { basename, dirname } from 'node:path';
import type { FileContext, NodeContext } from '../../analysis/analysis';
import type { TypeDeclaration } from '../../analysis/index/all-embedders';
import { append, remember } from '../../base/collections';
import { withinLimits } from '../../base/limits';
import { likelyPackageName, packageMember } from '../../semantics/names';
import { declaredType } from '../../semantics/types/declared-types';
import { dereference } from '../../semantics/types/types';
import type { StructType, TypeSpec } from '../../syntax/ast';
import type { Declaration } from '../../syntax/declaration';
import type { SourceFile } from '../../syntax/source-file';
import { fileOf, specOf } from '../../syntax/walk';
import { isTestFile } from '../../workspace/packages/folder-build';
import { isUnresolved } from '../../workspace/program';
import { declarationText, tokensOf } from '../code-text';
import type { ChangedFiles, Revisions } from '../revisions';
import { fileOfPackage, nodesIn } from './counterparts';
import type { DependencyPair } from './dependencies';

/** A file of today, with the files of its package that differ: as they were, and as they are. */
export interface ChangedPackage {
  readonly context: FileContext;
  readonly before: readonly SourceFile[];
  readonly after: readonly SourceFile[];
}

/** The changed files of the workspace, by package. A package's tests count as another. */
export function changedPackages({ after }: Revisions, changed: ChangedFiles): ChangedPackage[] {
  const groups = new Map<string, { before: SourceFile[]; after: SourceFile[] }>();
  for (const side of ['before', 'after'] as const) {
    for (const { file } of changed[side]) {
      const key = `${dirname(file.path)} ${file.header.packageName} ${isTestFile(file.path)}`;
      remember(groups, key, () => ({ before: [], after: [] }))[side].push(file);
    }
  }
  return [...groups.values()].flatMap((files) => {
    const sample = files.after[0] ?? files.before[0];
    const context = sample && fileOfPackage(after, sample);
    return context ? [{ context, ...files }] : [];
  });
}

export function changedDependency({ before, after }: DependencyPair): ChangedPackage {
  const filesOf = ({ checker, file }: FileContext): readonly SourceFile[] =>
    checker.program.packageOf(file).files;
  const [old, now] = [filesOf(before), filesOf(after)];
  const without = (files: readonly SourceFile[], others: readonly SourceFile[]): SourceFile[] => {
    const byName = new Map(others.map((file) => [basename(file.path), file]));
    return files.filter((file) => {
      const other = byName.get(basename(file.path));
      return other !== file && (other?.length !== file.length || other.text !== file.text);
    });
  };
  return { context: after, before: without(old, now), after: without(now, old) };
}

/** The package-level types, as today's package declares them. */
export function changedTypesOf({ context, before, after }: ChangedPackage): NodeContext<TypeSpec>[] {
  const { checker } = context;
  const [old, now] = [outlinesOf(before), outlinesOf(after)];
  const specs = new Set<TypeSpec>();
  for (const name of new Set([...old.keys(), ...now.keys()])) {
    if (old.get(name)?.sort().join('\n') === now.get(name)?.sort().join('\n')) continue;
    withinLimits(() => {
      const entity = packageMember(checker.program.packageOf(context.file), name, context.file);
      if (entity?.kind !== 'typeName') return;
      specs.add(entity.spec);
      // A method whose receiver is an alias belongs to the aliased type.
      const aliased = entity.spec.isAlias ? dereference(declaredType(checker, entity.spec)) : undefined;
      const target = aliased?.kind === 'named' ? aliased.symbol : undefined;
      if (target?.spec && target.package === checker.packageOf(entity.spec)) specs.add(target.spec);
    });
  }
  return [...specs].map((node) => ({ ...context, file: fileOf(node), node }));
}

/** The local types and unnamed structs of the declarations that changed, or whose imports did. */
export function changedInnerTypesOf({
  context,
  before,
  after,
}: ChangedPackage): NodeContext<TypeDeclaration>[] {
  const keyOf = (declaration: Declaration): string =>
    `${declaration.file.header.imports.map(({ path }) => path)} ${declarationText(declaration)}`;
  const kept = new Set(before.flatMap((file) => file.declarations.filter(mayHoldStruct).map(keyOf)));
  return after.flatMap((file) => {
    const loaded = context.analysis.load(file.path);
    if (isUnresolved(loaded)) return [];
    return loaded.file.declarations
      .filter((declaration) => mayHoldStruct(declaration) && !kept.has(keyOf(declaration)))
      .flatMap((declaration) => structsIn(loaded, declaration))
      .filter(({ node }) => node.parent?.kind !== 'root');
  });
}

export function mayHoldStruct(declaration: Declaration): boolean {
  return /\bstruct\b/.test(declarationText(declaration));
}

/** Each struct that is written in a declaration: its spec where it has a name. */
export function structsIn(context: FileContext, declaration: Declaration): NodeContext<TypeDeclaration>[] {
  return nodesIn(declaration, ({ kind }) => kind === 'structType').map((node) => ({
    ...context,
    node: specOf(node) ?? (node as StructType),
  }));
}

/** Equal for two texts of a file that declare the same types and methods. */
export function typeOutlineOf(file: SourceFile): string {
  const inner = file.declarations.filter(mayHoldStruct).map((each) => tokensOf(file, each).join(' '));
  return [file.header.goBuild, ...[...outlinesOf([file]).values()].flat().sort(), ...inner.sort()].join('\n');
}

/** By the name of a type: its declaration and the signatures of its methods, with import paths for qualifiers. */
function outlinesOf(files: readonly SourceFile[]): Map<string, string[]> {
  const outlines = new Map<string, string[]>();
  for (const file of files) {
    const imports = new Map(
      file.header.imports.map(({ name, path }) => [name ?? likelyPackageName(path), path]),
    );
    for (const { kind, names, receiver, start, bodyStart, end } of file.declarations) {
      const name = kind === 'type' || kind === 'alias' ? names[0] : receiver;
      if (name === undefined) continue;
      const tokens = tokensOf(file, { start, end: bodyStart ?? end });
      append(outlines, name, tokens.map((token) => imports.get(token) ?? token).join(' '));
    }
  }
  return outlines;
}
