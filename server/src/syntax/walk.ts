import { touches } from '../base/span';
import type { Expr, FuncDecl, Ident, Node, Root, TypeSpec, Unary } from './ast';
import { noteBodyRead } from './body-reads';
import type { SourceFile } from './source-file';

/** Visits the children in source order. For a function, this parses its body. */
export function forEachChild(node: Node, visit: (child: Node) => void): void {
  switch (node.kind) {
    case 'ident':
    case 'basicLit':
      return;
    case 'selector':
      visit(node.operand);
      visit(node.member);
      return;
    case 'call':
      visit(node.callee);
      for (const child of node.args) visit(child);
      return;
    case 'root':
      visit(node.content);
      return;
    case 'compositeLit':
      if (node.type) visit(node.type);
      for (const child of node.elements) visit(child);
      return;
    case 'keyValue':
      visit(node.key);
      visit(node.value);
      return;
    case 'funcLit':
      visit(node.type);
      visit(node.body);
      return;
    case 'paren':
    case 'unary':
      visit(node.operand);
      return;
    case 'index':
      visit(node.operand);
      for (const child of node.indices) visit(child);
      return;
    case 'sliceExpr':
      visit(node.operand);
      for (const child of node.bounds) visit(child);
      return;
    case 'typeAssertion':
      visit(node.operand);
      visit(node.type);
      return;
    case 'binary':
      for (const child of node.operands) visit(child);
      return;
    case 'arrayType':
      if (node.length) visit(node.length);
      visit(node.element);
      return;
    case 'sliceType':
    case 'chanType':
      visit(node.element);
      return;
    case 'mapType':
      visit(node.key);
      visit(node.element);
      return;
    case 'funcType':
      for (const child of node.params) visit(child);
      for (const child of node.results) visit(child);
      return;
    case 'param':
      for (const child of node.names) visit(child);
      visit(node.type);
      return;
    case 'structType':
      for (const child of node.fields) visit(child);
      return;
    case 'fieldDecl':
      for (const child of node.names) visit(child);
      visit(node.type);
      if (node.tag) visit(node.tag);
      return;
    case 'interfaceType':
      for (const child of node.elements) visit(child);
      return;
    case 'methodSpec':
      visit(node.name);
      visit(node.type);
      return;
    case 'funcDecl':
      if (node.receiver) visit(node.receiver);
      visit(node.name);
      for (const child of node.typeParams) visit(child);
      visit(node.type);
      if (node.body) visit(node.body);
      return;
    case 'typeSpec':
      visit(node.name);
      for (const child of node.typeParams) visit(child);
      visit(node.type);
      return;
    case 'valueSpec':
      for (const child of node.names) visit(child);
      if (node.type) visit(node.type);
      for (const child of node.values) visit(child);
      return;
    case 'block':
      for (const child of node.statements) visit(child);
      return;
    case 'declStmt':
      for (const child of node.specs) visit(child);
      return;
    case 'exprStmt':
      visit(node.expr);
      return;
    case 'send':
      visit(node.channel);
      visit(node.value);
      return;
    case 'assign':
      for (const child of node.left) visit(child);
      for (const child of node.right) visit(child);
      return;
    case 'goOrDefer':
      visit(node.call);
      return;
    case 'return':
      for (const child of node.results) visit(child);
      return;
    case 'labeled':
      if (node.statement) visit(node.statement);
      return;
    case 'if':
      if (node.init) visit(node.init);
      visit(node.condition);
      visit(node.body);
      if (node.otherwise) visit(node.otherwise);
      return;
    case 'for':
      if (node.init) visit(node.init);
      if (node.condition) visit(node.condition);
      if (node.post) visit(node.post);
      visit(node.body);
      return;
    case 'range':
      for (const child of node.left) visit(child);
      visit(node.operand);
      visit(node.body);
      return;
    case 'switch':
      if (node.init) visit(node.init);
      if (node.tag) visit(node.tag);
      for (const child of node.clauses) visit(child);
      return;
    case 'typeSwitch':
      if (node.init) visit(node.init);
      if (node.binding) visit(node.binding);
      visit(node.operand);
      for (const child of node.clauses) visit(child);
      return;
    case 'caseClause':
      for (const child of node.cases) visit(child);
      for (const child of node.statements) visit(child);
      return;
    case 'select':
      for (const child of node.clauses) visit(child);
      return;
    case 'commClause':
      if (node.communication) visit(node.communication);
      for (const child of node.statements) visit(child);
      return;
    case 'badExpr':
    case 'branch':
      return;
    case 'badStmt':
      for (const child of node.names) visit(child);
      return;
    default:
      node satisfies never;
  }
}

/** Visits a node and then its descendants. Returning `false` skips the node's children. */
// biome-ignore lint/suspicious/noConfusingVoidType: Most visitors return nothing.
export function walk(node: Node, visit: (node: Node) => boolean | undefined | void): void {
  const enter = (current: Node): void => {
    if (visit(current) !== false) forEachChild(current, enter);
  };
  enter(node);
}

/** Whether the node or one of its descendants passes the test. */
export function someNode(root: Node, passes: (node: Node) => boolean): boolean {
  let found = false;
  walk(root, (node) => {
    found ||= passes(node);
    return !found;
  });
  return found;
}

/** The innermost node at the offset. A name that only ends there wins over all but one that starts there. */
export function nodeAt(file: SourceFile, offset: number): Node | undefined {
  const declaration = file.declarationAt(offset);
  if (!declaration) return undefined;
  const inBody = offset >= (declaration.bodyStart ?? 0);
  const root = file.parse(declaration);
  let innermost: Node = root;
  let name: Ident | undefined;
  const enter = (node: Node): void => {
    if (!touches(node, offset)) return;
    if (offset < node.end || innermost.end === offset) innermost = node;
    if (node.kind === 'ident' && node.start < node.end) name = node;
    if (node.kind !== 'funcDecl' || inBody) forEachChild(node, enter);
    else signatureParts(node).forEach(enter);
  };
  enter(root);
  return name ?? innermost;
}

export function rootOf(node: Node): Root {
  let current = node;
  while (current.parent) current = current.parent;
  if (current.kind !== 'root') throw new Error(`a ${current.kind} has no parent`);
  return current;
}

export function fileOf(node: Node): SourceFile {
  return rootOf(node).declaration.file;
}

export function textOf(node: Node): string {
  const { declaration } = rootOf(node);
  const { file, bodyStart } = declaration;
  if (bodyStart !== undefined && node.end > bodyStart) noteBodyRead(declaration);
  return file.text.slice(node.start, node.end);
}

export function unparen(expr: Expr): Expr {
  let inner = expr;
  while (inner.kind === 'paren') inner = inner.operand;
  return inner;
}

/** The `x` of `&x` or `*x`, and any other node itself. */
export function withoutOperator<Syntax extends Node>(node: Syntax): Syntax | Expr {
  return node.kind === 'unary' ? node.operand : node;
}

/** The `&x` or `*x` around `x`, or else `x`. */
export function withOperator<Syntax extends Node>(node: Syntax): Syntax | Unary {
  return node.parent?.kind === 'unary' ? node.parent : node;
}

/** The nearest ancestor of one of the kinds. The node itself does not count. */
export function enclosing<Kind extends Node['kind']>(
  node: Node,
  ...kinds: Kind[]
): Extract<Node, { kind: Kind }> | undefined {
  for (let ancestor = node.parent; ancestor; ancestor = ancestor.parent) {
    if ((kinds as string[]).includes(ancestor.kind)) return ancestor as Extract<Node, { kind: Kind }>;
  }
  return undefined;
}

/** The declaration whose whole right side is this expression. */
export function specOf(type: Node): TypeSpec | undefined {
  let outer = type.parent;
  while (outer?.kind === 'paren') outer = outer.parent;
  return outer?.kind === 'typeSpec' ? outer : undefined;
}

/** A function's children without its body, which is parsed only when it is read. */
export function signatureParts({ receiver, name, typeParams, type }: FuncDecl): Node[] {
  return [...(receiver ? [receiver] : []), name, ...typeParams, type];
}
