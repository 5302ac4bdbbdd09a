// The struct types that an encoder meets, given the expression that it is handed.

import type { Checker } from '../../../semantics/checker';
import { literalBase } from '../../../semantics/composite-literals';
import { underlying } from '../../../semantics/declared-types';
import { embeddingKey } from '../../../semantics/embedding';
import { typeOf } from '../../../semantics/expressions';
import { crossesPointer } from '../../../semantics/lookup';
import { entityOf } from '../../../semantics/names';
import { isType } from '../../../semantics/type-expressions';
import { refuseEndlessEmbedding } from '../../../semantics/type-sets';
import type { Type } from '../../../semantics/types';
import type { CompositeLit, Expr, Ident } from '../../../syntax/ast';
import { unparen } from '../../../syntax/walk';
import { initializerOf } from '../flow/variables';
import { type Home, homeOf, isShallow } from '../subjects';
import {
  encodedFields,
  FMT,
  type Format,
  JSON_FORMAT,
  TEXT,
  tagIn,
  takeoverOf,
  type Way,
  XML,
} from './formats';
import type { Sink } from './sinks';

export interface Use extends Sink {
  readonly home: Home;
}

interface Meeting {
  readonly type: Type;
  readonly format: Format;
  readonly way: Way;
}

export interface Reach {
  readonly uses: Use[];
  /** The parameters of the enclosing function that flow into the sink. */
  readonly parameters: Ident[];
}

/** A use is a sign and not a proof, so a variable is taken to hold what it was declared with. */
export function reachOf(checker: Checker, sink: Sink): Reach {
  const reach: Reach = { uses: [], parameters: [] };
  const operands = new Set([unparen(sink.operand)]);
  const follow = (expr: Expr | undefined): void => {
    if (expr) operands.add(unparen(expr));
  };
  const starts: Meeting[] = [];
  // The others are parts of a value whose type is known, and which holds them with that type.
  const typed = new Set(operands);
  const followBoxed = (expr: Expr | undefined): void => {
    follow(expr);
    if (expr) typed.add(unparen(expr));
  };
  for (const expr of operands) {
    const type = typeOf(checker, expr);
    if (typed.has(expr)) starts.push({ type, format: sink.format, way: sink.way });
    const next = isOpaque(checker, type) ? followBoxed : follow;
    if (expr.kind === 'unary' && expr.operator === '&') follow(expr.operand);
    if (expr.kind === 'call' && isType(checker, expr.callee)) next(expr.args[0]);
    if (expr.kind === 'compositeLit') {
      for (const [value, slot] of encodedElements(checker, expr, sink))
        (isOpaque(checker, slot) ? followBoxed : follow)(value);
    }
    const entity = expr.kind === 'ident' ? entityOf(checker, expr) : undefined;
    if (entity?.kind !== 'variable') continue;
    const { parent } = entity.identifier;
    if (parent?.kind === 'param') reach.parameters.push(entity.identifier);
    else if (parent?.kind === 'range' && parent.left[1] === entity.identifier) follow(parent.operand);
    else next(initializerOf(entity.identifier));
  }
  for (const [home, { format, way }] of structsMet(checker, starts))
    reach.uses.push({ home, format, way, operand: sink.operand });
  return reach;
}

function isOpaque(checker: Checker, type: Type): boolean {
  return underlying(checker, type).kind === 'interface';
}

/** The values of a literal that the encoder sees, each with the type of its place. */
function encodedElements(checker: Checker, literal: CompositeLit, { format, way }: Sink): [Expr, Type][] {
  const type = literalBase(checker, literal);
  const inner = underlying(checker, type);
  if (takeoverOf(checker, type, format, way === 'decode' ? way : 'pointer').method) return [];
  return literal.elements.flatMap((element, index): [Expr, Type][] => {
    const value = element.kind === 'keyValue' ? element.value : element;
    if (value.kind === 'basicLit') return [];
    if (inner.kind !== 'struct') return 'element' in inner ? [[value, inner.element]] : [];
    const key = element.kind === 'keyValue' && element.key.kind === 'ident' ? element.key.name : undefined;
    const field = key === undefined ? inner.fields[index] : inner.fields.find(({ name }) => name === key);
    return field && encodedFields(checker, [field], format).length > 0 ? [[value, field.type()]] : [];
  });
}

function* structsMet(checker: Checker, starts: readonly Meeting[]): Generator<[Home, Meeting]> {
  const pending = [...starts];
  const seen = new Set<string>();
  for (let meeting = pending.pop(); meeting; meeting = pending.pop()) {
    const { type, format, way } = meeting;
    const key = embeddingKey(checker, type);
    const visit = `${typeof key === 'number' ? key : checker.serialOf(key)} ${format.name} ${way}`;
    if (type.kind === 'basic' || seen.has(visit) || !isShallow(checker, type)) continue;
    refuseEndlessEmbedding(seen.add(visit).size);
    const home = homeOf(type);
    if (home) yield [home, meeting];
    const { method, gap } = home
      ? takeoverOf(checker, type, format, way)
      : { method: undefined, gap: undefined };
    if (!method && !gap)
      for (const part of partsOf(checker, meeting, starts.includes(meeting))) pending.push(part);
  }
}

function partsOf(checker: Checker, { type, format, way }: Meeting, isOutermost: boolean): Meeting[] {
  const inner = underlying(checker, type);
  const part = (of: Type, isAddressable: boolean, as: Format = format): Meeting => ({
    type: of,
    format: as,
    way: way === 'decode' ? way : isAddressable && as.takesAddress ? 'pointer' : 'value',
  });
  switch (inner.kind) {
    case 'pointer': {
      const pointee: Meeting = { type: inner.element, format, way: way === 'decode' ? way : 'pointer' };
      // Within a value, fmt prints a pointer that has no method of its own as an address.
      const isAddress =
        format === FMT && !isOutermost && !takeoverOf(checker, inner.element, FMT, 'pointer').method;
      return isAddress ? [] : [pointee];
    }
    case 'slice':
      return [part(inner.element, true)];
    case 'array':
      return [part(inner.element, way === 'pointer')];
    case 'map':
      return [part(inner.element, false), part(inner.key, false, format === JSON_FORMAT ? TEXT : format)];
    case 'struct':
      return encodedFields(checker, inner.fields, format).flatMap((path) => {
        const field = path.at(-1);
        // An attribute has marshalers of its own.
        if (!field || (format === XML && /,attr\b/.test(tagIn(format, field) ?? ''))) return [];
        return [part(field.type(), way === 'pointer' || crossesPointer(path.slice(0, -1)))];
      });
    default:
      return [];
  }
}
