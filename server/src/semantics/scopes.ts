// The scopes within one top-level declaration. They depend on its text alone.

import { flatMap } from '../base/collections';
import type { CaseClause, Expr, FuncDecl, FuncType, Ident, Node, Param, Stmt } from '../syntax/ast';
import { unparen } from '../syntax/walk';
import type { Checker } from './checker';

export interface Local {
  /** Where the name is declared. Its parent tells what it names. */
  readonly identifier: Ident;
  /** For the variable of a type switch, the clause that gives it its type. */
  readonly clause?: CaseClause;
}

interface Binding extends Local {
  /** The offset from which the name is in scope. */
  readonly from: number;
}

export type Scope = ReadonlyMap<string, Binding>;

const EMPTY_SCOPE: Scope = new Map();

/** The local declaration that `name` means at `offset`, which lies in or just behind `at`. */
export function findLocal(checker: Checker, name: string, at: Node, offset: number): Local | undefined {
  for (let node: Node | undefined = at; node; node = node.parent) {
    if (!opensScope(node)) continue;
    const binding = scopeOf(checker, node).get(name);
    if (binding && binding.from <= offset) return binding;
  }
  return undefined;
}

/** The type in a method's receiver, without `*`, and the names that it gives to its type parameters. */
export function splitReceiver(receiver: Param): { base: Expr; typeParams: Ident[]; pointer: boolean } {
  const type = unparen(receiver.type);
  const pointer = type.kind === 'unary';
  const base = pointer ? unparen(type.operand) : type;
  return base.kind === 'index'
    ? { base: base.operand, typeParams: identifiers(base.indices), pointer }
    : { base, typeParams: [], pointer };
}

function scopeOf({ scopes }: Checker, owner: Node): Scope {
  let scope = scopes.get(owner);
  if (!scope) {
    scope = firstByName(bindingsOf(owner));
    scopes.set(owner, scope);
  }
  return scope;
}

function opensScope({ kind }: Node): boolean {
  switch (kind) {
    case 'block':
    case 'caseClause':
    case 'commClause':
    case 'if':
    case 'for':
    case 'range':
    case 'switch':
    case 'typeSwitch':
    case 'funcDecl':
    case 'typeSpec':
      return true;
    default:
      return false;
  }
}

/** A later `:=` of a name in the same scope assigns to the first variable. */
function firstByName(bindings: readonly Binding[]): Scope {
  if (bindings.length === 0) return EMPTY_SCOPE;
  const scope = new Map<string, Binding>();
  for (const binding of bindings) {
    const { name } = binding.identifier;
    if (name !== '_' && !scope.has(name)) scope.set(name, binding);
  }
  return scope;
}

function bindingsOf(node: Node): Binding[] {
  const { parent } = node;
  switch (node.kind) {
    case 'block': {
      // Parameters share the scope of the body's outermost statements.
      const isBody = parent?.kind === 'funcDecl' || parent?.kind === 'funcLit';
      const receiver = parent?.kind === 'funcDecl' ? (parent.receiver?.names ?? []) : [];
      const params = isBody ? [...receiver, ...parameterNames(parent.type)] : [];
      return [...bind(params, 0), ...flatMap(node.statements, declaredBy)];
    }
    case 'caseClause': {
      const identifier = parent?.kind === 'typeSwitch' ? parent.binding : undefined;
      const from = node.cases.at(-1)?.end ?? node.start;
      const implicit = identifier ? [{ identifier, clause: node, from }] : [];
      return [...implicit, ...flatMap(node.statements, declaredBy)];
    }
    case 'commClause':
      return [node.communication, ...node.statements].flatMap(declaredBy);
    case 'if':
    case 'for':
    case 'switch':
    case 'typeSwitch':
      return declaredBy(node.init);
    case 'range':
      return node.defines ? bind(identifiers(node.left), node.body.start) : [];
    case 'funcDecl':
      return bind(typeParameterNames(node), 0);
    case 'typeSpec':
      return bind(namesIn(node.typeParams), 0);
    default:
      return [];
  }
}

function declaredBy(statement: Stmt | undefined): Binding[] {
  switch (statement?.kind) {
    case 'assign':
      return statement.operator === ':=' ? bind(identifiers(statement.left), statement.end) : [];
    case 'declStmt':
      return statement.specs.flatMap((spec) =>
        spec.kind === 'typeSpec' ? bind([spec.name], spec.start) : bind(spec.names, spec.end),
      );
    case 'labeled':
      return declaredBy(statement.statement);
    case 'badStmt':
      return bind(statement.names, statement.start);
    default:
      return [];
  }
}

function bind(names: readonly Ident[], from: number): Binding[] {
  return names.map((identifier) => ({ identifier, from }));
}

function identifiers(expressions: readonly Expr[]): Ident[] {
  return expressions.filter((expr) => expr.kind === 'ident');
}

export function namesIn(params: readonly Param[]): Ident[] {
  return flatMap(params, (param) => param.names);
}

function parameterNames({ params, results }: FuncType): Ident[] {
  return namesIn([...params, ...results]);
}

function typeParameterNames({ receiver, typeParams }: FuncDecl): Ident[] {
  return [...(receiver ? splitReceiver(receiver).typeParams : []), ...namesIn(typeParams)];
}
