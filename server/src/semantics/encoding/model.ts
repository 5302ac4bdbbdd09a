// How a library sees a type: the methods that take over, the keys, and what fails.
// A `type` here is `T`, not `*T`. Any of these functions may throw `LimitExceeded`.

import { LIMITS } from '../../base/limits';
import type { UnresolvedReason } from '../../workspace/program';
import type { Checker } from '../checker';
import { embeddingKey } from '../members/embedding';
import type { Selection } from '../members/lookup';
import { crossesPointer } from '../members/lookup';
import { underlying } from '../types/declared-types';
import { refuseEndlessEmbedding } from '../types/type-sets';
import type { Field, Type } from '../types/types';
import { dereference, pointerTo } from '../types/types';
import type { EncodedField, Failure } from './encoded-field';
import { pathTo } from './encoded-field';
import type { Direction, Encoder, Fault, Operation } from './encoder';
import type { FieldPlan } from './fields';
import { fieldPlan } from './fields';
import type { Hook, Takeover } from './hooks';
import { takeover } from './hooks';

export interface EncodedKey {
  readonly key: string;
  /** The fields that lead to `field`, without itself. */
  readonly path: readonly Field[];
  readonly field: Field;
}

/** A failure, in the struct itself or in the value of one of its fields. */
export interface TypeFailure extends Failure {
  /** The fields that lead from the failure's field to the cause. Empty unless it lies in a nested struct. */
  readonly within: readonly Field[];
}

export function hooksFor(encoder: Encoder, direction: Direction): readonly Hook[] {
  return direction === 'decode' ? encoder.unmarshalers : encoder.marshalers;
}

export function receiverFor(type: Type, encoder: Encoder, direction: Direction): Type {
  return direction === 'value' && encoder.takesAddress !== 'always' ? type : pointerTo(type);
}

/** The method that the library runs in place of walking the fields. */
export function takeoverOf(checker: Checker, type: Type, encoder: Encoder, direction: Direction): Takeover {
  const isAbstract = underlying(checker, type).kind === 'interface';
  const receiver = isAbstract ? type : receiverFor(type, encoder, direction);
  return takeover(checker, receiver, hooksFor(encoder, direction));
}

/** What becomes of a value that is handed to the library: a `T` to encode, or a `*T` to decode into. */
export interface Encoding {
  readonly operation: Operation;
  readonly plan: FieldPlan;
  /** The method that takes over, and leaves no keys. */
  readonly hook: Selection | undefined;
  /** What makes the operation fail whatever the value, and leaves no keys. */
  readonly failure: TypeFailure | undefined;
  /** The top-level keys, in the order of declaration. A key that several fields have is listed for each. */
  readonly keys: readonly EncodedKey[];
  /** Set where the answer is incomplete, and so proves nothing. */
  readonly unresolved: UnresolvedReason | undefined;
}

export function encodingOf(
  checker: Checker,
  type: Type,
  encoder: Encoder,
  operation: Operation = encoder.mainOperation,
): Encoding {
  const plan = fieldPlan(checker, type, encoder, operation);
  const direction = operation === 'decode' ? 'decode' : 'value';
  const found = encoder.hooksOnlyInFields ? undefined : takeoverOf(checker, type, encoder, direction);
  const hook = found?.method;
  const failure = hook ? undefined : failuresOf(checker, type, encoder, direction).find(isCertain);
  const keys = hook || failure ? [] : keysIn(plan);
  return { operation, plan, hook, failure, keys, unresolved: plan.unresolved ?? found?.unresolved };
}

/** The keys that the fields would have if no method took over and nothing failed. */
export function keysIn({ fields }: FieldPlan): EncodedKey[] {
  return fields.flatMap((each) =>
    each.fate.kind === 'keyed' && each.key !== undefined
      ? [{ key: each.key, path: pathTo(each), field: each.field }]
      : [],
  );
}

export function isCertain({ onlyWhile, needsKey }: Fault): boolean {
  return onlyWhile === undefined && !needsKey;
}

/** All that can fail when the library walks the fields. Encoding also looks into the fields' values. */
export function failuresOf(
  checker: Checker,
  type: Type,
  encoder: Encoder,
  direction: Direction,
): readonly TypeFailure[] {
  if (direction !== 'decode') return new WriteFailures(checker, encoder).inStruct(type, direction);
  return fieldPlan(checker, type, encoder, 'decode').failures.map((each) => ({ ...each, within: [] }));
}

/** How the library meets the value of a keyed field, given how it meets the struct. */
export function directionWithin(encoder: Encoder, outer: Direction, each: EncodedField): Direction {
  if (outer === 'decode') return outer;
  if (each.field.type().kind === 'pointer') return 'pointer';
  const isAddressable = outer === 'pointer' || crossesPointer(pathTo(each));
  return isAddressable && encoder.takesAddress !== 'never' ? 'pointer' : 'value';
}

class WriteFailures {
  /** A struct that is being examined has no failures yet, which ends a cycle. */
  private readonly known: Map<string, readonly TypeFailure[]> = new Map();

  constructor(
    private readonly checker: Checker,
    private readonly encoder: Encoder,
  ) {}

  inStruct(type: Type, direction: Direction, level: number = 0): readonly TypeFailure[] {
    const { checker, encoder, known } = this;
    const key = embeddingKey(checker, type);
    const visit = `${typeof key === 'number' ? key : `#${checker.serialOf(key)}`} ${direction}`;
    const earlier = known.get(visit);
    if (earlier || level > LIMITS.examinedDepth) return earlier ?? [];
    refuseEndlessEmbedding(known.set(visit, []).size);
    const refusal = encoder.refusal?.(underlying(checker, type));
    const plan = fieldPlan(checker, type, encoder, 'encode');
    const failures: TypeFailure[] = [
      ...(refusal ? [{ ...refusal, fields: [], within: [] }] : []),
      ...plan.failures.map((each) => ({ ...each, within: [] })),
      ...plan.fields.flatMap((each) =>
        each.fate.kind === 'keyed' ? this.inValue(each, direction, level) : [],
      ),
    ];
    known.set(visit, failures);
    return failures;
  }

  /** One failure for each condition is enough, and keeps the lists from multiplying. */
  private inValue(each: EncodedField, outer: Direction, level: number): TypeFailure[] {
    const { checker, encoder } = this;
    const type = dereference(each.field.type());
    const shape = underlying(checker, type);
    if (shape.kind !== 'struct' && !encoder.refusal?.(shape)) return [];
    const direction = directionWithin(encoder, outer, each);
    const { method, unresolved } = takeoverOf(checker, type, encoder, direction);
    if (method || unresolved) return [];
    const mayBeSkipped =
      each.field.type().kind === 'pointer' ||
      crossesPointer(pathTo(each)) ||
      encoder.zeroOptions?.some((option) => each.tag.options.has(option));
    const byCondition = new Map<Fault['onlyWhile'], TypeFailure>();
    for (const inner of this.inStruct(type, direction, level + 1)) {
      const [cause] = inner.fields;
      const within = cause ? [...pathTo(cause), cause.field, ...inner.within] : [];
      const onlyWhile = inner.onlyWhile ?? (mayBeSkipped ? 'set' : undefined);
      if (!byCondition.has(onlyWhile))
        byCondition.set(onlyWhile, { ...inner, fields: [each], within, onlyWhile });
    }
    return [...byCondition.values()];
  }
}
