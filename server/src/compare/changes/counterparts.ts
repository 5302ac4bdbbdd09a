// Finds what a piece of today's code was in the old revision, wherever its lines and files have moved.

import { basename, dirname } from 'node:path';
import type { Analysis, FileContext, NodeContext } from '../../analysis/analysis';
import type { TypeDeclaration } from '../../analysis/index/all-embedders';
import { append, lazy, remember } from '../../base/collections';
import { withinLimits } from '../../base/limits';
import { counterpartOf } from '../../edits/safety/type-builds';
import type { Node, TypeSpec } from '../../syntax/ast';
import type { Declaration } from '../../syntax/declaration';
import type { SourceFile } from '../../syntax/source-file';
import { fileOf, rootOf, textOf, walk } from '../../syntax/walk';
import { isTestFile } from '../../workspace/packages/folder-build';
import { isUnresolved } from '../../workspace/program';
import { codeOf, declarationName, declarationText, lineAround } from '../code-text';
import type { ChangedFiles, Revisions } from '../revisions';
import { buildFilesIn } from '../revisions';
import type { DependencyPair } from './dependencies';

export class Counterparts {
  /** By the folder of today's package. */
  private readonly dependencies: ReadonlyMap<string, FileContext>;
  private readonly packages: Map<SourceFile, FileContext | null> = new Map();
  /** By declaration and kind, and then by their code. One test function can hold thousands of uses. */
  private readonly nodes: Map<Declaration, Map<string, Map<string, Node[]>>> = new Map();
  private readonly rewritten: () => Declaration[] = lazy(() => this.rewrittenDeclarations());

  constructor(
    private readonly revisions: Revisions,
    private readonly changed: ChangedFiles,
    dependencies: readonly DependencyPair[],
  ) {
    this.dependencies = new Map(dependencies.map(({ before, after }) => [dirname(after.file.path), before]));
  }

  /** The old revision of a file, or else another old file of its package. */
  fileBefore({ file }: FileContext): FileContext | undefined {
    const { before } = this.revisions;
    const dependency = this.dependencies.get(dirname(file.path));
    if (!dependency)
      return remember(this.packages, file, () => fileOfPackage(before, file) ?? null) ?? undefined;
    const { files } = dependency.checker.program.packageOf(dependency.file);
    return {
      ...dependency,
      file: files.find(({ path }) => basename(path) === basename(file.path)) ?? dependency.file,
    };
  }

  typeBefore(declared: NodeContext<TypeDeclaration>): NodeContext<TypeDeclaration> | undefined {
    const context = this.fileBefore(declared);
    const { node } = declared;
    if (!context) return undefined;
    if (node.kind === 'typeSpec' && node.parent?.kind === 'root') return counterpartOf(declared, context);
    const unchanged = this.nodeBefore(declared);
    if (unchanged) return unchanged;
    // A local or unnamed type that was edited is known only by its place among its like.
    const isAlike = (other: Node): boolean =>
      other.kind === node.kind &&
      (other.kind !== 'typeSpec' || other.name.name === (node as TypeSpec).name.name);
    const { declaration } = rootOf(node);
    const now = nodesIn(declaration, isAlike);
    for (const namesake of namesakesOf(declaration, context)) {
      const old = nodesIn(namesake, isAlike);
      const found = old.length === now.length ? old[now.indexOf(node)] : undefined;
      if (found) return { ...context, file: namesake.file, node: found as TypeDeclaration };
    }
    return undefined;
  }

  /** The same code in the old revision. Nothing where it is new or was edited. */
  nodeBefore<Kind extends Node>(current: NodeContext<Kind>): NodeContext<Kind> | undefined {
    const { node } = current;
    const context = this.fileBefore(current);
    if (context?.file === fileOf(node)) return { ...context, node };
    const code = codeOf(node);
    const sameIn = (declaration: Declaration): readonly Node[] =>
      this.nodesByCode(declaration, node.kind).get(code) ?? [];
    const line = lineAround(fileOf(node), node.start);
    const isOnSameLine = (other: Node): boolean => lineAround(fileOf(other), other.start) === line;
    const { declaration } = rootOf(node);
    const now = sameIn(declaration);
    if (context) {
      for (const namesake of namesakesOf(declaration, context)) {
        const old = sameIn(namesake);
        const found =
          old.length === now.length
            ? old[now.indexOf(node)]
            : (old.filter(isOnSameLine)[now.filter(isOnSameLine).indexOf(node)] ??
              (old.length > now.length ? old[now.indexOf(node)] : undefined));
        if (found) return { ...context, file: namesake.file, node: found as Kind };
      }
    }
    // Its function may have been renamed or split, or have moved to another package.
    const text = textOf(node);
    for (const other of this.revisions.changedPaths.has(fileOf(node).path) ? this.rewritten() : []) {
      if (!declarationText(other).includes(text)) continue;
      const isNamesake =
        declarationName(other) === declarationName(declaration) && other.file === context?.file;
      const found = isNamesake ? undefined : sameIn(other).find(isOnSameLine);
      const loaded = found && this.revisions.before.load(other.file.path);
      if (loaded && !isUnresolved(loaded)) return { ...loaded, node: found as Kind };
    }
    return undefined;
  }

  /** Whether the old revision has the declaration around a node, or else the node itself. */
  hadDeclaration(current: NodeContext): boolean {
    const context = this.fileBefore(current);
    const hasNamesake = context && namesakesOf(rootOf(current.node).declaration, context).length > 0;
    return hasNamesake || this.nodeBefore(current) !== undefined;
  }

  private nodesByCode(declaration: Declaration, kind: Node['kind']): Map<string, Node[]> {
    const byKind = remember(this.nodes, declaration, () => new Map<string, Map<string, Node[]>>());
    return remember(byKind, kind, () => {
      const byCode = new Map<string, Node[]>();
      for (const node of nodesIn(declaration, (each) => each.kind === kind))
        append(byCode, codeOf(node), node);
      return byCode;
    });
  }

  /** The old declarations that today's files do not hold word for word. */
  private rewrittenDeclarations(): Declaration[] {
    const kept = new Set(this.changed.after.flatMap(({ file }) => file.declarations.map(declarationText)));
    return this.changed.before.flatMap(({ file }) =>
      file.declarations.filter((each) => !kept.has(declarationText(each))),
    );
  }
}

/** A file of the same package on the other side: the same file if it can be, and a test for a test. */
export function fileOfPackage(side: Analysis, file: SourceFile): FileContext | undefined {
  const inPackage = (path: string): FileContext | undefined => {
    const context = side.load(path);
    return !isUnresolved(context) && context.file.header.packageName === file.header.packageName
      ? context
      : undefined;
  };
  let found = inPackage(file.path);
  const neighbours = found ? [] : buildFilesIn(side, side.snapshot.folderOf(file.path));
  const isAlike = (path: string): boolean => isTestFile(path) === isTestFile(file.path);
  for (const path of [...neighbours.filter(isAlike), ...neighbours]) found ??= inPackage(path);
  return found;
}

/** The declarations of the same name in the package of `context`, those of its file first. */
function namesakesOf(declaration: Declaration, { checker, file }: FileContext): Declaration[] {
  const pkg = checker.program.packageOf(file);
  const {
    receiver,
    names: [name = '_'],
  } = declaration;
  const all = receiver === undefined ? pkg.declarationsNamed(name) : pkg.methodsOf(receiver, name);
  return [...all.filter((each) => each.file === file), ...all.filter((each) => each.file !== file)];
}

export function nodesIn(declaration: Declaration, accepts: (node: Node) => boolean): Node[] {
  const found: Node[] = [];
  withinLimits(() =>
    walk(declaration.file.parse(declaration), (node) => void (accepts(node) && found.push(node))),
  );
  return found;
}
