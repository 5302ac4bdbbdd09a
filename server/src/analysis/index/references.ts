// Finds the uses of a name. The word index picks the files, and the checker confirms what is in them.

import { withinLimits } from '../../base/limits';
import type { Checker } from '../../semantics/checker';
import { accessAt } from '../../semantics/expressions/selections';
import { identifierOf } from '../../semantics/members/owners';
import { entityOf } from '../../semantics/names';
import { symbolIdOf } from '../../semantics/symbol-id';
import { isExported } from '../../semantics/types/types';
import type { FuncDecl, Ident, TypeSpec } from '../../syntax/ast';
import { detached } from '../../syntax/lexer/scanner';
import { enclosing, fileOf, rootOf } from '../../syntax/walk';
import { inputOf } from '../../workspace/files/inputs';
import { withoutVendorPrefix } from '../../workspace/modules/import-path';
import { isTestFile } from '../../workspace/packages/folder-build';
import type { Package } from '../../workspace/program';
import { isUnresolved } from '../../workspace/program';
import type { FileContext, NodeContext } from '../analysis';
import { siteKey, siteOf } from '../site';
import type { FileSet } from './file-set';
import { identifiersIn, isMemberOrKey, isSelected, type WordPrefilter } from './identifiers';
import { qualified } from './type-syntax';
import type { IndexedFile } from './word-index';

/**
 * `build` is the main modules as the asking build takes them, tests included. `all-builds` adds the
 * files of other builds, and the other modules under the workspace folders. `dependents` takes from those only
 * the packages that depend on the name's without a detour through a dependency. That serves a finding, but not an edit.
 */
export type ReferenceScope = 'build' | 'dependents' | 'all-builds';

export interface ReferenceSearch {
  readonly scope?: ReferenceScope;
  /** Tests are often half of a project, and are then not even parsed. */
  readonly skipsTests?: boolean;
  /** Narrows the search to the uses that the caller cares for. */
  readonly prefilter?: WordPrefilter;
}

export const OUTSIDE_TESTS: ReferenceSearch = { skipsTests: true };

/** A declared name, as far as it decides who can use it. */
export interface NameVisibility {
  readonly name: string;
  /** Of the package that declares it. */
  readonly directory: string;
  /** Whether only a file that imports the package can name it, which is not so for a field or a method. */
  readonly isPackageLevel: boolean;
}

export type Referable = TypeSpec | FuncDecl | Ident;

/** The files that may hold a word, in the order of their paths. */
export async function filesWithWord(
  context: FileContext,
  word: string,
  scope: ReferenceScope = 'build',
): Promise<string[]> {
  const sets = await fileSetsOf(context, scope);
  return pathsOf(
    context,
    sets.flatMap((set) => searchSet(context, set, word)),
    scope,
  );
}

/** The files of one folder that may hold a word. A dependency's tests are left out. */
export async function folderFilesWithWord(
  context: FileContext,
  directory: string,
  word: string,
  scope: ReferenceScope = 'build',
): Promise<string[]> {
  const { revision, snapshot, pacer } = context.analysis;
  const files = searchSet(context, await revision.folder(snapshot, directory, pacer), word);
  const isOwn = isInProject(context, directory);
  return pathsOf(context, files, scope).filter((path) => isOwn || !isTestFile(path));
}

/** The files that may use a name: those of its package and, where it is exported, those that can see it. */
export async function filesUsing(
  context: FileContext,
  { name, directory, isPackageLevel }: NameVisibility,
  scope: ReferenceScope = 'build',
): Promise<string[]> {
  const own = await folderFilesWithWord(context, directory, name, scope);
  if (!isExported(name)) return own;
  const importPathOf = (folder: string): string => context.analysis.snapshot.locate(folder).importPath;
  const importPath = withoutVendorPrefix(importPathOf(directory));
  const others = (await fileSetsOf(context, scope)).flatMap((set) => {
    const files = searchSet(context, set, name);
    if (isPackageLevel)
      return files.filter(({ imports }) =>
        imports.some((path) => path === importPath || path.startsWith('.')),
      );
    // A dependency may hand the package's values on, and its imports are not indexed.
    const dependents =
      scope !== 'all-builds' && set.hasFolder(directory)
        ? set.dependentsOf(directory, importPathOf)
        : undefined;
    return files.filter(({ folder }) => dependents?.has(folder) ?? true);
  });
  return [...new Set([...own, ...pathsOf(context, others, scope)])];
}

/** Whether a folder belongs to the main modules of the asking file, and so is no dependency. */
export function isInProject({ analysis, file }: FileContext, directory: string): boolean {
  const { snapshot } = analysis;
  const asking = snapshot.folderOf(file.path);
  if (asking === directory) return true;
  const [roots, own] = [snapshot.projectRoots(directory), snapshot.projectRoots(asking)];
  return snapshot.locate(directory).origin !== 'vendor' && roots.some((root) => own.includes(root));
}

/** Every identifier of this spelling that may mean a member or a name of `pkg`. None is resolved. */
export async function identifiersNamed(
  context: FileContext,
  name: string,
  pkg: Package,
  search: ReferenceSearch = {},
): Promise<NodeContext<Ident>[]> {
  const visibility = { name, directory: pkg.directory, isPackageLevel: false };
  const paths = withinSearch(await filesUsing(context, visibility, search.scope), search);
  const found: NodeContext<Ident>[] = [];
  for await (const each of loadEach(context, paths))
    found.push(...(await identifiersOfFile(each, name, search.prefilter, () => true)));
  return found;
}

/** The uses of a type, a function, a method, or the field, interface method or variable that a name declares. */
export async function referencesTo(
  context: FileContext,
  target: Referable,
  search: ReferenceSearch = {},
): Promise<NodeContext<Ident>[]> {
  const found: NodeContext<Ident>[] = [];
  for await (const reference of eachReferenceTo(context, target, search)) found.push(reference);
  return found;
}

/** Searches a file only when the caller gets to it. Those of the declaring package come first. */
export async function* eachReferenceTo(
  context: FileContext,
  target: Referable,
  search: ReferenceSearch = {},
): AsyncGenerator<NodeContext<Ident>> {
  const declared = target.kind === 'ident' ? target : target.name;
  const isTarget = refersTo(declarationKey(context.checker, declared));
  const visibility = visibilityOf(context.checker, declared);
  const isLocal = enclosing(declared, 'block') !== undefined;
  const paths = isLocal ? [fileOf(declared).path] : await filesUsing(context, visibility, search.scope);
  const isMember = !visibility.isPackageLevel && !isLocal && declared.parent?.kind !== 'param';
  for await (const each of loadEach(context, withinSearch(paths, search))) {
    const usual = isMember ? isMemberOrKey : needsQualifier(each, visibility) ? isSelected : undefined;
    yield* await identifiersOfFile(each, declared.name, search.prefilter ?? usual, isTarget);
  }
}

/** Whether this file can name a package-level symbol only through an import. */
export function needsQualifier(
  { checker, file }: FileContext,
  { isPackageLevel, directory }: NameVisibility,
): boolean {
  return (
    isPackageLevel &&
    checker.program.packageOf(file).directory !== directory &&
    file.header.imports.every(({ name }) => name !== '.')
  );
}

function withinSearch(paths: string[], { skipsTests }: ReferenceSearch): string[] {
  return skipsTests ? paths.filter((path) => !isTestFile(path)) : paths;
}

export function visibilityOf(checker: Checker, declared: Ident): NameVisibility {
  const { content, declaration } = rootOf(declared);
  return {
    name: declared.name,
    directory: checker.packageOf(declared).directory,
    isPackageLevel: declared.parent === content && declaration.kind !== 'method',
  };
}

/** A test for the identifiers that use the declaration with this key. */
export function refersTo(key: string): (checker: Checker, name: Ident) => boolean {
  return (checker, name): boolean => {
    const declared = declarationOf(checker, name);
    return declared !== undefined && declared !== name && declarationKey(checker, declared) === key;
  };
}

/** Equal in every build for the name in one declaration: its `SymbolId`, or for a local variable its site. */
export function declarationKey(checker: Checker, declared: Ident): string {
  const { parent } = declared;
  if ((parent?.kind === 'typeSpec' || parent?.kind === 'funcDecl') && parent.name === declared)
    return symbolIdOf(checker, parent);
  if (parent?.kind === 'valueSpec' && parent.parent?.kind === 'root')
    return `${checker.packageOf(declared).importPath}.${declared.name}`;
  const holder = parent?.kind === 'param' ? undefined : enclosing(declared, 'structType', 'interfaceType');
  return holder ? `${symbolIdOf(checker, holder)}.${declared.name}` : siteKey(siteOf(declared));
}

/** The name in the declaration of what an identifier uses. */
export function declarationOf(checker: Checker, name: Ident): Ident | undefined {
  const { parent } = name;
  const isDeclaring =
    parent && 'names' in parent
      ? parent.names.includes(name)
      : parent && 'name' in parent && parent.name === name;
  if (isDeclaring) return name;
  const access = accessAt(checker, name);
  if (access)
    return access.lookup.kind === 'found' ? identifierOf(access.lookup.selection.member) : undefined;
  const entity = entityOf(checker, qualified(name));
  if (entity?.kind === 'typeName') return entity.spec.name;
  if (entity?.kind === 'function') return entity.declaration.name;
  return entity && 'identifier' in entity ? entity.identifier : undefined;
}

async function identifiersOfFile(
  context: FileContext,
  name: string,
  prefilter: WordPrefilter | undefined,
  accepts: (checker: Checker, name: Ident) => boolean,
): Promise<NodeContext<Ident>[]> {
  const { pacer } = context.analysis;
  const found: NodeContext<Ident>[] = [];
  for (const node of await identifiersIn(context, name, prefilter)) {
    if (pacer.isDue) await pacer.yield();
    if (withinLimits(() => accepts(context.checker, node))) found.push({ ...context, node });
  }
  return found;
}

async function* loadEach({ analysis }: FileContext, paths: readonly string[]): AsyncGenerator<FileContext> {
  for (const path of paths) {
    await analysis.pacer.yield();
    const context = analysis.load(path);
    if (!isUnresolved(context)) yield context;
  }
}

function searchSet({ analysis }: FileContext, set: FileSet, word: string): readonly IndexedFile[] {
  analysis.log.note(inputOf('word', set.name, detached(word)));
  return set.mayHave(word);
}

async function fileSetsOf({ analysis, file }: FileContext, scope: ReferenceScope): Promise<FileSet[]> {
  const { revision, snapshot, pacer } = analysis;
  const project = await revision.project(snapshot, snapshot.folderOf(file.path), pacer);
  return scope === 'build' ? [project] : [project, await revision.workspace(snapshot, pacer)];
}

function pathsOf({ checker }: FileContext, files: readonly IndexedFile[], scope: ReferenceScope): string[] {
  const taken =
    scope !== 'build' ? files : files.filter(({ constraint }) => checker.program.meets(constraint));
  return [...new Set(taken.map(({ path }) => path))].sort();
}
