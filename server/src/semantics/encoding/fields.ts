// The walk through a struct's fields that every library makes in its own way.

import { append, remember } from '../../base/collections';
import type { Program, UnresolvedReason } from '../../workspace/program';
import type { Checker } from '../checker';
import { embeddingKey } from '../members/embedding';
import { crossesPointer } from '../members/lookup';
import { perChecker } from '../per-checker';
import { underlying } from '../types/declared-types';
import { refuseEndlessEmbedding } from '../types/type-sets';
import type { Field, Type } from '../types/types';
import { dereference, isExported } from '../types/types';
import type { ContestRule } from './contests';
import type { EncodedField, Failure, FieldFate } from './encoded-field';
import { ancestorsOf, pathTo } from './encoded-field';
import type { Encoder, FieldView, Operation, Treatment } from './encoder';
import type { Hook } from './hooks';
import { takeoverByAddress } from './hooks';
import type { FieldTag } from './tags';

export interface FieldPlan {
  /** Every field that the library meets, depth first, which is the order of declaration. */
  readonly fields: readonly EncodedField[];
  /** What the shape of the struct makes fail. The types of its keyed fields can add more: see `failuresOf`. */
  readonly failures: readonly Failure[];
  /** The groups of fields that all have one key: it is written for each, or read into each. */
  readonly shared: readonly (readonly EncodedField[])[];
  /** Set where fields may be lacking, or a fate may be wrong. */
  readonly unresolved: UnresolvedReason | undefined;
}

interface FieldNode extends EncodedField {
  fate: FieldFate;
  readonly treatment: Treatment;
  readonly children: FieldNode[];
}

interface PendingStruct {
  readonly type: Type;
  readonly parent: FieldNode | undefined;
  readonly prefix: string;
  readonly followsEmbedded: boolean;
}

type PlansByOperation = Partial<Record<Operation, FieldPlan>>;
type Plans = Map<Type | number, PlansByOperation>;

const plans: (checker: Checker) => Map<Encoder, Plans> = perChecker(() => new Map());

/** What a library does with the fields of `type` if no method takes over. Throws `LimitExceeded`. */
export function fieldPlan(checker: Checker, type: Type, encoder: Encoder, operation: Operation): FieldPlan {
  const ofEncoder = remember(plans(checker), encoder, (): Plans => new Map());
  const known = remember(ofEncoder, embeddingKey(checker, type), (): PlansByOperation => ({}));
  known[operation] ??= buildPlan(checker, type, encoder, operation);
  return known[operation];
}

function buildPlan(checker: Checker, root: Type, encoder: Encoder, operation: Operation): FieldPlan {
  const top: FieldNode[] = [];
  const seen = new Set([embeddingKey(checker, root)]);
  const queue: PendingStruct[] = [{ type: root, parent: undefined, prefix: '', followsEmbedded: true }];
  let unresolved: UnresolvedReason | undefined;
  const note = (found: UnresolvedReason | undefined): void => {
    unresolved ??= found;
  };
  for (const { type, parent, prefix, followsEmbedded } of queue) {
    const struct = underlying(checker, type);
    if (struct.kind === 'struct' || struct.kind === 'unknown') note(struct.unresolved);
    const siblings = struct.kind === 'struct' ? struct.fields : [];
    for (const field of siblings) {
      const tag = encoder.readTag(field, checker.program);
      const treatment: Treatment = tag.omitted
        ? { role: 'omitted' }
        : encoder.treat(new LazyFieldView(checker, field, tag, siblings, parent, note), operation);
      const { role } = treatment;
      const key =
        role === 'keyed' ? prefix + (treatment.key ?? tag.name ?? encoder.keyOf(field.name)) : undefined;
      const depth = parent ? parent.depth + 1 : 0;
      const node: FieldNode = {
        field,
        parent,
        depth,
        key,
        tag,
        fate: { kind: role },
        treatment,
        children: [],
      };
      (parent?.children ?? top).push(node);
      if (role !== 'inlined') continue;
      const inner = dereference(field.type());
      const innerKey = embeddingKey(checker, inner);
      const followsOnce = encoder.followsOnce?.[operation];
      if (!followsEmbedded || (!followsOnce && seen.has(innerKey) && isCyclic(checker, root, node))) {
        node.fate = { kind: 'repeated' };
        continue;
      }
      queue.push({
        type: inner,
        parent: node,
        prefix: prefix + (treatment.prefix ?? ''),
        followsEmbedded: !followsOnce || !seen.has(innerKey),
      });
      seen.add(innerKey);
      refuseEndlessEmbedding(followsOnce ? seen.size : queue.length);
    }
  }
  return { ...settle(depthFirst(top), encoder.contests[operation]), unresolved };
}

function isCyclic(checker: Checker, root: Type, node: EncodedField): boolean {
  const keyOf = ({ field }: EncodedField): Type | number => embeddingKey(checker, dereference(field.type()));
  return [embeddingKey(checker, root), ...ancestorsOf(node).map(keyOf)].includes(keyOf(node));
}

function settle(fields: readonly FieldNode[], rule: ContestRule): Omit<FieldPlan, 'unresolved'> {
  const failures: Failure[] = [];
  const shared: FieldNode[][] = [];
  const contests = new Map<string, FieldNode[]>();
  for (const each of fields) {
    const slot = each.treatment.slot ?? each.key;
    if (slot !== undefined) append(contests, slot, each);
  }
  for (const rivals of contests.values()) {
    if (rivals.length < 2) continue;
    const { fates, failure } = rule(rivals);
    for (const each of rivals) each.fate = fates.get(each) ?? each.fate;
    const keepers = rivals.filter(({ fate }) => fate.kind === 'keyed');
    if (failure) failures.push(failure);
    else if (keepers.length > 1) shared.push(keepers);
  }
  for (const each of fields) {
    const { fault } = each.treatment;
    const isReached = !fault?.needsKey || each.fate.kind === 'keyed' || each.fate.kind === 'inlined';
    if (fault && isReached) failures.push({ ...fault, fields: [each] });
  }
  return { fields, failures, shared };
}

function depthFirst(top: readonly FieldNode[]): FieldNode[] {
  const ordered: FieldNode[] = [];
  const pending = top.toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    ordered.push(node);
    for (const child of node.children.toReversed()) pending.push(child);
  }
  return ordered;
}

/** Notes whatever a description asks about and cannot be known. */
class LazyFieldView implements FieldView {
  constructor(
    private readonly checker: Checker,
    readonly field: Field,
    readonly tag: FieldTag,
    readonly siblings: readonly Field[],
    private readonly parent: EncodedField | undefined,
    private readonly note: (unresolved: UnresolvedReason | undefined) => void,
  ) {}

  get program(): Program {
    return this.checker.program;
  }

  get isBehindPointer(): boolean {
    return this.parent !== undefined && crossesPointer([...pathTo(this.parent), this.parent.field]);
  }

  get isExported(): boolean {
    return isExported(this.field.name);
  }

  get isPointer(): boolean {
    return this.field.type().kind === 'pointer';
  }

  get type(): Type {
    return dereference(this.field.type());
  }

  get shape(): Type {
    return this.underlying(this.type);
  }

  underlying(type: Type): Type {
    const shape = underlying(this.checker, type);
    if (shape.kind === 'unknown') this.note(shape.unresolved);
    if (shape.kind === 'typeParam')
      this.note({ missing: `the type of ${this.field.name} is a type parameter` });
    return shape;
  }

  hasHook(hooks: readonly Hook[], type: Type = this.type): boolean {
    const { method, unresolved } = takeoverByAddress(this.checker, type, hooks);
    this.note(unresolved);
    return method !== undefined;
  }
}
