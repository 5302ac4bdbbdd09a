// What encoding/json makes of a type's fields, in words.

import { append, remember } from '../../../base/collections';
import type { Checker } from '../../../semantics/checker';
import type { PlainKey } from '../../../semantics/encoding/descriptions';
import { fieldText, obstacleText, plainKey } from '../../../semantics/encoding/descriptions';
import type { EncodedField } from '../../../semantics/encoding/encoded-field';
import type { Direction } from '../../../semantics/encoding/encoder';
import type { Takeover } from '../../../semantics/encoding/hooks';
import { JSON_V1 } from '../../../semantics/encoding/libraries/json';
import type { Encoding } from '../../../semantics/encoding/model';
import { encodingOf, takeoverOf } from '../../../semantics/encoding/model';
import { selectionText } from '../../../semantics/members/member-text';
import { dereference, type Field, type Type } from '../../../semantics/types/types';
import type { UnresolvedReason } from '../../../workspace/program';

export interface JsonFact {
  readonly key?: string;
  /** The keys from the top down to it, for a field of an embedded struct that has a key of its own too. */
  readonly jsonPath?: readonly string[];
  /** Why it has no key at the top. */
  readonly reason?: string;
  /** Set where it asks for a key, and loses the contest for it. */
  readonly dropped?: true;
}

export interface JsonMethods {
  /** The selector of the method that encodes a `T`, and so a `*T`, unless a preferred one takes a pointer. */
  readonly value?: string;
  readonly pointer?: string;
  readonly unmarshal?: string;
}

/** Each level of nested keys takes a model of its own, so deeper fields are only called nested. */
const NESTED_LEVELS = 16;

export class JsonFacts {
  private readonly encoding: Encoding;
  private readonly byParent: Map<EncodedField | undefined, EncodedField[]> = new Map();
  private readonly nested: Map<EncodedField, JsonFacts> = new Map();

  constructor(
    private readonly checker: Checker,
    private readonly type: Type,
    private readonly level: number = 0,
  ) {
    this.encoding = encodingOf(checker, type, JSON_V1);
    for (const each of this.encoding.plan.fields) append(this.byParent, each.parent, each);
  }

  get unresolved(): UnresolvedReason | undefined {
    return (
      this.encoding.unresolved ?? this.takeover('pointer').unresolved ?? this.takeover('decode').unresolved
    );
  }

  get methods(): JsonMethods {
    const text = (direction: Direction): string | undefined => {
      const { method } = this.takeover(direction);
      return method && selectionText(method);
    };
    return { value: text('value'), pointer: text('pointer'), unmarshal: text('decode') };
  }

  /** The keys that `json.Marshal` writes for a value of the type, in its order. */
  get keys(): PlainKey[] {
    return this.encoding.keys.map(plainKey);
  }

  /** Why no field at all is written. */
  get obstacle(): string | undefined {
    return obstacleText(this.encoding);
  }

  private takeover(direction: Direction): Takeover {
    return takeoverOf(this.checker, this.type, JSON_V1, direction);
  }

  /** `steps` are the embedded fields that lead to a field, and the field. */
  about(steps: readonly Field[]): JsonFact {
    const { obstacle } = this;
    if (obstacle) return { reason: obstacle };
    let met: EncodedField | undefined;
    for (const [depth, step] of steps.entries()) {
      if (met && met.fate.kind !== 'inlined') return this.beneath(met, steps.slice(depth));
      met = this.byParent.get(met)?.[step.index];
      if (!met) break;
    }
    return met ? factOf(met) : { reason: 'encoding/json does not meet it' };
  }

  private beneath(outer: EncodedField, rest: readonly Field[]): JsonFact {
    const { key, fate, field } = outer;
    if (fate.kind !== 'keyed' || key === undefined) {
      return { reason: `${fieldText(outer)} is not written` };
    }
    const reason = `nested under ${JSON.stringify(key)}`;
    if (this.level === NESTED_LEVELS) return { reason };
    const inner = remember(
      this.nested,
      outer,
      () => new JsonFacts(this.checker, dereference(field.type()), this.level + 1),
    );
    const fact = inner.about(rest);
    if (!fact.jsonPath) return fact;
    return { jsonPath: [key, ...fact.jsonPath], reason };
  }
}

function factOf(met: EncodedField): JsonFact {
  const { fate, key } = met;
  const wanted = key === undefined ? 'the place for unknown keys' : JSON.stringify(key);
  switch (fate.kind) {
    case 'keyed':
      return { key, jsonPath: [key ?? ''] };
    case 'inlined':
      return { reason: 'its fields stand in its place' };
    case 'fallback':
      return { reason: 'its entries stand in its place' };
    case 'delegated':
    case 'unsupported':
    case 'unexported':
      return { reason: 'unexported' };
    case 'omitted':
      return { reason: 'tagged "-"' };
    case 'repeated':
      return { reason: 'its struct was met before, and is not followed again' };
    case 'lost':
      return { dropped: true, reason: `loses ${wanted} to the ${fate.because} ${fieldText(fate.to)}` };
    case 'tie': {
      const rival = fate.among.find((each) => each !== met) ?? met;
      const others = fate.among.length > 2 ? ` and ${fate.among.length - 2} more` : '';
      return { dropped: true, reason: `ties for ${wanted} with ${fieldText(rival)}${others}` };
    }
  }
}
