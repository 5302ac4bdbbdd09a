// The places where a value must be assignable to a type that the code around it decides.

import { partitionPoint } from '../../base/collections';
import type { Span } from '../../base/span';
import type { Assign, Call, CompositeLit, Expr, KeyValue, Node, Range, Return } from '../../syntax/ast';
import { enclosing, unparen } from '../../syntax/walk';
import type { Checker } from '../checker';
import { signatureOf } from '../members/declared-methods';
import { entityOf } from '../names';
import { buildSignature, resolveType } from '../types/type-expressions';
import { coreType } from '../types/type-sets';
import type { Type, TypeParam, Variable } from '../types/types';
import { builtinOf, parameterType } from './calls';
import { literalBase } from './composite-literals';
import { typeOf } from './expressions';
import { keyAccess } from './selections';
import { rangeTypes } from './variables';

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
      const results = resultsAround(checker, parent);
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

/** The `index` of a value for `destinationOf`. */
export function indexAmongSiblings(value: Node): number {
  const { parent } = value;
  const siblings =
    (parent?.kind === 'call' && parent.args) ||
    (parent?.kind === 'return' && parent.results) ||
    (parent?.kind === 'assign' && parent.right) ||
    (parent?.kind === 'compositeLit' && parent.elements) ||
    [];
  return partitionPoint<Span>(siblings, ({ start }) => start < value.start);
}

/** One of the values that an expression yields, with the place that it goes to. */
export interface Delivery extends Destination {
  /** The type of the value. Most places make it needless to infer. */
  actual(): Type | undefined;
}

/** Where a call, a receive, a map's element or an assertion gives several values at once, each of them. */
export function deliveriesOf(checker: Checker, value: Expr): Delivery[] | undefined {
  const typeAt = (index: number): Type | undefined => {
    const type = typeOf(checker, value);
    // The second value of the other forms is a boolean.
    return type.kind === 'tuple' ? type.items[index]?.type() : index === 0 ? type : undefined;
  };
  return sharedDestinations(checker, value)?.map((destination, index) => ({
    ...destination,
    actual: (): Type | undefined => typeAt(index),
  }));
}

function sharedDestinations(checker: Checker, value: Expr): Destination[] | undefined {
  const { parent } = value;
  if (parent?.kind === 'assign' && parent.left.length > parent.right.length)
    return parent.left.map((target) => ({ type: targetType(checker, parent, target) }));
  if (parent?.kind === 'valueSpec' && parent.names.length > parent.values.length)
    return parent.names.map(() => destinationOf(checker, value, 0));
  if (unparen(value).kind !== 'call') return undefined;
  if (parent?.kind === 'return' && parent.results.length === 1) {
    const results = resultsAround(checker, parent);
    return results.length > 1 ? results.map((result) => ({ type: result.type() })) : undefined;
  }
  if (parent?.kind !== 'call' || parent.args.length > 1 || builtinOf(checker, parent)) return undefined;
  const callee = coreType(checker, typeOf(checker, parent.callee));
  if (callee.kind !== 'signature' || (callee.params.length < 2 && !callee.variadic)) return undefined;
  const type = typeOf(checker, value);
  return type.kind === 'tuple'
    ? type.items.map((_, index) => parameterOf(checker, parent, index))
    : undefined;
}

/** The values that `for key, value = range` assigns to variables that exist already. */
export function rangeDeliveries(checker: Checker, range: Range): Delivery[] {
  return (range.defines ? [] : range.left).map((target, index) => ({
    type: targetType(checker, range, target),
    actual: (): Type | undefined => rangeTypes(checker, range)[index],
  }));
}

/** A `:=` assigns to those of its names that the same scope has declared before. */
function targetType(checker: Checker, statement: Assign | Range, target: Expr | undefined): Type | undefined {
  if (!target || (target.kind === 'ident' && target.name === '_')) return undefined;
  const entity =
    statement.kind === 'assign' && statement.operator === ':=' ? entityOf(checker, target) : undefined;
  return entity?.kind === 'variable' && entity.identifier === target ? undefined : typeOf(checker, target);
}

function resultsAround(checker: Checker, statement: Return): readonly Variable[] {
  const func = enclosing(statement, 'funcDecl', 'funcLit');
  if (!func) return [];
  return (func.kind === 'funcDecl' ? signatureOf(checker, func) : buildSignature(checker, func.type)).results;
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
