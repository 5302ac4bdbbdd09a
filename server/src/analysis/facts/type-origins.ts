// From a place where a type is written to the values that it gives that type.

import type { Checker } from '../../semantics/checker';
import { builtinOf } from '../../semantics/expressions/calls';
import { entityOf } from '../../semantics/names';
import { namesIn } from '../../semantics/scopes';
import { symbolIdOf } from '../../semantics/symbol-id';
import { embeddedName, resolveType } from '../../semantics/types/type-expressions';
import { typeText } from '../../semantics/types/type-text';
import { isExported } from '../../semantics/types/types';
import type { Expr, FieldDecl, Ident, Index, Param } from '../../syntax/ast';
import { enclosing } from '../../syntax/walk';
import { qualified } from '../index/type-syntax';
import { siteOf } from '../site';
import { symbolOf } from './summary';
import type { Flow, SummaryBuilder } from './summary-builder';
import { wrapped } from './summary-builder';

export function followType(builder: SummaryBuilder, written: Expr, flow: Flow): void {
  const { checker } = builder;
  const { parent } = written;
  // Of all the values of a key's type, only its literals are known to be the key.
  if (flow.path === undefined || (flow.path.startsWith('k') && parent?.kind !== 'compositeLit')) return;
  switch (parent?.kind) {
    case 'paren':
    case 'unary':
      followType(builder, parent, flow);
      return;
    case 'arrayType':
    case 'sliceType':
    case 'mapType':
    case 'chanType':
      followType(builder, parent, wrapped('e', flow));
      return;
    case 'index':
      if (parent.operand === written) followType(builder, parent, flow);
      else followTypeArgument(builder, parent, written, flow);
      return;
    case 'compositeLit':
    case 'typeAssertion':
      if (parent.type === written) builder.follow(parent, flow);
      return;
    case 'call':
      if (parent.callee === written || ['new', 'make'].includes(builtinOf(checker, parent) ?? ''))
        builder.follow(parent, flow);
      return;
    case 'caseClause': {
      const binding = parent.parent?.kind === 'typeSwitch' ? parent.parent.binding : undefined;
      if (binding && parent.cases.length === 1) builder.followVariable(binding, flow, binding, parent);
      return;
    }
    case 'valueSpec':
      for (const name of parent.names) followDeclared(builder, name, flow);
      return;
    case 'param':
      followSignaturePart(builder, parent, flow);
      return;
    case 'fieldDecl':
      followField(builder, parent, flow);
      return;
    case 'typeSpec':
      // After `type U T`, a `U` is no `T`. A `type List []T` still holds some.
      if (parent.type === written && (parent.isAlias || flow.path !== '' || written.kind === 'structType'))
        builder.addEdge({ kind: 'type', symbol: symbolOf(checker, parent.name) }, flow);
      return;
  }
}

/** The edges that a declaration of the type itself causes are followed, unlike those of a value that is passed. */
function followDeclared(builder: SummaryBuilder, name: Ident, flow: Flow): void {
  if (name.name === '_') return;
  if (enclosing(name, 'block')) builder.followVariable(name, flow);
  else builder.addEdge({ kind: 'references', symbol: symbolOf(builder.checker, name) }, flow);
}

function followTypeArgument(builder: SummaryBuilder, instance: Index, written: Expr, flow: Flow): void {
  const { checker } = builder;
  const generic = entityOf(checker, instance.operand);
  if (generic?.kind === 'typeName') followType(builder, instance, wrapped('f', flow));
  if (generic?.kind !== 'function') return;
  const { declaration } = generic;
  const index = instance.indices.indexOf(written);
  const parameter = namesIn(declaration.typeParams)[index];
  const origin = flow.origin ?? {
    site: siteOf(written),
    type: typeText(resolveType(checker, written), undefined),
  };
  const call =
    instance.parent?.kind === 'call' && instance.parent.callee === instance
      ? siteOf(instance.parent)
      : undefined;
  if (parameter && call)
    builder.addEdge({ kind: 'type', symbol: symbolOf(checker, parameter) }, { ...flow, origin }, undefined, {
      call,
      callee: symbolIdOf(checker, declaration),
    });
}

function followSignaturePart(builder: SummaryBuilder, param: Param, flow: Flow): void {
  const { parent } = param;
  const owner = parent?.kind === 'funcType' ? parent.parent : parent;
  const isFunction = owner?.kind === 'funcDecl' || owner?.kind === 'funcLit';
  if (parent?.kind !== 'funcType' || !parent.results.includes(param)) {
    const isValue = isFunction && !(owner.kind === 'funcDecl' && owner.typeParams.includes(param));
    for (const name of isValue ? param.names : [])
      builder.followVariable(name, param.variadic ? wrapped('e', flow) : flow);
    return;
  }
  const countOf = ({ names }: Param): number => Math.max(1, names.length);
  const first = parent.results
    .slice(0, parent.results.indexOf(param))
    .reduce((sum, each) => sum + countOf(each), 0);
  for (const name of isFunction ? param.names : []) builder.followVariable(name, flow);
  for (let index = first; index < first + countOf(param); index++) {
    const result = wrapped(String(index), flow);
    if (owner?.kind === 'funcLit') builder.follow(owner, result);
    else if (owner?.kind === 'funcDecl' || owner?.kind === 'methodSpec') {
      // What a generic function returns for a type argument goes back to that call alone.
      if (owner.kind === 'funcDecl' && mentionsTypeParameter(builder.checker, param))
        builder.leave(owner, index, flow);
      else builder.addEdge({ kind: 'references', symbol: symbolOf(builder.checker, owner.name) }, result);
    } else followType(builder, parent, result);
  }
}

function followField(builder: SummaryBuilder, field: FieldDecl, flow: Flow): void {
  const embedded = field.names.length === 0 ? embeddedName(field.type) : undefined;
  const names = embedded ? [embedded] : field.names;
  for (const name of names)
    builder.addEdge({ kind: 'references', symbol: symbolOf(builder.checker, name) }, flow);
  if (field.parent?.kind === 'structType' && (embedded || names.some(({ name }) => isExported(name))))
    followType(builder, field.parent, wrapped('f', flow));
}

function mentionsTypeParameter(checker: Checker, { type }: Param): boolean {
  const name = embeddedName(type.kind === 'sliceType' ? type.element : type);
  return name !== undefined && entityOf(checker, qualified(name))?.kind === 'typeParam';
}
