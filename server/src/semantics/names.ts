// Name resolution: from local scopes out through the file's imports and the package to the universe.

import type { CaseClause, Expr, FuncDecl, Ident, Node, TypeSpec, ValueSpec } from '../syntax/ast';
import type { ImportSpec } from '../syntax/declaration';
import type { SourceFile } from '../syntax/source-file';
import { fileOf, unparen } from '../syntax/walk';
import { isUnresolved, type Package, type UnresolvedReason } from '../workspace/program';
import type { Checker } from './checker';
import { findLocal, type Local } from './scopes';
import { isExported, type Unknown, unknown } from './types/types';
import { isPredeclared } from './types/universe';

export type Entity =
  | { readonly kind: 'typeName'; readonly spec: TypeSpec }
  | { readonly kind: 'typeParam'; readonly identifier: Ident }
  | { readonly kind: 'variable'; readonly identifier: Ident; readonly clause: CaseClause | undefined }
  | { readonly kind: 'constant'; readonly identifier: Ident; readonly spec: ValueSpec }
  | { readonly kind: 'function'; readonly declaration: FuncDecl }
  | { readonly kind: 'package'; readonly spec: ImportSpec; readonly target: Package | UnresolvedReason }
  | { readonly kind: 'predeclared'; readonly name: string }
  | Unknown;

/** What a name or a qualified name refers to. Any other expression refers to nothing. */
export function entityOf(checker: Checker, expression: Expr): Entity | undefined {
  const expr = unparen(expression);
  if (expr.kind === 'ident') return checker.entities.get(expr) ?? resolveIdentifier(checker, expr);
  if (expr.kind !== 'selector' || expr.operand.kind !== 'ident') return undefined;
  const qualifier = entityOf(checker, expr.operand);
  if (qualifier?.kind !== 'package') return undefined;
  const { name } = expr.member;
  if (qualifier.spec.path === 'unsafe') return { kind: 'predeclared', name: `unsafe.${name}` };
  const { target } = qualifier;
  if (isUnresolved(target)) return unknown(target);
  const entity = isExported(name) ? packageMember(target, name) : undefined;
  return entity ?? unknown(target.unresolved ?? `package ${target.name} does not export ${name}`);
}

/** What `name` would mean if it were written at `at`, or nothing where it is free. */
export function resolveName(checker: Checker, name: string, at: Node): Entity | undefined {
  const local = findLocal(checker, name, at, at.start);
  return local ? entityDeclaredBy(local) : resolveInFile(checker, name, fileOf(at), true);
}

/** A package-level name. Where several files declare it, which Go rejects, `from` keeps its own. */
export function packageMember(pkg: Package, name: string, from?: SourceFile): Entity | undefined {
  const all = pkg.declarationsNamed(name);
  if (all.length === 0) return undefined;
  const [declaration, rival] = all.length === 1 ? all : all.filter(({ file }) => file === from);
  if (!declaration || rival) return unknown(`${name} is declared more than once`);
  const { content } = declaration.file.parse(declaration);
  if (content.kind === 'funcDecl') return { kind: 'function', declaration: content };
  if (content.kind === 'typeSpec') return { kind: 'typeName', spec: content };
  const identifier = content.kind === 'valueSpec' && content.names.find((each) => each.name === name);
  return identifier
    ? entityDeclaredBy({ identifier })
    : unknown(`the declaration of ${name} has a syntax error`);
}

/** Whether one of the file's imports surely bears this name. */
export function isImportName(checker: Checker, name: string, file: SourceFile): boolean {
  return importNamed(checker, name, file, 'likely') !== undefined;
}

/** The name that a package most likely bears, by the conventions for import paths. */
export function likelyPackageName(importPath: string): string {
  const unversioned = importPath.replace(/[/.]v\d+$/, '');
  return unversioned.slice(unversioned.lastIndexOf('/') + 1).replace(/^go-|[-.]go$|\W/g, '');
}

function resolveIdentifier(checker: Checker, identifier: Ident): Entity {
  const local = findLocal(checker, identifier.name, identifier, scopeOffset(identifier));
  const entity = local ? entityDeclaredBy(local) : resolveGlobal(checker, identifier);
  checker.entities.set(identifier, entity);
  return entity;
}

function resolveGlobal(checker: Checker, identifier: Ident): Entity {
  const { name, parent } = identifier;
  const file = fileOf(identifier);
  const mayBePackage = parent?.kind === 'selector';
  return resolveInFile(checker, name, file, mayBePackage) ?? undeclared(checker, name, file, mayBePackage);
}

/** A name that is being declared is looked up where its scope has begun. */
function scopeOffset(identifier: Ident): number {
  const { parent } = identifier;
  if (parent?.kind === 'assign' && parent.operator === ':=' && parent.left.includes(identifier))
    return parent.end;
  if (parent?.kind === 'valueSpec' && parent.names.includes(identifier)) return parent.end;
  if (parent?.kind === 'range' && parent.defines && parent.left.includes(identifier))
    return parent.body.start;
  return identifier.start;
}

function entityDeclaredBy({ identifier, clause }: Local): Entity {
  const { parent } = identifier;
  switch (parent?.kind) {
    case 'typeSpec':
      return { kind: 'typeName', spec: parent };
    case 'index':
      return { kind: 'typeParam', identifier };
    case 'badStmt':
      return unknown(`the declaration of ${identifier.name} has a syntax error`);
    case 'valueSpec':
      if (parent.keyword === 'const') return { kind: 'constant', identifier, spec: parent };
      break;
    case 'param': {
      const list = parent.parent;
      const isGeneric = list?.kind === 'typeSpec' || list?.kind === 'funcDecl';
      if (isGeneric && list.typeParams.includes(parent)) return { kind: 'typeParam', identifier };
      break;
    }
  }
  return { kind: 'variable', identifier, clause };
}

// File and package scope never share a name, so they are tried in the order that reads the least.
function resolveInFile(
  checker: Checker,
  name: string,
  file: SourceFile,
  mayBePackage: boolean,
): Entity | undefined {
  return (
    (mayBePackage ? importNamed(checker, name, file, 'likely') : undefined) ??
    packageMember(checker.program.packageOf(file), name, file) ??
    dotImported(checker, name, file) ??
    (mayBePackage ? importNamed(checker, name, file, 'all') : undefined) ??
    (isPredeclared(name) ? { kind: 'predeclared', name } : undefined)
  );
}

/** An import's name is its package's, which only that package's files can tell for sure. */
function importNamed(
  checker: Checker,
  name: string,
  file: SourceFile,
  among: 'likely' | 'all',
): Entity | undefined {
  for (const spec of file.header.imports) {
    if (spec.name !== undefined && spec.name !== name) continue;
    if (among === 'likely' && spec.name === undefined && !spec.path.includes(name)) continue;
    const target = checker.program.resolveImport(file, spec.path);
    // A guess at the name of a missing package must not win over a package-level declaration.
    const guess = among === 'all' ? likelyPackageName(spec.path) : undefined;
    if ((spec.name ?? (isUnresolved(target) ? guess : target.name)) === name)
      return { kind: 'package', spec, target };
  }
  return undefined;
}

function dotImported(checker: Checker, name: string, file: SourceFile): Entity | undefined {
  for (const spec of file.header.imports) {
    if (spec.name !== '.' || !isExported(name)) continue;
    const target = checker.program.resolveImport(file, spec.path);
    const entity = isUnresolved(target) ? undefined : packageMember(target, name);
    if (entity) return spec.path === 'unsafe' ? { kind: 'predeclared', name: `unsafe.${name}` } : entity;
  }
  return undefined;
}

/** Blames a missing import or an unreadable file where one could have declared the name. */
function undeclared(checker: Checker, name: string, file: SourceFile, mayBePackage: boolean): Unknown {
  const blamed = file.header.imports
    .filter((spec) =>
      spec.name === '.' ? isExported(name) : mayBePackage && !spec.name && spec.path !== 'C',
    )
    .map((spec) => checker.program.resolveImport(file, spec.path))
    .find(isUnresolved);
  return unknown(blamed ?? checker.program.packageOf(file).unresolved ?? `${name} is not declared`);
}
