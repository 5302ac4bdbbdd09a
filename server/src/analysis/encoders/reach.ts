// The struct types that an encoder meets, given the expression that it is handed.

import type { Checker } from '../../semantics/checker';
import {
  type Direction,
  encodedFields,
  FMT,
  type Format,
  JSON_FORMAT,
  TEXT,
  tagIn,
  takeoverOf,
  XML,
} from '../../semantics/encoding/formats';
import { typeOf } from '../../semantics/expressions/expressions';
import { embeddingKey } from '../../semantics/members/embedding';
import { crossesPointer } from '../../semantics/members/lookup';
import { underlying } from '../../semantics/types/declared-types';
import { isType, resolveType } from '../../semantics/types/type-expressions';
import { refuseEndlessEmbedding } from '../../semantics/types/type-sets';
import type { Type } from '../../semantics/types/types';
import type { Ident } from '../../syntax/ast';
import { unparen } from '../../syntax/walk';
import { variableOf } from '../flow/variables';
import { isShallow, type StructDeclaration, structDeclarationOf } from '../struct-types';
import { contentsOf, isOpaque, storedIn } from './contents';
import type { Sink } from './sinks';

export interface EncoderUse extends Sink {
  readonly syntax: StructDeclaration;
}

interface Meeting {
  readonly type: Type;
  readonly format: Format;
  readonly direction: Direction;
}

export interface Reach {
  readonly uses: EncoderUse[];
  /** The parameters and type parameters of the enclosing function that flow into the sink. */
  readonly parameters: Ident[];
}

/** A use is evidence and not a proof, so a variable is taken to hold whatever its function ever puts in it. */
export function reachOf(checker: Checker, sink: Sink): Reach {
  const reach: Reach = { uses: [], parameters: [] };
  const operands = new Set([unparen(sink.operand)]);
  // The encoder learns the type of these from the value. That of the others follows from what holds them.
  const boxed = new Set(operands);
  const starts = new Set<Meeting>();
  for (const expr of operands) {
    const type = isType(checker, expr) ? resolveType(checker, expr) : typeOf(checker, expr);
    if (boxed.has(expr)) starts.add({ type, format: sink.format, direction: sink.direction });
    const variable = expr.kind === 'ident' ? variableOf(checker, expr) : undefined;
    if (variable?.parent?.kind === 'param') reach.parameters.push(variable);
    for (const [value, slot] of variable
      ? storedIn(checker, variable, type)
      : contentsOf(checker, expr, type, sink)) {
      operands.add(unparen(value));
      if (isOpaque(checker, slot)) boxed.add(unparen(value));
    }
  }
  for (const { type, format, direction } of typesMet(checker, starts)) {
    const syntax = structDeclarationOf(type);
    if (syntax) reach.uses.push({ syntax, format, direction, operand: sink.operand });
    if (type.kind === 'typeParam') reach.parameters.push(type.identifier);
  }
  return reach;
}

function* typesMet(checker: Checker, starts: ReadonlySet<Meeting>): Generator<Meeting> {
  const pending = [...starts];
  const seen = new Set<string>();
  for (let meeting = pending.pop(); meeting; meeting = pending.pop()) {
    const { type, format, direction } = meeting;
    const key = embeddingKey(checker, type);
    const visit = `${typeof key === 'number' ? key : checker.serialOf(key)} ${format.name} ${direction}`;
    if (type.kind === 'basic' || seen.has(visit) || !isShallow(checker, type)) continue;
    refuseEndlessEmbedding(seen.add(visit).size);
    yield meeting;
    const { method, unresolved } = structDeclarationOf(type)
      ? takeoverOf(checker, type, format, direction)
      : { method: undefined, unresolved: undefined };
    if (!method && !unresolved)
      for (const part of partsOf(checker, meeting, starts.has(meeting))) pending.push(part);
  }
}

function partsOf(checker: Checker, { type, format, direction }: Meeting, isOutermost: boolean): Meeting[] {
  const inner = underlying(checker, type);
  const part = (of: Type, isAddressable: boolean, as: Format = format): Meeting => ({
    type: of,
    format: as,
    direction: direction === 'decode' ? direction : isAddressable && as.takesAddress ? 'pointer' : 'value',
  });
  switch (inner.kind) {
    case 'pointer': {
      const pointee: Meeting = {
        type: inner.element,
        format,
        direction: direction === 'decode' ? direction : 'pointer',
      };
      // Within a value, fmt prints a pointer that has no method of its own as an address.
      const isAddress =
        format === FMT && !isOutermost && !takeoverOf(checker, inner.element, FMT, 'pointer').method;
      return isAddress ? [] : [pointee];
    }
    case 'slice':
      return [part(inner.element, true)];
    case 'array':
      return [part(inner.element, direction === 'pointer')];
    case 'map':
      return [part(inner.element, false), part(inner.key, false, format === JSON_FORMAT ? TEXT : format)];
    case 'struct':
      return encodedFields(checker, inner.fields, format).flatMap((path) => {
        const field = path.at(-1);
        // An attribute has marshalers of its own.
        if (!field || (format === XML && /,attr\b/.test(tagIn(format, field) ?? ''))) return [];
        return [part(field.type(), direction === 'pointer' || crossesPointer(path.slice(0, -1)))];
      });
    default:
      return [];
  }
}
