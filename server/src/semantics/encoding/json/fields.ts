// The fields that encoding/json meets in a struct, and the contest for their keys.

import { append } from '../../../base/collections';
import type { UnresolvedReason } from '../../../workspace/program';
import type { Checker } from '../../checker';
import { embeddingKey } from '../../members/embedding';
import { namedTypeId } from '../../symbol-id';
import { underlying } from '../../types/declared-types';
import { refuseEndlessEmbedding } from '../../types/type-sets';
import { dereference, type Field, isExported, pointerTo, type Type } from '../../types/types';
import { anyJsonMethod, type MethodShape, takeover } from './marshalers';
import { type JsonTag, jsonTag } from './tags';

export type JsonFate =
  | { readonly kind: 'written' }
  /** A struct whose fields stand in its place. */
  | { readonly kind: 'inlined' }
  /** A map or `jsontext.Value` with the `embed` option: its entries are keys, known only at run time. */
  | { readonly kind: 'fallback' }
  | { readonly kind: 'unexported' }
  /** Tagged `json:"-"`. */
  | { readonly kind: 'omitted' }
  /** Embedded in a type that was met before. encoding/json follows such a field only the first time. */
  | { readonly kind: 'repeated' }
  /** `to` may itself be in a tie, which leaves the key to nobody. */
  | { readonly kind: 'lost'; readonly to: JsonField; readonly because: 'shallower' | 'tagged' }
  /** `among` holds this field too. None of them is written. */
  | { readonly kind: 'tie'; readonly among: readonly JsonField[] };

export interface JsonField {
  readonly field: Field;
  /** The inlined field that brought it. `jsonPath` follows these. */
  readonly parent: JsonField | undefined;
  readonly depth: number;
  /** The key that it asks for. Absent unless it is written, or in a contest for a key. */
  readonly key: string | undefined;
  readonly tag: JsonTag;
  readonly fate: JsonFate;
}

export interface JsonFields {
  /** Depth first, which is the order of writing. */
  readonly fields: readonly JsonField[];
  /** Set where fields may be lacking, or a fate may be wrong. */
  readonly unresolved: UnresolvedReason | undefined;
}

type Role = 'written' | 'inlined' | 'fallback' | 'unexported' | 'omitted';

interface FieldNode extends JsonField {
  fate: JsonFate;
  readonly children: FieldNode[];
}

const IS_ZERO: readonly MethodShape[] = [['IsZero', /^func\(\) \(bool\)$/]];

/** The fields that lead to a field, without itself. */
export function jsonPath({ parent }: JsonField): Field[] {
  const path: Field[] = [];
  for (let step = parent; step; step = step.parent) path.push(step.field);
  return path.reverse();
}

/** What encoding/json would do with a struct's fields if no method took over. */
export function jsonFields(checker: Checker, root: Type): JsonFields {
  const top: FieldNode[] = [];
  const contests = new Map<string | undefined, FieldNode[]>();
  const seen = new Set([embeddingKey(checker, root)]);
  const queue = [{ type: root, parent: undefined as FieldNode | undefined, isFirst: true }];
  let unresolved: UnresolvedReason | undefined;
  const noteUnresolved = (found: UnresolvedReason | undefined): void => {
    unresolved ??= found;
  };
  for (const { type, parent, isFirst } of queue) {
    const struct = underlying(checker, type);
    if (struct.kind === 'struct' || struct.kind === 'unknown') noteUnresolved(struct.unresolved);
    for (const field of struct.kind === 'struct' ? struct.fields : []) {
      const tag = jsonTag(field);
      const role = roleOf(checker, field, tag, noteUnresolved);
      const key = role === 'written' ? (tag.name ?? field.name) : undefined;
      const fate: JsonFate = { kind: role === 'inlined' && !isFirst ? 'repeated' : role };
      const entry = { field, parent, depth: parent ? parent.depth + 1 : 0, key, tag, fate, children: [] };
      (parent?.children ?? top).push(entry);
      if (role === 'written' || role === 'fallback') append(contests, key, entry);
      if (fate.kind !== 'inlined') continue;
      const inner = dereference(field.type());
      const innerKey = embeddingKey(checker, inner);
      queue.push({ type: inner, parent: entry, isFirst: !seen.has(innerKey) });
      refuseEndlessEmbedding(seen.add(innerKey).size);
    }
  }
  for (const entrants of contests.values()) if (entrants.length > 1) settle(entrants);
  return { fields: depthFirst(top), unresolved };
}

function roleOf(
  checker: Checker,
  field: Field,
  tag: JsonTag,
  noteUnresolved: (unresolved: UnresolvedReason | undefined) => void,
): Role {
  if (tag.omitted) return 'omitted';
  const exported = isExported(field.name);
  if (!field.embedded && !exported) return 'unexported';
  const mayInline = tag.name === undefined && (field.embedded || tag.options.has('embed'));
  if (exported && !mayInline) return 'written';
  const has = ({ method, unresolved }: ReturnType<typeof takeover>): boolean => {
    noteUnresolved(unresolved);
    return method !== undefined;
  };
  const type = dereference(field.type());
  const inner = underlying(checker, type);
  if (inner.kind === 'unknown') noteUnresolved(inner.unresolved);
  if (inner.kind === 'typeParam')
    noteUnresolved({ missing: `the type of ${field.name} is a type parameter` });
  if (inner.kind === 'struct' && mayInline) return 'inlined';
  if (!exported) {
    // Reflection can read the fields of an unexported embedded struct, but cannot call its methods.
    const needsMethod = (): boolean =>
      has(anyJsonMethod(checker, type)) ||
      (tag.options.has('omitzero') && has(takeover(checker, pointerTo(type), IS_ZERO)));
    return inner.kind === 'struct' && !needsMethod() ? 'written' : 'unexported';
  }
  if (!tag.options.has('embed')) return 'written';
  if (namedTypeId(type) === 'encoding/json/jsontext.Value') return 'fallback';
  if (inner.kind !== 'map') return 'written';
  const key = underlying(checker, inner.key);
  if (key.kind === 'unknown') noteUnresolved(key.unresolved);
  const isPlainString = key.kind === 'basic' && key.name === 'string';
  return isPlainString && !has(anyJsonMethod(checker, inner.key)) ? 'fallback' : 'written';
}

/** The entrants come in order of depth. The shallowest win, and among them those named by a tag. */
function settle(entrants: readonly FieldNode[]): void {
  const shallowest = entrants.filter(({ depth }) => depth === entrants[0]?.depth);
  const tagged = shallowest.filter(({ tag }) => tag.name !== undefined);
  const among = tagged.length > 0 ? tagged : shallowest;
  const [to, rival] = among;
  if (!to) return;
  for (const entrant of entrants) {
    if (entrant.depth > to.depth) entrant.fate = { kind: 'lost', to, because: 'shallower' };
    else if (among === tagged && entrant.tag.name === undefined)
      entrant.fate = { kind: 'lost', to, because: 'tagged' };
    else if (rival) entrant.fate = { kind: 'tie', among };
  }
}

function depthFirst(top: readonly FieldNode[]): FieldNode[] {
  const ordered: FieldNode[] = [];
  const pending = top.toReversed();
  for (let entry = pending.pop(); entry; entry = pending.pop()) {
    ordered.push(entry);
    for (const child of entry.children.toReversed()) pending.push(child);
  }
  return ordered;
}
