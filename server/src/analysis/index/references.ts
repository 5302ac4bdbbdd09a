// Finds the uses of a name. The word index picks the files, and the checker confirms what is in them.

import { append, partitionPoint, remember } from '../../base/collections';
import { withinLimits } from '../../base/limits';
import type { Span } from '../../base/span';
import type { Checker } from '../../semantics/checker';
import { accessAt } from '../../semantics/expressions/selections';
import { identifierOf } from '../../semantics/members/owners';
import { entityOf } from '../../semantics/names';
import { symbolIdOf } from '../../semantics/symbol-id';
import { isExported } from '../../semantics/types/types';
import type { FuncDecl, Ident, Node, TypeSpec } from '../../syntax/ast';
import type { Declaration } from '../../syntax/declaration';
import { detached } from '../../syntax/lexer/scanner';
import { SourceFile } from '../../syntax/source-file';
import { enclosing, fileOf, rootOf, signatureParts, walk } from '../../syntax/walk';
import { inputOf } from '../../workspace/files/inputs';
import { withoutVendorPrefix } from '../../workspace/modules/import-path';
import { isTestFile } from '../../workspace/packages/folder-build';
import type { Package, Program } from '../../workspace/program';
import { isUnresolved } from '../../workspace/program';
import type { FileContext, NodeContext } from '../analysis';
import { siteKey, siteOf } from '../site';
import type { FileSet } from './file-set';
import { qualified } from './type-syntax';
import { offsetsOfWord } from './word-filter';
import type { IndexedFile } from './word-index';

/**
 * `build` is the main modules as the asking build takes them, tests included. `all-builds` adds the
 * files of other builds, and the other modules under the workspace folders.
 */
export type ReferenceScope = 'build' | 'all-builds';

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
    sets.flatMap((set) => search(context, set, word)),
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
  const files = search(context, await revision.folder(snapshot, directory, pacer), word);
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
    const files = search(context, set, name);
    if (isPackageLevel)
      return files.filter(({ imports }) =>
        imports.some((path) => path === importPath || path.startsWith('.')),
      );
    // A dependency may hand the package's values on, and its imports are not indexed.
    const dependents =
      scope === 'build' && set.hasFolder(directory) ? set.dependentsOf(directory, importPathOf) : undefined;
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
  scope: ReferenceScope = 'build',
): Promise<NodeContext<Ident>[]> {
  const paths = await filesUsing(context, { name, directory: pkg.directory, isPackageLevel: false }, scope);
  return identifiersOfFiles(context, paths, name, () => true);
}

/** The uses of a type, a function, a method, or the field, interface method or variable that a name declares. */
export async function referencesTo(
  context: FileContext,
  target: Referable,
  scope: ReferenceScope = 'build',
): Promise<NodeContext<Ident>[]> {
  const declared = target.kind === 'ident' ? target : target.name;
  const isTarget = refersTo(declarationKey(context.checker, declared));
  const isLocal = enclosing(declared, 'block') !== undefined;
  const paths = isLocal
    ? [fileOf(declared).path]
    : await filesUsing(context, visibilityOf(context.checker, declared), scope);
  return identifiersOfFiles(context, paths, declared.name, isTarget);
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

/** The identifiers of one spelling in a file. Only declarations whose text has the word are parsed. */
export async function identifiersIn(
  { analysis, file }: FileContext,
  name: string,
  onlySelected: boolean = false,
): Promise<Ident[]> {
  const found: Ident[] = [];
  const { declarations } = file;
  const offsets = new Map<Declaration, number[]>();
  for (const offset of offsetsOfWord(file.text, name)) {
    if (onlySelected && !mayFollowDot(file.text, offset)) continue;
    const declaration = declarations[partitionPoint(declarations, ({ end }) => end <= offset)];
    if (declaration && declaration.start <= offset) append(offsets, declaration, offset);
  }
  for (const [declaration, within] of offsets) {
    if (analysis.pacer.isDue) await analysis.pacer.yield();
    const hasOffset = ({ start, end }: Span): boolean =>
      (within[partitionPoint(within, (offset) => offset < start)] ?? end) < end;
    const collect = (root: Node): void =>
      walk(root, (node) => {
        if (node.kind === 'ident' && node.name === name) found.push(node);
        return hasOffset(node);
      });
    withinLimits(() => {
      const { content } = file.parse(declaration);
      const isInSignature =
        content.kind === 'funcDecl' &&
        !hasOffset({ start: declaration.bodyStart ?? 0, end: declaration.end });
      if (isInSignature) signatureParts(content).forEach(collect);
      else collect(content);
    });
  }
  return found;
}

/** A comment may stand between a dot and its name, so the end of one, or of a line with one, counts too. */
function mayFollowDot(text: string, offset: number): boolean {
  let at = offset - 1;
  while (at > 0 && text.charCodeAt(at) <= 32) at--;
  if (text[at] === '.' || text[at] === '/') return true;
  return (
    text.slice(at, offset).includes('\n') && /\.\s*\/\//.test(text.slice(text.lastIndexOf('\n', at), at))
  );
}

async function identifiersOfFiles(
  { analysis }: FileContext,
  paths: readonly string[],
  name: string,
  accepts: (checker: Checker, name: Ident) => boolean,
): Promise<NodeContext<Ident>[]> {
  const found: NodeContext<Ident>[] = [];
  for (const path of paths) {
    await analysis.pacer.yield();
    const context = analysis.load(path);
    if (isUnresolved(context)) continue;
    for (const node of await identifiersIn(context, name)) {
      if (analysis.pacer.isDue) await analysis.pacer.yield();
      if (withinLimits(() => accepts(context.checker, node))) found.push({ ...context, node });
    }
  }
  return found;
}

function search({ analysis }: FileContext, set: FileSet, word: string): IndexedFile[] {
  analysis.log.noteSearch(inputOf('word', set.name, detached(word)));
  return set.mayHave(word);
}

async function fileSetsOf({ analysis, file }: FileContext, scope: ReferenceScope): Promise<FileSet[]> {
  const { revision, snapshot, pacer } = analysis;
  const project = await revision.project(snapshot, snapshot.folderOf(file.path), pacer);
  return scope === 'build' ? [project] : [project, await revision.workspace(snapshot, pacer)];
}

const takenFiles: WeakMap<Program, Map<string, boolean>> = new WeakMap();

function pathsOf({ checker }: FileContext, files: readonly IndexedFile[], scope: ReferenceScope): string[] {
  const { program } = checker;
  const known = remember(takenFiles, program, () => new Map<string, boolean>());
  const taken = files.filter(
    ({ path, buildLines }) =>
      scope === 'all-builds' || remember(known, path, () => program.takes(new SourceFile(path, buildLines))),
  );
  return [...new Set(taken.map(({ path }) => path))].sort();
}
