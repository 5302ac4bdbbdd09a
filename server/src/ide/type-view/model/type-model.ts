// All that is known of a type's members. `embedsight type --json` prints these facts as they are.

import { remember } from '../../../base/collections';
import { isMutex } from '../../../refactorings/methods/receiver';
import type { Checker } from '../../../semantics/checker';
import type { Layout } from '../../../semantics/layout';
import { deprecationOf } from '../../../semantics/members/deprecation';
import { canBeNil, isInMethodSet, type OwnMember } from '../../../semantics/members/lookup';
import { pathText, selectionText } from '../../../semantics/members/member-text';
import { ownersOf } from '../../../semantics/members/owners';
import { qualifiedTypeName } from '../../../semantics/symbol-id';
import { underlying } from '../../../semantics/types/declared-types';
import { tagOf } from '../../../semantics/types/identity';
import type { Qualifier } from '../../../semantics/types/type-text';
import { typeNameText, typeText } from '../../../semantics/types/type-text';
import { type Field, isExported, type Member } from '../../../semantics/types/types';
import type { SourceFile } from '../../../syntax/source-file';
import { fileOf, textOf } from '../../../syntax/walk';
import type { Package, UnresolvedReason } from '../../../workspace/program';
import type { Subject } from '../subject';
import { type JsonFact, JsonFacts } from './json-facts';
import { type LostMethod, lostMethods } from './lost-methods';
import { entryOffsets, knownLayout } from './member-layouts';
import { type MemberNode, type MemberTree, memberTree, type Reachability, rivalsOf } from './member-tree';

/** docs/type-view.md describes each of these. Whatever does not apply is absent. */
export interface MemberFacts {
  readonly name: string;
  readonly kind: 'field' | 'method';
  readonly status: Reachability;
  readonly path: readonly string[];
  readonly depth: number;
  readonly owner: string;
  readonly owners?: readonly string[];
  readonly stableName?: string;
  readonly type: string;
  readonly exported: boolean;
  readonly shadowedBy?: readonly string[];
  readonly ambiguousWith?: readonly string[];
  readonly moreRivals?: true;
  readonly uncertain?: true;
  readonly nilHops?: readonly string[];
  readonly deprecated?: string;
  readonly exportedVia?: string;
  readonly exposesLock?: true;
  readonly pointerOnly?: boolean;
  readonly embedded?: boolean;
  readonly sameAs?: readonly string[];
  readonly tag?: string;
  readonly index?: readonly number[];
  readonly inVisibleFields?: boolean;
  readonly offset?: number;
  readonly size?: number;
  readonly json?: JsonFact;
}

/** A field's type that cannot be loaded still reads as it is written. */
export function memberTypeText(member: Member, from: Package | Qualifier | undefined): string {
  const text = typeText(member.type(), from);
  return member.kind === 'field' && text.includes('?')
    ? textOf(member.declaration.type).replace(/\s+/g, ' ')
    : text;
}

/** Its constructor and its methods throw `LimitExceeded`. */
export class TypeModel {
  readonly tree: MemberTree;
  readonly json: JsonFacts;
  readonly lost: readonly LostMethod[];
  readonly layout: Layout | undefined;
  private readonly offsets: ReadonlyMap<MemberNode, number>;
  private readonly mentionsDeprecation: Map<SourceFile, boolean> = new Map();

  constructor(
    readonly checker: Checker,
    readonly subject: Subject,
  ) {
    const { type } = subject;
    const inner = underlying(checker, type);
    this.tree = memberTree(checker, type);
    this.json = new JsonFacts(checker, inner.kind === 'pointer' ? inner.element : type);
    this.lost = lostMethods(checker, type);
    // The innermost go first, so that a long chain is never followed at once.
    for (const { branch } of this.tree.all.toReversed()) if (branch) knownLayout(checker, branch.type);
    this.layout = knownLayout(checker, type);
    this.offsets = inner.kind === 'pointer' ? new Map() : entryOffsets(checker, this.tree);
  }

  /** What is missing for the members and their JSON keys to be whole. */
  get unresolvedReasons(): readonly UnresolvedReason[] {
    const { tree, json } = this;
    const isNew =
      json.unresolved && tree.unresolvedReasons.every(({ missing }) => missing !== json.unresolved?.missing);
    return json.unresolved && isNew ? [...tree.unresolvedReasons, json.unresolved] : tree.unresolvedReasons;
  }

  factsOf(entry: MemberNode): MemberFacts {
    const { checker, subject } = this;
    const { member, path, status } = entry;
    const { rivals, hasMore } = rivalsOf(entry);
    const nilHops = path.flatMap((field, step) =>
      canBeNil(checker, field) ? [pathText(path.slice(0, step + 1))] : [],
    );
    return {
      name: member.name,
      kind: member.kind,
      status,
      path: path.map(({ name }) => name),
      depth: path.length,
      ...this.ownership(entry),
      type: memberTypeText(member, subject.localPackage),
      exported: isExported(member.name),
      ...(status === 'shadowed' && { shadowedBy: rivals.map(selectionText) }),
      ...(status === 'ambiguous' && { ambiguousWith: rivals.map(selectionText) }),
      ...(hasMore && { moreRivals: true }),
      ...(!entry.isCertain && { uncertain: true }),
      ...(nilHops.length > 0 && { nilHops }),
      deprecated: this.deprecation(member),
      ...this.exposure(entry),
      ...(member.kind === 'field'
        ? this.fieldFacts(entry, member)
        : { pointerOnly: !isInMethodSet(subject.type, entry) }),
    };
  }

  ownership(own: OwnMember): Pick<MemberFacts, 'owner' | 'owners' | 'stableName'> {
    const owners = ownersOf(this.checker, own);
    const names = owners.map((owner) => typeNameText(owner, this.subject.localPackage));
    return {
      owner: names[0] ?? '',
      ...(names.length > 1 && { owners: names }),
      stableName: owners[0] && `${qualifiedTypeName(owners[0])}.${own.member.name}`,
    };
  }

  private fieldFacts(entry: MemberNode, field: Field): Partial<MemberFacts> {
    const steps = [...entry.path, field];
    return {
      embedded: field.embedded,
      sameAs: entry.branch?.sameAs?.map(({ name }) => name),
      tag: tagOf(field) || undefined,
      index: steps.map(({ index }) => index),
      inVisibleFields: entry.isReflected,
      offset: this.offsets.get(entry),
      size: knownLayout(this.checker, field.type())?.size,
      json: this.json.about(steps),
    };
  }

  /** How a member came to be part of an exported type's API without being written there. */
  private exposure({ member, path, status }: MemberNode): Pick<MemberFacts, 'exportedVia' | 'exposesLock'> {
    if (status !== 'visible' || !isExported(member.name) || !isExported(this.subject.symbol?.name ?? ''))
      return {};
    const via = path.findIndex(({ name }) => !isExported(name));
    const isLock = (step: Member): boolean => step.kind === 'field' && step.embedded && isMutex(step.type());
    return {
      ...(via >= 0 && { exportedVia: pathText(path.slice(0, via + 1)) }),
      ...([...path, member].some(isLock) && { exposesLock: true }),
    };
  }

  /** Finding a doc comment reads its whole declaration, which most files can be spared. */
  private deprecation(member: Member): string | undefined {
    const file = member.declaration && fileOf(member.declaration);
    const mayBe = file && remember(this.mentionsDeprecation, file, () => file.text.includes('Deprecated:'));
    return mayBe ? deprecationOf(member) : undefined;
  }
}
