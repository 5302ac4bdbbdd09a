// The places where a value must be assignable to a type that the code around it decides.

import type { Call, CompositeLit, Expr, KeyValue } from '../../syntax/ast';
import { enclosing } from '../../syntax/walk';
import type { Checker } from '../checker';
import { buildSignature, resolveType } from '../types/type-expressions';
import { coreType } from '../types/type-sets';
import type { Type, TypeParam } from '../types/types';
import { builtinOf, parameterType } from './calls';
import { literalBase } from './composite-literals';
import { typeOf } from './expressions';
import { keyAccess } from './selections';

export interface Destination {
  readonly type: Type | undefined;
  /** The type parameters in `type` that a call has yet to infer. */
  readonly open?: readonly TypeParam[];
}

/** Where `value`, which stands at `index` among its like, goes. */
export function destinationOf(checker: Checker, value: Expr, index: number): Destination {
  const { parent } = value;

  switch (parent?.kind) {
    case 'call': {
      const builtin = builtinOf(checker, parent);
      const [container] = parent.args;
      if (!builtin) return parameterOf(checker, parent, index);
      const takesPart =
        container && index > 0 && !parent.spread && (builtin === 'append' || builtin === 'delete');
      return takesPart
        ? partOf(checker, container, builtin === 'append' ? 'element' : 'key')
        : { type: undefined };
    }
    case 'assign': {
      const target = parent.left.length === parent.right.length ? parent.left[index] : undefined;
      return { type: target && typeOf(checker, target) };
    }
    case 'valueSpec':
      return { type: parent.type && resolveType(checker, parent.type) };
    case 'return': {
      const func = enclosing(parent, 'funcDecl', 'funcLit');
      const results = func ? buildSignature(checker, func.type).results : [];
      return { type: results.length === parent.results.length ? results[index]?.type() : undefined };
    }
    case 'send':
      return partOf(checker, parent.channel, 'element');
    case 'index':
      return partOf(checker, parent.operand, 'key');
    case 'compositeLit':
      return { type: elementType(checker, parent, index) };
    case 'keyValue':
      return {
        type:
          parent.parent?.kind === 'compositeLit'
            ? keyedType(checker, parent.parent, parent, value)
            : undefined,
      };
    default:
      return { type: undefined };
  }
}

function partOf(checker: Checker, container: Expr, part: 'key' | 'element'): Destination {
  return { type: containedType(coreType(checker, typeOf(checker, container)), part) };
}

function parameterOf(checker: Checker, call: Call, index: number): Destination {
  const callee = coreType(checker, typeOf(checker, call.callee));
  return callee.kind === 'signature'
    ? { type: parameterType(callee, call, index), open: callee.typeParams }
    : { type: undefined };
}

function elementType(checker: Checker, literal: CompositeLit, index: number): Type | undefined {
  const container = coreType(checker, literalBase(checker, literal));
  if (container.kind !== 'struct') return containedType(container, 'element');
  return container.fields.length === literal.elements.length ? container.fields[index]?.type() : undefined;
}

function keyedType(checker: Checker, literal: CompositeLit, pair: KeyValue, value: Expr): Type | undefined {
  const container = coreType(checker, literalBase(checker, literal));
  if (container.kind !== 'struct') return containedType(container, pair.key === value ? 'key' : 'element');
  const lookup = pair.value === value ? keyAccess(checker, pair)?.lookup : undefined;
  return lookup?.kind === 'found' ? lookup.selection.member.type() : undefined;
}

function containedType(container: Type, part: 'key' | 'element'): Type | undefined {
  if (part === 'key') return container.kind === 'map' ? container.key : undefined;
  return 'element' in container && container.kind !== 'pointer' ? container.element : undefined;
}
