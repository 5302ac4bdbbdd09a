// The one identity of a symbol. It is the same in every request, build and checkout, and in
// every revision in which the symbol keeps its name and its enclosing declaration.

import { basename } from 'node:path';
import type { FuncDecl, InterfaceType, Node, StructType, TypeSpec } from '../syntax/ast';
import type { Declaration } from '../syntax/declaration';
import { enclosing, rootOf, specOf, walk } from '../syntax/walk';
import { UNNAMED_PACKAGE } from '../workspace/modules/import-path';
import type { Package } from '../workspace/program';
import type { Checker } from './checker';
import { resolveType } from './types/type-expressions';
import type { Member, Type, TypeName } from './types/types';
import { dereference } from './types/types';

/**
 * `net/http.Server` for a package-level name, `net/http.Server.Addr` for a member, and `int` for a
 * predeclared type. A local or unnamed type is numbered within its declaration: `m.run$T#0`.
 */
export type SymbolId = string & { readonly brand: 'SymbolId' };

/** The name by which users know a type. Unlike its id, it does not tell local types apart. */
export function qualifiedTypeName({ name, package: pkg }: TypeName): string {
  return pkg ? `${pkg.importPath}.${name}` : name;
}

export function typeSymbolId(symbol: TypeName): SymbolId {
  const { package: pkg, spec } = symbol;
  return (pkg && spec ? nodeId(pkg, spec) : symbol.name) as SymbolId;
}

/** A member is that of its owner, through whichever type and instance it was selected. */
export function memberSymbolId(checker: Checker, member: Member): SymbolId {
  const { declaration, name } = member;
  if (!declaration) return `error.${name}` as SymbolId;
  if (declaration.kind === 'funcDecl') return symbolIdOf(checker, declaration);
  const holder = enclosing(declaration, 'structType', 'interfaceType');
  return `${holder && symbolIdOf(checker, holder)}.${name}` as SymbolId;
}

/** Of a declared function, method or type, or of a struct or interface as it is written. */
export function symbolIdOf(
  checker: Checker,
  node: FuncDecl | TypeSpec | StructType | InterfaceType,
): SymbolId {
  const owner =
    node.kind === 'funcDecl' && node.receiver && dereference(resolveType(checker, node.receiver.type));
  // A receiver may be an alias.
  if (node.kind === 'funcDecl' && owner && owner.kind === 'named')
    return `${typeSymbolId(owner.symbol)}.${node.name.name}` as SymbolId;
  return nodeId(checker.packageOf(node), node) as SymbolId;
}

function nodeId(pkg: Package, node: FuncDecl | TypeSpec | StructType | InterfaceType): string {
  const declared =
    (node.kind === 'structType' || node.kind === 'interfaceType' ? specOf(node) : undefined) ?? node;
  const root = rootOf(declared);
  const outer = declarationId(pkg, root.declaration);
  if (declared === root.content) return outer;
  const label = (each: Node): string => (each.kind === 'typeSpec' ? each.name.name : each.kind);
  let ordinal = 0;
  walk(root, (each) => {
    if (each.start < declared.start && each.kind === declared.kind && label(each) === label(declared))
      ordinal++;
    return each.start < declared.start;
  });
  return `${outer}$${label(declared)}#${ordinal}`;
}

function declarationId(pkg: Package, declaration: Declaration): string {
  const { file, receiver, names } = declaration;
  const [name = '_'] = names;
  // Scripts share a folder with another package, and folders outside any module share an import path.
  const isScript = /\bignore\b/.test(file.header.goBuild ?? file.header.plusBuild.join(' '));
  const scope = pkg.importPath === UNNAMED_PACKAGE ? `${pkg.identity}/${pkg.name}` : pkg.importPath;
  const id = [isScript ? `${scope}/${basename(file.path)}` : scope, receiver, name].filter(Boolean).join('.');
  if (name !== '_' && (name !== 'init' || receiver)) return id;
  // These two names may be declared many times.
  const namesakes = file.declarations.filter(({ names: [other = '_'] }) => other === name);
  return `${id}@${basename(file.path)}#${namesakes.indexOf(declaration)}`;
}

/** `net/http.ResponseWriter`, through any alias. Only a defined type has such a name. */
export function namedTypeId(type: Type): SymbolId | undefined {
  return type.kind === 'named' ? typeSymbolId(type.symbol) : undefined;
}
