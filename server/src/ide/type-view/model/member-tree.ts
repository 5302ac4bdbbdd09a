// Every member of a type along every path, and whether a selector reaches it.

import { lazy, remember } from '../../../base/collections';
import { LIMITS } from '../../../base/limits';
import type { Checker } from '../../../semantics/checker';
import {
  type Embedding,
  embeddingKey,
  embeddingLevels,
  firstPathTo,
} from '../../../semantics/members/embedding';
import {
  type Ambiguity,
  ambiguity,
  lookupRoot,
  type OwnMember,
  ownMembers,
  type Selection,
} from '../../../semantics/members/lookup';
import { selectionText } from '../../../semantics/members/member-text';
import {
  dereference,
  type Field,
  type Member,
  qualifiedName,
  type Type,
} from '../../../semantics/types/types';
import type { UnresolvedReason } from '../../../workspace/program';
import { refuseLargeTree } from '../rows';

export type Reachability = 'visible' | 'shadowed' | 'ambiguous';

export interface MemberNode extends Selection {
  readonly status: Reachability;
  /** The shallowest members of its name. It is among them unless it is shadowed. */
  readonly contenders: () => Ambiguity;
  /** False where a type that could not be read might change its status. */
  readonly isCertain: boolean;
  /** Whether `reflect.VisibleFields` lists it. Reflection knows no methods, and compares bare names. */
  readonly isReflected: boolean;
  /** What an embedded field brings. */
  readonly branch: MemberGroup | undefined;
}

export interface MemberGroup {
  readonly type: Type;
  readonly entries: readonly MemberNode[];
  readonly unresolved: UnresolvedReason | undefined;
  /** Set where the entries are left out, because they stand under this other path. */
  readonly sameAs?: readonly Field[];
}

export interface MemberTree extends MemberGroup {
  /** Depth first, as `reflect.VisibleFields` orders them. */
  readonly all: readonly MemberNode[];
  readonly unresolvedReasons: readonly UnresolvedReason[];
  /** Whether each type is unfolded along one path only. No visible member is lost by that. */
  readonly isFolded: boolean;
}

/** The shallowest members of one name. */
class Contest {
  readonly hits: [Embedding, OwnMember][] = [];
  readonly contenders: () => Ambiguity = lazy(() => ambiguity(this.hits, this.depth));

  constructor(readonly depth: number) {}

  statusAt(depth: number): Reachability {
    if (depth > this.depth) return 'shadowed';
    return this.hits.length > 1 || this.hits[0]?.[0].multiple ? 'ambiguous' : 'visible';
  }
}

interface Holder {
  readonly embedding: Embedding;
  readonly members: readonly OwnMember[];
  readonly unresolved: UnresolvedReason | undefined;
}

/** Throws `LimitExceeded` where the paths have more than `mostSteps` steps in all. */
export function memberTree(checker: Checker, type: Type, mostSteps: number = LIMITS.viewSteps): MemberTree {
  const { root, fieldsOnly } = lookupRoot(checker, type);
  if (!root)
    return { type, entries: [], unresolved: undefined, all: [], unresolvedReasons: [], isFolded: false };
  return new TreeBuilder(checker, root, fieldsOnly, mostSteps).build();
}

/** What shadows an entry, or what it is ambiguous with. Diamonds make billions, so only the first few. */
export function rivalsOf(entry: MemberNode): { rivals: Selection[]; hasMore: boolean } {
  if (entry.status === 'visible') return { rivals: [], hasMore: false };
  const { candidates, truncated } = entry.contenders();
  const own = selectionText(entry);
  return { rivals: candidates.filter((each) => selectionText(each) !== own), hasMore: truncated };
}

/** Go cannot select a blank field at all, so its status is the one that reflection gives it. */
function nameOf(member: Member): string {
  return member.name === '_' ? '_' : qualifiedName(member);
}

class TreeBuilder {
  private readonly holders: Map<Type | number, Holder> = new Map();
  private readonly selectors: Map<string, Contest> = new Map();
  private readonly reflection: Map<string, Contest> = new Map();
  private readonly unresolvedReasons: Map<string, UnresolvedReason> = new Map();
  private unresolvedDepth: number = Infinity;

  constructor(
    private readonly checker: Checker,
    private readonly root: Type,
    private readonly fieldsOnly: boolean,
    private readonly mostSteps: number,
  ) {}

  build(): MemberTree {
    let steps = 0;
    for (const { embeddings } of embeddingLevels(this.checker, this.root)) {
      for (const embedding of embeddings) {
        steps += (embedding.depth + 1) * Math.max(1, this.enter(embedding).members.length);
        refuseLargeTree(embedding.depth, steps, this.mostSteps);
      }
    }
    const isFolded = !this.fitsUnfolded();
    const all: MemberNode[] = [];
    const top = this.branch(this.holderOf(this.root), [], new Map(), isFolded, all);
    return { ...top, all, unresolvedReasons: [...this.unresolvedReasons.values()], isFolded };
  }

  private enter(embedding: Embedding): Holder {
    const { members, unresolved } = ownMembers(this.checker, embedding.type);
    const named = members.filter(({ member }) => member.kind === 'field' || member.name !== '_');
    const holder = { embedding, members: named, unresolved };
    this.holders.set(embeddingKey(this.checker, embedding.type), holder);
    if (unresolved) {
      this.unresolvedReasons.set(unresolved.missing, unresolved);
      this.unresolvedDepth = Math.min(this.unresolvedDepth, embedding.depth);
    }
    const compete = (contests: Map<string, Contest>, name: string, own: OwnMember): void => {
      const contest = remember(contests, name, () => new Contest(embedding.depth));
      if (contest.depth === embedding.depth) contest.hits.push([embedding, own]);
    };
    for (const own of named) {
      compete(this.selectors, nameOf(own.member), own);
      if (own.member.kind === 'field') compete(this.reflection, own.member.name, own);
    }
    return holder;
  }

  private holderOf(type: Type): Holder {
    const holder = this.holders.get(embeddingKey(this.checker, type));
    if (!holder) throw new Error('the walk has missed an embedded type');
    return holder;
  }

  private embeddedBy(member: Member): Holder | undefined {
    return member.kind === 'field' && member.embedded ? this.holderOf(dereference(member.type())) : undefined;
  }

  /** A tree without diamonds always fits, since only what is listed a second time is counted. */
  private fitsUnfolded(): boolean {
    const seen = new Set<Holder>();
    const open = new Set<Holder>();
    let members = 0;
    let steps = 0;
    const fits = (holder: Holder | undefined): boolean => {
      if (!holder || open.has(holder)) return true;
      open.add(holder);
      members += seen.has(holder) ? holder.members.length : 0;
      steps += open.size * holder.members.length;
      seen.add(holder);
      if (members > LIMITS.unfoldedMembers || steps > this.mostSteps || open.size > LIMITS.viewDepth + 1)
        return false;
      return holder.members.every(({ member }) => fits(this.embeddedBy(member))) && open.delete(holder);
    };
    return fits(this.holderOf(this.root));
  }

  /** `open` holds the types on the way here, with their paths: a type that embeds itself ends there. */
  private branch(
    holder: Holder,
    path: readonly Field[],
    open: Map<Holder, readonly Field[]>,
    isFolded: boolean,
    all: MemberNode[],
  ): MemberGroup {
    const { embedding, unresolved } = holder;
    const entries: MemberNode[] = [];
    open.set(holder, path);
    for (const own of holder.members) {
      const { member } = own;
      if (this.fieldsOnly && member.kind === 'method') continue;
      const entry = this.entry(own, path, embedding.type);
      entries.push(entry);
      all.push(entry);
      const inner = this.embeddedBy(member);
      if (!inner || member.kind !== 'field') continue;
      const [first] = inner.embedding.routes;
      const isFirstWay = first?.from === embedding && first.field.index === member.index;
      const sameAs = open.get(inner) ?? (isFolded && !isFirstWay ? firstPathTo(inner.embedding) : undefined);
      entry.branch = sameAs
        ? { type: inner.embedding.type, entries: [], unresolved: undefined, sameAs }
        : this.branch(inner, [...path, member], open, isFolded, all);
    }
    open.delete(holder);
    return { type: embedding.type, entries, unresolved };
  }

  private entry(
    own: OwnMember,
    path: readonly Field[],
    holder: Type,
  ): MemberNode & { branch: MemberGroup | undefined } {
    const { member } = own;
    const contest = this.selectors.get(nameOf(member));
    if (!contest) throw new Error(`${member.name} took part in no contest`);
    const status = contest.statusAt(path.length);
    // What is missing can clash with a member of its own depth, and hide one that is deeper.
    const isCertain =
      status === 'shadowed' ||
      path.length < this.unresolvedDepth + Number(status === 'ambiguous') ||
      path.length === 0;
    const isReflected =
      member.kind === 'field' && this.reflection.get(member.name)?.statusAt(path.length) === 'visible';
    return {
      ...own,
      path,
      holder,
      status,
      contenders: contest.contenders,
      isCertain,
      isReflected,
      branch: undefined,
    };
  }
}
