// The struct types that a library meets within a value of one type.

import type { Checker } from '../../../semantics/checker';
import type { Direction, Encoder } from '../../../semantics/encoding/encoder';
import { operationOf } from '../../../semantics/encoding/encoder';
import { fieldPlan } from '../../../semantics/encoding/fields';
import { FMT, TEXT } from '../../../semantics/encoding/libraries/methods-only';
import { directionWithin, takeoverOf } from '../../../semantics/encoding/model';
import { embeddingKey } from '../../../semantics/members/embedding';
import type { Selection } from '../../../semantics/members/lookup';
import { underlying } from '../../../semantics/types/declared-types';
import { identical } from '../../../semantics/types/identity';
import { resolveType } from '../../../semantics/types/type-expressions';
import { refuseEndlessEmbedding } from '../../../semantics/types/type-sets';
import type { Field, Type } from '../../../semantics/types/types';
import { dereference } from '../../../semantics/types/types';
import { isShallow, structDeclarationOf } from '../../struct-types';

export interface Meeting {
  readonly type: Type;
  readonly encoder: Encoder;
  readonly direction: Direction;
  /** The field whose value it is, or holds it. Absent for the value that is handed over, and its elements. */
  readonly field?: Field;
  /** Set where it is part of an outer struct, so that its methods are not called. */
  readonly isInlined?: boolean;
}

/** Stops at a method that takes over, unless the method hands the same fields back to the library. */
export function structsMet(checker: Checker, start: Meeting): Meeting[] {
  const met: Meeting[] = [];
  const pending = [start];
  const seen = new Set<string>();
  for (const meeting of pending) {
    const { type, encoder, direction, field, isInlined } = meeting;
    if (type.kind === 'basic') continue;
    const key = embeddingKey(checker, type);
    const identity = typeof key === 'number' ? key : `#${checker.serialOf(key)}`;
    const visit = `${identity} ${encoder.format} ${direction} ${isInlined} ${field !== undefined}`;
    if (seen.has(visit) || !isShallow(checker, type)) continue;
    refuseEndlessEmbedding(seen.add(visit).size);
    if (underlying(checker, type).kind === 'struct') met.push(meeting);
    if (!isInlined && isWalked(checker, meeting))
      pending.push(...partsOf(checker, meeting, meeting === start));
  }
  return met;
}

function isWalked(checker: Checker, { type, encoder, direction, field }: Meeting): boolean {
  if (!structDeclarationOf(type) || (encoder.hooksOnlyInFields && !field)) return true;
  const { method, unresolved } = takeoverOf(checker, type, encoder, direction);
  return method ? passesFieldsBack(checker, method) : !unresolved;
}

/** Whether a type's own method declares `type plain T`, the idiom for letting the library walk the fields. */
export function passesFieldsBack(checker: Checker, { member, path, holder }: Selection): boolean {
  const body = path.length === 0 && member.declaration?.kind === 'funcDecl' && member.declaration.body;
  return (body ? body.statements : [])
    .flatMap((statement) => (statement.kind === 'declStmt' ? statement.specs : []))
    .some((spec) => spec.kind === 'typeSpec' && identical(checker, resolveType(checker, spec.type), holder));
}

function partsOf(checker: Checker, meeting: Meeting, isOutermost: boolean): Meeting[] {
  const { type, encoder, direction, field } = meeting;
  const shape = underlying(checker, type);
  const part = (of: Type, isAddressable: boolean, as: Encoder = encoder): Meeting => ({
    type: of,
    encoder: as,
    field,
    direction:
      direction === 'decode' ? direction : isAddressable && as.takesAddress !== 'never' ? 'pointer' : 'value',
  });
  if (shape.kind === 'pointer') {
    // Within a value, fmt prints a pointer that has no method of its own as an address.
    const isAddress =
      encoder.format === FMT.format &&
      !isOutermost &&
      !takeoverOf(checker, shape.element, encoder, 'pointer').method;
    return isAddress
      ? []
      : [{ ...meeting, type: shape.element, direction: direction === 'decode' ? direction : 'pointer' }];
  }
  if (encoder.walksFields === false) return [];
  switch (shape.kind) {
    case 'slice':
      return [part(shape.element, true)];
    case 'array':
      return [part(shape.element, direction === 'pointer')];
    case 'map':
      return [part(shape.element, false), part(shape.key, false, encoder.format === 'JSON' ? TEXT : encoder)];
    case 'struct':
      return fieldPlan(checker, type, encoder, operationOf(direction)).fields.flatMap((each): Meeting[] => {
        const isInlined = each.fate.kind === 'inlined';
        // An XML attribute has marshalers of its own.
        if (!isInlined && (each.fate.kind !== 'keyed' || each.tag.options.has('attr'))) return [];
        const inner = isInlined ? dereference(each.field.type()) : each.field.type();
        return [
          {
            type: inner,
            encoder,
            direction: directionWithin(encoder, direction, each),
            field: each.field,
            isInlined,
          },
        ];
      });
    default:
      return [];
  }
}
