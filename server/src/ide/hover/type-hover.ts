// The hover on a type's name, and on an embedded field where it is declared.

import { embeddingBy } from '../../analysis/index/type-syntax';
import { LIMITS, LimitExceeded, refusalOr } from '../../base/limits';
import type { Checker } from '../../semantics/checker';
import { canBeNil, isInMethodSet, type OwnMember } from '../../semantics/members/lookup';
import { selectionText } from '../../semantics/members/member-text';
import { identifierOf } from '../../semantics/members/owners';
import { typeText } from '../../semantics/types/type-text';
import { dereference, isAccessible } from '../../semantics/types/types';
import type { Expr, FieldDecl, Ident } from '../../syntax/ast';
import { textOf } from '../../syntax/walk';
import type { Package } from '../../workspace/program';
import { unresolvedText } from '../../workspace/program';
import { type Code, code, joinLines, type Line } from '../rich-text';
import { directEmbeddings } from '../type-view/model/direct-embeddings';
import { type InterfaceElement, partsOf } from '../type-view/model/interface-tree';
import { lostMethods } from '../type-view/model/lost-methods';
import { type MemberNode, type MemberTree, memberTree, rivalsOf } from '../type-view/model/member-tree';
import { type Subject, subjectOf, subjectText, subjectWithBody, typeNamedBy } from '../type-view/subject';

/** A hover stays a few lines: this many branches, this many names in a line, and this many rivalries. */
const BRANCHES = 8;
const NAMES = 5;
const RIVALRIES = 3;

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
  const from = checker.packageOf(name);
  const title: Line = [code(subjectText(subject, from)), ' embeds'];
  const lines = refusalOr(() => {
    const tree = memberTree(checker, subject.type, LIMITS.hoverSteps);
    return new Summary(checker, subject, from, tree, site?.element).lines();
  });
  const offset = site ? site.body.start : name.start;
  if (!(lines instanceof LimitExceeded)) return { subject, offset, lines: [title, ...lines] };
  const names = site ? [[code(textOf(name))]] : embedded.map(({ type }) => [code(typeText(type, from))]);
  const summary: Line = [...title, ' ', ...shortList(names, NAMES)];
  return { subject, offset, lines: [summary, ['too large to sum up in a hover']] };
}

function shortList(items: readonly Line[], most: number, total: number = items.length): Line {
  return [...joinLines(items.slice(0, most), ', '), total > most ? `, and ${total - most} more` : ''];
}

function memberCode({ member }: OwnMember): Line {
  return [code(member.kind === 'method' ? `${member.name}()` : member.name, identifierOf(member))];
}

function selectorCode(selection: Pick<MemberNode, 'path' | 'member'>): Code {
  return code(selectionText(selection), identifierOf(selection.member));
}

class Summary {
  constructor(
    private readonly checker: Checker,
    private readonly subject: Subject,
    private readonly from: Package,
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
    const shadowed = entries.filter(({ status }) => status === 'shadowed');
    const pointerOnly = entries.filter(
      (entry) =>
        entry.member.kind === 'method' &&
        entry.status === 'visible' &&
        entry.path.length > 0 &&
        !isInMethodSet(subject.type, entry),
    );
    const lost = (only ? [] : lostMethods(checker, subject.type)).filter(
      (each) =>
        this.isNameable(each) && !(each.instead.kind === 'found' && each.instead.selection.path.length === 0),
    );
    const remark = (label: Line, items: readonly Line[], most: number): Line[] =>
      items.length > 0 ? [[...label, ': ', ...shortList(items, most)]] : [];
    return [
      ...this.branchLines(),
      ...remark(
        ['overridden'],
        shadowed.filter(isOverridden).map((each) => [selectorCode(each)]),
        RIVALRIES,
      ),
      ...remark(['hidden'], shadowed.filter((each) => !isOverridden(each)).map(shadowing), RIVALRIES),
      ...remark(
        ['ambiguous'],
        entries.filter(({ status }) => status === 'ambiguous').map((each) => [selectorCode(each)]),
        NAMES,
      ),
      ...remark(
        ['only on ', code(`*${subject.symbol?.name ?? 'T'}`)],
        pointerOnly.map(memberCode),
        RIVALRIES,
      ),
      ...remark(
        ['lost from ', code(lost[0] ? typeText(lost[0].from, this.from) : '')],
        lost.map(memberCode),
        NAMES,
      ),
      ...tree.unresolvedReasons
        .slice(0, RIVALRIES)
        .map((unresolved) => [`incomplete: ${unresolvedText(unresolved)}`]),
    ];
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
    const kept = new Set(branches.toSorted((a, b) => a.level - b.level).slice(0, BRANCHES));
    const lines = branches
      .filter((each) => kept.has(each))
      .map(({ level, part, inner }): Line => [{ level }, ...this.branchLine(part, inner)]);
    if (branches.length <= BRANCHES) return lines;
    return [
      ...lines,
      [{ level: 0 }, this.tree.isFolded ? 'and many more' : `and ${branches.length - BRANCHES} more`],
    ];
  }

  private branchLine(part: InterfaceElement, inner: readonly InterfaceElement[]): Line {
    const type = 'group' in part ? part.group : part.member.type();
    const field = 'member' in part && part.member.kind === 'field' ? part.member : undefined;
    const syntax = 'group' in part ? part.syntax : field?.declaration.type;
    const label = dereference(type).kind === 'unknown' && syntax ? textOf(syntax) : typeText(type, this.from);
    const brought = inner.filter(
      (each): each is MemberNode =>
        'member' in each && !each.branch && each.status === 'visible' && this.isNameable(each),
    );
    return [
      code(label, subjectOf(dereference(type)).symbol?.spec?.name),
      field && canBeNil(this.checker, field) ? ' (can be nil)' : '',
      ...(brought.length > 0
        ? [': ', ...shortList(brought.slice(0, NAMES).map(memberCode), NAMES, brought.length)]
        : []),
    ];
  }
}

/** A method that the type itself declares again was meant to be hidden. */
function isOverridden(entry: MemberNode): boolean {
  const [rival] = entry.contenders().candidates;
  return entry.member.kind === 'method' && rival?.member.kind === 'method' && rival.path.length === 0;
}

function shadowing(entry: MemberNode): Line {
  const [rival] = rivalsOf(entry).rivals;
  return rival ? [selectorCode(entry), ' by ', selectorCode(rival)] : [selectorCode(entry)];
}
