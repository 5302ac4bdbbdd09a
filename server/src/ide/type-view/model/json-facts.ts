// What encoding/json makes of a type's fields, in words.

import { append, remember } from '../../../base/collections';
import type { Checker } from '../../../semantics/checker';
import { type JsonField, jsonPath } from '../../../semantics/encoding/json/fields';
import { type JsonModel, jsonModel } from '../../../semantics/encoding/json/model';
import type { Selection } from '../../../semantics/members/lookup';
import { pathText, selectionText } from '../../../semantics/members/member-text';
import { dereference, type Field, type Type } from '../../../semantics/types/types';
import type { UnresolvedReason } from '../../../workspace/program';

export interface JsonKey {
  readonly key: string;
  /** The fields that lead to the one that is written, without itself. */
  readonly path: readonly string[];
  readonly name: string;
}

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
  private readonly model: JsonModel;
  private readonly byParent: Map<JsonField | undefined, JsonField[]> = new Map();
  private readonly nested: Map<JsonField, JsonFacts> = new Map();

  constructor(
    private readonly checker: Checker,
    type: Type,
    private readonly level: number = 0,
  ) {
    this.model = jsonModel(checker, type);
    for (const each of this.model.fields) append(this.byParent, each.parent, each);
  }

  get unresolved(): UnresolvedReason | undefined {
    return this.model.unresolved;
  }

  get methods(): JsonMethods {
    const text = (method: Selection | undefined): string | undefined => method && selectionText(method);
    const { valueMarshaler, pointerMarshaler, unmarshaler } = this.model;
    return { value: text(valueMarshaler), pointer: text(pointerMarshaler), unmarshal: text(unmarshaler) };
  }

  /** The keys that `json.Marshal` writes for a value of the type, in its order. */
  get keys(): JsonKey[] {
    if (this.obstacle) return [];
    return this.model.fields.flatMap((each) =>
      each.fate.kind === 'written' && each.key !== undefined
        ? [{ key: each.key, path: jsonPath(each).map(({ name }) => name), name: each.field.name }]
        : [],
    );
  }

  /** Why no field at all is written. */
  get obstacle(): string | undefined {
    const { valueMarshaler, refused } = this.model;
    if (valueMarshaler) return `${selectionText(valueMarshaler)} takes over`;
    return refused && `the format option of ${fieldText(refused)} makes encoding fail`;
  }

  /** `steps` are the embedded fields that lead to a field, and the field. */
  about(steps: readonly Field[]): JsonFact {
    const { obstacle } = this;
    if (obstacle) return { reason: obstacle };
    let met: JsonField | undefined;
    for (const [depth, step] of steps.entries()) {
      if (met && met.fate.kind !== 'inlined') return this.beneath(met, steps.slice(depth));
      met = this.byParent.get(met)?.[step.index];
      if (!met) break;
    }
    return met ? factOf(met) : { reason: 'encoding/json does not meet it' };
  }

  private beneath(outer: JsonField, rest: readonly Field[]): JsonFact {
    const { key, fate, field } = outer;
    if (fate.kind !== 'written' || key === undefined) {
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

function fieldText(each: JsonField): string {
  return pathText([...jsonPath(each), each.field]);
}

function factOf(met: JsonField): JsonFact {
  const { fate, key } = met;
  const wanted = key === undefined ? 'the place for unknown keys' : JSON.stringify(key);
  switch (fate.kind) {
    case 'written':
      return { key, jsonPath: [key ?? ''] };
    case 'inlined':
      return { reason: 'its fields stand in its place' };
    case 'fallback':
      return { reason: 'its entries stand in its place' };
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
