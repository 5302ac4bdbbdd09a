// The hover on a type's name, and on an embedded field where it is declared.

import { embeddingBy } from '../../analysis/index/type-syntax';
import { append } from '../../base/collections';
import { LIMITS, LimitExceeded, refusalOr } from '../../base/limits';
import type { Checker } from '../../semantics/checker';
import { canBeNil, isInMethodSet, type OwnMember } from '../../semantics/members/lookup';
import { pathText, selectionText } from '../../semantics/members/member-text';
import type { Qualifier } from '../../semantics/types/type-text';
import { qualifierOf, typeText } from '../../semantics/types/type-text';
import { dereference, isAccessible } from '../../semantics/types/types';
import type { Expr, FieldDecl, Ident } from '../../syntax/ast';
import { fileOf, textOf } from '../../syntax/walk';
import type { Package } from '../../workspace/program';
import { unresolvedText } from '../../workspace/program';
import { code, joinLines, type Line, shortList } from '../rich-text';
import { directEmbeddings } from '../type-view/model/direct-embeddings';
import { type InterfaceElement, partsOf } from '../type-view/model/interface-tree';
import { lostMethods } from '../type-view/model/lost-methods';
import { type MemberNode, type MemberTree, memberTree } from '../type-view/model/member-tree';
import { type Subject, subjectOf, subjectText, subjectWithBody, typeNamedBy } from '../type-view/subject';
import { placementLines } from './placement';

/** A hover stays a few lines: this many branches, and this many names in a line. */
const BRANCHES = 8;
const NAMES = 4;
/** The lines, and the names in each, that tell of hidden members or of what is missing. */
const REMARKS = 3;

export interface TypeHover {
  readonly subject: Subject;
  readonly lines: readonly Line[];
  /** An offset in the same file at which the subject is found again. */
  readonly offset: number;
}

/** Nothing for a type that embeds nothing. An embedded field gets its own branch of the type around it. */
export function typeHover(checker: Checker, name: Ident): TypeHover | undefined {
  const site = embeddingBy(name);
  const type = site ? undefined : typeNamedBy(checker, name);
  const subject = site ? subjectWithBody(checker, site.body) : type && subjectOf(type);
  const embedded = subject ? directEmbeddings(checker, subject.type) : [];
  if (!subject || embedded.length === 0) return undefined;
  const qualifier = qualifierOf(checker.program, fileOf(name));
  const title: Line = [code(subjectText(subject, qualifier)), ' embeds'];
  const lines = refusalOr(() => {
    const tree = memberTree(checker, subject.type, LIMITS.hoverSteps);
    const element = site?.element;
    return [
      ...new TypeSummary(checker, subject, checker.packageOf(name), qualifier, tree, element).lines(),
      ...(element?.kind === 'fieldDecl' ? placementLines(checker, subject.type, element) : []),
    ];
  });
  const offset = site ? site.body.start : name.start;
  if (!(lines instanceof LimitExceeded)) return { subject, offset, lines: [title, ...lines] };
  const names = site ? [textOf(name)] : embedded.map(({ type }) => typeText(type, qualifier));
  const summary: Line = [...title, ' ', ...shortList(names, NAMES, (each) => [code(each)])];
  return { subject, offset, lines: [summary, ['too large to sum up in a hover']] };
}

function memberCode({ member }: OwnMember): Line {
  return [code(member.kind === 'method' ? `${member.name}()` : member.name)];
}

/** A few members by name, and more by number. gopls lists them all in the same hover. */
function membersText(members: readonly MemberNode[]): Line {
  if (members.length <= NAMES) return joinLines(members.map(memberCode), ', ');
  const counts = ['field', 'method'].flatMap((kind) => {
    const count = members.filter(({ member }) => member.kind === kind).length;
    return count > 0 ? [`${count} ${kind}${count > 1 ? 's' : ''}`] : [];
  });
  return [counts.join(', ')];
}

class TypeSummary {
  constructor(
    private readonly checker: Checker,
    private readonly subject: Subject,
    private readonly from: Package,
    private readonly qualifier: Qualifier,
    private readonly tree: MemberTree,
    /** The one embedded field or interface that is asked about. */
    private readonly only: FieldDecl | Expr | undefined,
  ) {}

  lines(): Line[] {
    const { checker, subject, tree, only } = this;
    const entries = tree.all.filter(
      (entry) =>
        this.isNameable(entry) && (only?.kind !== 'fieldDecl' || entry.path[0]?.declaration === only),
    );
    const needsPointer = (entry: MemberNode): boolean =>
      entry.member.kind === 'method' && entry.status === 'visible' && !isInMethodSet(subject.type, entry);
    // A type whose own methods take a pointer is used by pointer, so the rest is no surprise.
    const pointerOnly = tree.entries.some(needsPointer) ? [] : entries.filter(needsPointer);
    const lost = (only ? [] : lostMethods(checker, subject.type)).filter(
      (each) =>
        this.isNameable(each) && !(each.instead.kind === 'found' && each.instead.selection.path.length === 0),
    );
    const remark = <Item>(label: Line, items: readonly Item[], render: (item: Item) => Line): Line[] =>
      items.length > 0 ? [[...label, ': ', ...shortList(items, NAMES, render)]] : [];
    const ambiguous = entries.filter(({ status }) => status === 'ambiguous');
    return [
      ...this.branchLines(),
      ...remark(['ambiguous'], ambiguous, (each) => [code(selectionText(each))]),
      ...this.hidingLines(entries.filter(({ status }) => status === 'shadowed')),
      ...(pointerOnly.length > 0
        ? [['only on ', code(`*${subject.symbol?.name ?? 'T'}`), ': ', ...membersText(pointerOnly)]]
        : []),
      ...remark(
        ['lost from ', code(lost[0] ? typeText(lost[0].from, this.qualifier) : '')],
        lost,
        memberCode,
      ),
      ...tree.unresolvedReasons
        .slice(0, REMARKS)
        .map((unresolved) => [`incomplete: ${unresolvedText(unresolved)}`]),
    ];
  }

  /** One line for each type whose members hide others. A method that hides a method is no surprise, and goes last. */
  private hidingLines(hidden: readonly MemberNode[]): Line[] {
    const byHider = new Map<string, MemberNode[]>();
    for (const entry of hidden.toSorted((a, b) => Number(isOverride(a)) - Number(isOverride(b)))) {
      const [hider] = entry.contenders().candidates;
      append(byHider, pathText(hider?.path ?? []) || (this.subject.symbol?.name ?? 'the struct'), entry);
    }
    return [...byHider]
      .slice(0, REMARKS)
      .map(([hider, entries]) => [
        code(hider),
        ' hides ',
        ...shortList(entries, REMARKS, (each) => [code(selectionText(each))]),
      ]);
  }

  private isNameable({ member }: OwnMember): boolean {
    return member.name !== '_' && isAccessible(member, this.from);
  }

  private isAskedAbout(part: InterfaceElement): boolean {
    const { only } = this;
    if (!only) return true;
    if (only.kind === 'fieldDecl') return 'member' in part && part.member.declaration === only;
    return 'group' in part && part.syntax === only;
  }

  /** Where there are too many, the shallowest are kept. */
  private branchLines(): Line[] {
    const branches: { level: number; part: InterfaceElement; inner: readonly InterfaceElement[] }[] = [];
    const visit = (parts: readonly InterfaceElement[], level: number): void => {
      for (const part of parts) {
        const inner = 'group' in part ? part.parts : part.branch && partsOf(this.checker, part.branch);
        if (!inner) continue;
        branches.push({ level, part, inner });
        visit(inner, level + 1);
      }
    };
    visit(
      partsOf(this.checker, this.tree).filter((part) => this.isAskedAbout(part)),
      0,
    );
    const most = branches.length === BRANCHES + 1 ? branches.length : BRANCHES;
    const kept = new Set(branches.toSorted((a, b) => a.level - b.level).slice(0, most));
    const lines = branches
      .filter((each) => kept.has(each))
      .map(({ level, part, inner }): Line => [{ level }, ...this.branchLine(part, inner)]);
    if (branches.length <= most) return lines;
    return [
      ...lines,
      [{ level: 0 }, this.tree.isFolded ? 'and many more' : `and ${branches.length - BRANCHES} more`],
    ];
  }

  private branchLine(part: InterfaceElement, inner: readonly InterfaceElement[]): Line {
    const type = 'group' in part ? part.group : part.member.type();
    const field = 'member' in part && part.member.kind === 'field' ? part.member : undefined;
    const syntax = 'group' in part ? part.syntax : field?.declaration.type;
    const label =
      dereference(type).kind === 'unknown' && syntax ? textOf(syntax) : typeText(type, this.qualifier);
    const brought = inner.filter(
      (each): each is MemberNode =>
        'member' in each && !each.branch && each.status === 'visible' && this.isNameable(each),
    );
    return [
      code(label, subjectOf(dereference(type)).symbol?.spec?.name),
      field && canBeNil(this.checker, field) ? ' (can be nil)' : '',
      ...(brought.length > 0 ? [': ', ...membersText(brought)] : []),
    ];
  }
}

function isOverride(entry: MemberNode): boolean {
  const [hider] = entry.contenders().candidates;
  return entry.member.kind === 'method' && hider?.member.kind === 'method';
}
