// From the syntax of a type to the type.

import { flatMap, lazy } from '../../base/collections';
import type {
  Expr,
  FieldDecl,
  FuncType,
  Ident,
  InterfaceType,
  Node,
  Param,
  StructType,
} from '../../syntax/ast';
import { enclosing, unparen } from '../../syntax/walk';
import type { UnresolvedReason } from '../../workspace/program';
import type { Checker } from '../checker';
import { integerValue } from '../constants';
import { entityOf } from '../names';
import { instantiate, typeParamOf } from './declared-types';
import {
  type Field,
  type Interface,
  pointerTo,
  type Signature,
  type Struct,
  type Term,
  type Type,
  type Unknown,
  unknown,
  type Variable,
} from './types';
import { PREDECLARED_TYPES } from './universe';

const CYCLIC: Unknown = unknown('a type is defined by itself');
const NOT_A_TYPE: Unknown = unknown('an expression stands where a type is wanted');
export const SYNTAX_ERROR: Unknown = unknown('the code has a syntax error');

/** Whether an expression is known to be a type rather than a value. */
export function isType(checker: Checker, expr: Expr): boolean {
  switch (expr.kind) {
    case 'ident':
    case 'selector': {
      const entity = entityOf(checker, expr);
      if (entity?.kind === 'predeclared') return PREDECLARED_TYPES.has(entity.name);
      return entity?.kind === 'typeName' || entity?.kind === 'typeParam';
    }
    case 'paren':
    case 'index':
      return isType(checker, expr.operand);
    case 'unary':
      return expr.operator === '*' && isType(checker, expr.operand);
    default:
      return expr.kind.endsWith('Type');
  }
}

/** The type that an expression denotes. */
export function resolveType(checker: Checker, expr: Expr): Type {
  return checker.once(checker.denotedTypes, expr, CYCLIC, buildType, expr);
}

export function buildSignature(checker: Checker, { params, results }: FuncType): Signature {
  const variables = (list: readonly Param[]): Variable[] =>
    flatMap(list, (param) => {
      const type = (): Type => resolveType(checker, param.type);
      return param.names.length > 0 ? param.names.map(({ name }) => ({ name, type })) : [{ name: '', type }];
    });
  return {
    kind: 'signature',
    typeParams: [],
    typeArgs: [],
    params: variables(params),
    results: variables(results),
    variadic: params.at(-1)?.variadic ?? false,
  };
}

/** The identifier that names an embedded field: `T` in `*pkg.T[int]`. */
export function embeddedName(type: Expr): Ident | undefined {
  if (type.kind === 'ident') return type;
  if (type.kind === 'selector') return type.member;
  return type.kind === 'unary' || type.kind === 'index' ? embeddedName(type.operand) : undefined;
}

function buildType(checker: Checker, expr: Expr): Type {
  switch (expr.kind) {
    case 'ident':
    case 'selector':
      return resolveTypeName(checker, expr, []);
    case 'index':
      return resolveTypeName(checker, expr.operand, expr.indices);
    case 'paren':
      return resolveType(checker, expr.operand);
    case 'unary':
      if (expr.operator === '*') return pointerTo(resolveType(checker, expr.operand));
      return expr.operator === '~' ? { kind: 'union', terms: [buildTerm(checker, expr)] } : NOT_A_TYPE;
    case 'binary':
      return { kind: 'union', terms: expr.operands.map((operand) => buildTerm(checker, operand)) };
    case 'arrayType': {
      const length = (): bigint | undefined => expr.length && integerValue(checker, expr.length);
      return {
        kind: 'array',
        element: resolveType(checker, expr.element),
        length: lazy(length),
        lengthSyntax: expr.length,
      };
    }
    case 'sliceType':
      return { kind: 'slice', element: resolveType(checker, expr.element) };
    case 'mapType':
      return {
        kind: 'map',
        key: resolveType(checker, expr.key),
        element: resolveType(checker, expr.element),
      };
    case 'chanType':
      return { kind: 'chan', direction: expr.direction, element: resolveType(checker, expr.element) };
    case 'funcType':
      return buildSignature(checker, expr);
    case 'structType':
      return buildStruct(checker, expr);
    case 'interfaceType':
      return buildInterface(checker, expr);
    default:
      return expr.kind === 'badExpr' ? SYNTAX_ERROR : NOT_A_TYPE;
  }
}

function resolveTypeName(checker: Checker, name: Expr, args: readonly Expr[]): Type {
  const entity = entityOf(checker, name);
  switch (entity?.kind) {
    case 'typeName':
      return instantiate(
        checker,
        entity.spec,
        args.map((arg) => resolveType(checker, arg)),
      );
    case 'typeParam':
      return typeParamOf(checker, entity.identifier);
    case 'predeclared':
      return PREDECLARED_TYPES.get(entity.name) ?? NOT_A_TYPE;
    case 'unknown':
      return entity;
    default:
      // A qualifier that cannot be resolved knows the cause.
      return name.kind === 'selector' ? unresolvedQualifier(checker, name.operand) : NOT_A_TYPE;
  }
}

function unresolvedQualifier(checker: Checker, qualifier: Expr): Unknown {
  const entity = entityOf(checker, qualifier);
  return entity?.kind === 'unknown' ? entity : NOT_A_TYPE;
}

function buildTerm(checker: Checker, expression: Expr): Term {
  const expr = unparen(expression);
  const tilde = expr.kind === 'unary' && expr.operator === '~';
  return { tilde, type: resolveType(checker, tilde ? expr.operand : expr) };
}

function buildStruct(checker: Checker, syntax: StructType): Struct {
  const pkg = checker.packageOf(syntax);
  const fields: Field[] = [];
  const add = (identifier: Ident, declaration: FieldDecl): void => {
    fields.push({
      kind: 'field',
      name: identifier.name,
      package: pkg,
      identifier,
      declaration,
      embedded: declaration.names.length === 0,
      index: fields.length,
      type: (): Type => resolveType(checker, declaration.type),
    });
  };
  for (const declaration of syntax.fields) {
    const embedded = declaration.names.length === 0 ? embeddedName(declaration.type) : undefined;
    if (embedded) add(embedded, declaration);
    for (const name of declaration.names) add(name, declaration);
  }
  return { kind: 'struct', fields, unresolved: syntax.broken ? syntaxErrorReason(syntax) : undefined };
}

function buildInterface(checker: Checker, syntax: InterfaceType): Interface {
  const pkg = checker.packageOf(syntax);
  return {
    kind: 'interface',
    elements: syntax.elements.map((element) =>
      element.kind === 'methodSpec'
        ? {
            kind: 'method',
            name: element.name.name,
            package: pkg,
            declaration: element,
            pointerReceiver: false,
            type: lazy(() => buildSignature(checker, element.type)),
          }
        : { kind: 'embedded', syntax: element, type: (): Type => resolveType(checker, element) },
    ),
    unresolved: syntax.broken ? syntaxErrorReason(syntax) : undefined,
  };
}

function syntaxErrorReason(type: Node): UnresolvedReason {
  const name = enclosing(type, 'typeSpec')?.name.name ?? 'a type';
  return { missing: `the declaration of ${name} has a syntax error` };
}
