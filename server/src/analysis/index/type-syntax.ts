// The syntax around the name of a type.

import { embeddedName } from '../../semantics/types/type-expressions';
import type { Expr, FieldDecl, Ident, InterfaceType, Node, StructType } from '../../syntax/ast';
import { enclosing, unparen } from '../../syntax/walk';

export type Body = StructType | InterfaceType;

/** `pkg.T` for its `T`, and any other name as it is. */
export function qualified(name: Ident): Expr {
  return name.parent?.kind === 'selector' && name.parent.member === name ? name.parent : name;
}

/** The field or interface element that embeds a type by this name. */
export function embeddingBy(name: Ident): { body: Body; element: FieldDecl | Expr } | undefined {
  const body = enclosing(name, 'structType', 'interfaceType');
  let element: Node = name;
  while (element.parent && element.parent !== body) element = element.parent;
  if (!body || element.kind === 'methodSpec') return undefined;
  if (element.kind === 'fieldDecl') {
    return element.names.length === 0 && embeddedName(element.type) === name ? { body, element } : undefined;
  }
  // Any other child of an interface is an expression. There `*T` and `~T` are terms, and embed nothing.
  const type = unparen(element as Expr);
  return type.kind !== 'unary' && embeddedName(type) === name
    ? { body, element: element as Expr }
    : undefined;
}
