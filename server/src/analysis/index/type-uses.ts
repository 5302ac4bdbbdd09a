// What one mention of a type's name turns out to be.

import type { Checker } from '../../semantics/checker';
import { entityOf, likelyPackageName } from '../../semantics/names';
import type { SymbolId } from '../../semantics/symbol-id';
import { symbolIdOf, typeSymbolId } from '../../semantics/symbol-id';
import { declaredType, typeNameOf, underlying } from '../../semantics/types/declared-types';
import { embeddedName } from '../../semantics/types/type-expressions';
import type { Type } from '../../semantics/types/types';
import { dereference, type TypeName } from '../../semantics/types/types';
import type { Expr, Ident, TypeSpec } from '../../syntax/ast';
import { type Place, placeOf } from '../../syntax/place';
import type { SourceFile } from '../../syntax/source-file';
import { enclosing, fileOf, nodeAt, rootOf, specOf, textOf, unparen } from '../../syntax/walk';
import type { UnresolvedReason } from '../../workspace/program';
import { isUnresolved } from '../../workspace/program';
import type { Body } from './type-syntax';
import { embeddingBy, qualified } from './type-syntax';

/** A declared type as plain data, which means the same in every build and keeps no package in memory. */
export interface Target {
  readonly id: SymbolId;
  readonly name: string;
  /** Absent for a predeclared type. */
  readonly packageName: string | undefined;
}

export interface Embedder {
  readonly id: SymbolId;
  /** Its name, or `struct{...}`. */
  readonly name: string;
  readonly kind: 'struct' | 'interface';
  readonly packageName: string;
  readonly importPath: string;
  /** The declaration around a local or an unnamed type. */
  readonly within: string | undefined;
  /** Its name, or else its keyword. */
  readonly place: Place;
  /** The embedded type as it is written, such as `*pkg.Box[int]`. */
  readonly written: string;
  /** The `T` of `type U T`, where that is how it came by the field. */
  readonly definedBy?: string;
  /** Absent for an unnamed type, which nothing can embed. */
  readonly target: Target | undefined;
}

export type TypeUse =
  | { readonly kind: 'embedded' | 'defined'; readonly by: Embedder }
  | { readonly kind: 'alias'; readonly alias: Target };

/** An alias stands for the type that it names, where that has a name. */
export function targetOf({
  type,
  symbol,
}: {
  readonly type: Type;
  readonly symbol: TypeName | undefined;
}): Target | undefined {
  const base = dereference(type);
  if (base.kind === 'basic') return symbolTarget({ name: base.name, package: undefined, spec: undefined });
  const named = base.kind === 'named' ? base.symbol : symbol;
  return named && symbolTarget(named);
}

/** Nothing where the name at the offset is not the target's, or is put to another use. */
export function useAt(
  checker: Checker,
  file: SourceFile,
  offset: number,
  target: Target,
): TypeUse | UnresolvedReason | undefined {
  const user = userAt(checker, file, offset, target);
  if (!user || isUnresolved(user)) return user;
  const name = nodeAt(file, offset);
  const site = name?.kind === 'ident' ? embeddingBy(name) : undefined;
  if (site) {
    const { body, element } = site;
    const written = textOf(element.kind === 'fieldDecl' ? element.type : element);
    const kind = body.kind === 'structType' ? 'struct' : 'interface';
    return { kind: 'embedded', by: embedder(checker, user, kind, written) };
  }
  if (user.kind !== 'typeSpec') return undefined;
  if (user.isAlias) return { kind: 'alias', alias: symbolTarget(typeNameOf(checker, user)) };
  const { kind } = underlying(checker, declaredType(checker, user));
  return kind === 'struct' || kind === 'interface'
    ? { kind: 'defined', by: embedder(checker, user, kind, '') }
    : undefined;
}

/** The type that embeds the target, or is declared by it, through the name at the offset. */
export function userAt(
  checker: Checker,
  file: SourceFile,
  offset: number,
  target: Target,
): TypeSpec | Body | UnresolvedReason | undefined {
  const name = nodeAt(file, offset);
  if (name?.kind !== 'ident') return undefined;
  const body = embeddingBy(name)?.body;
  const user = body ? (specOf(body) ?? body) : specDefinedBy(name);
  if (!user) return undefined;
  const entity = entityOf(checker, qualified(name));
  if (entity?.kind === 'unknown') return mayBeTarget(name, target) ? entity.unresolved : undefined;
  const id =
    entity?.kind === 'typeName'
      ? symbolTarget(typeNameOf(checker, entity.spec)).id
      : entity?.kind === 'predeclared' && entity.name;
  return id === target.id ? user : undefined;
}

/** The declaration `type U T` or `type A = *pkg.T[int]` in which this name is the `T`. */
function specDefinedBy(name: Ident): TypeSpec | undefined {
  const spec = enclosing(name, 'typeSpec');
  let type: Expr | undefined = spec && unparen(spec.type);
  while (type?.kind === 'unary') type = unparen(type.operand);
  return type && embeddedName(type) === name ? spec : undefined;
}

/** A name that cannot be resolved cannot be the target where its qualifier is plainly another package's. */
function mayBeTarget(name: Ident, { packageName }: Target): boolean {
  const written = qualified(name);
  if (written.kind !== 'selector') return false;
  const qualifier = textOf(written.operand);
  const path = fileOf(name).header.imports.find((spec) => spec.name === qualifier)?.path;
  return (path ? likelyPackageName(path) : qualifier) === packageName;
}

function embedder(
  checker: Checker,
  node: TypeSpec | Body,
  kind: Embedder['kind'],
  written: string,
): Embedder {
  const pkg = checker.packageOf(node);
  const { declaration, content } = rootOf(node);
  const target = node.kind === 'typeSpec' ? symbolTarget(typeNameOf(checker, node)) : undefined;
  const outerName = [declaration.receiver, declaration.names[0]].filter(Boolean).join('.');
  return {
    id: symbolIdOf(checker, node),
    name: target?.name ?? `${kind}{...}`,
    kind,
    packageName: pkg.name,
    importPath: pkg.importPath,
    within: content === node ? undefined : outerName,
    place:
      node.kind === 'typeSpec' ? placeOf(node.name) : { ...placeOf(node), end: node.start + kind.length },
    written: written.replace(/\s+/g, ' '),
    target,
  };
}

export function symbolTarget(symbol: TypeName): Target {
  return { id: typeSymbolId(symbol), name: symbol.name, packageName: symbol.package?.name };
}
