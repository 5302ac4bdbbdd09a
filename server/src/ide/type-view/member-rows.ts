// A type's model as rows.

import { append } from '../../base/collections';
import type { Checker } from '../../semantics/checker';
import { pathText, selectionText } from '../../semantics/members/member-text';
import { identifierOf } from '../../semantics/members/owners';
import { qualifiedTypeName } from '../../semantics/symbol-id';
import { underlying } from '../../semantics/types/declared-types';
import { typeId } from '../../semantics/types/identity';
import type { Qualifier } from '../../semantics/types/type-text';
import { qualifierOf, typeText } from '../../semantics/types/type-text';
import type { Member, Type } from '../../semantics/types/types';
import { isExported } from '../../semantics/types/types';
import { type Place, placeOf } from '../../syntax/place';
import { fileOf, textOf } from '../../syntax/walk';
import type { Package } from '../../workspace/program';
import { unresolvedText } from '../../workspace/program';
import { dataOn, notesOn, remarksOn } from './member-remarks';
import { type Group, type InterfaceElement, partsOf } from './model/interface-tree';
import type { LostMethod } from './model/lost-methods';
import type { MemberGroup, MemberNode } from './model/member-tree';
import type { TypeModel } from './model/type-model';
import { memberTypeText } from './model/type-model';
import { type GraphNode, noteRow, type Row, warningRow } from './rows';
import { type Subject, subjectOf, subjectText } from './subject';

export const FOLDED = 'there are too many paths to list, so each embedded type is unfolded only once';

/** The row of a type itself, without its children. */
export function subjectRow(checker: Checker, subject: Subject): Row {
  const { symbol, localPackage } = subject;
  return {
    kind: underlying(checker, subject.type).kind === 'interface' ? 'interface' : 'struct',
    label: subjectText(subject, localPackage),
    detail: localPackage?.importPath,
    place: symbol?.spec && placeOf(symbol.spec.name),
    copies: { stableName: symbol && qualifiedTypeName(symbol) },
  };
}

/** By default a type of the workspace is seen from its own package, and any other from outside. */
export function memberRows(
  model: TypeModel,
  viewer: Package | undefined = defaultViewer(model.subject),
): Row {
  const { checker, subject, tree, layout, lost, unresolvedReasons } = model;
  const { kind } = underlying(checker, subject.type);
  const { value, pointer } = model.json.methods;
  const name = subject.symbol?.name ?? 'T';
  const builder = new RowBuilder(model, viewer);
  return {
    ...subjectRow(checker, subject),
    node: nodeOf(model, tree.type),
    data: layout && kind !== 'interface' ? [`size ${layout.size} on ${checker.program.target.goarch}`] : [],
    children: [
      ...unresolvedReasons.map((unresolved) => warningRow(`incomplete: ${unresolvedText(unresolved)}`)),
      ...(tree.isFolded ? [warningRow(FOLDED)] : []),
      ...(model.json.obstacle && kind === 'struct' ? [noteRow(`JSON: ${model.json.obstacle}`)] : []),
      ...(pointer && pointer !== value ? [noteRow(`JSON: ${pointer} takes over for *${name} only`)] : []),
      ...builder.branchRows(tree),
      ...lost.flatMap((method) => builder.lostRow(method)),
    ],
  };
}

function defaultViewer({ localPackage }: Subject): Package | undefined {
  return localPackage?.origin === 'workspace' ? localPackage : undefined;
}

function nodeOf({ checker, subject }: TypeModel, type: Type): GraphNode {
  const id = type.kind === 'named' ? typeId(checker, type) : checker.serialOf(type);
  return { id: String(id), label: typeText(type, subject.localPackage) };
}

class RowBuilder {
  /** Names packages as the file that declares the type does. */
  private readonly qualifier: Package | Qualifier | undefined;
  /** The selectors of the hidden members, by the selector of the member that hides them. */
  private readonly hiddenBy: Map<string, string[]> = new Map();

  constructor(
    private readonly model: TypeModel,
    private readonly viewer: Package | undefined,
  ) {
    const { checker, subject, tree } = model;
    const spec = subject.symbol?.spec;
    this.qualifier = spec ? qualifierOf(checker.program, fileOf(spec)) : subject.localPackage;
    for (const entry of tree.all) {
      const [hider] = entry.status === 'shadowed' ? entry.contenders().candidates : [];
      if (hider) append(this.hiddenBy, selectionText(hider), selectionText(entry));
    }
  }

  branchRows(branch: MemberGroup): Row[] {
    return this.rowsOf(partsOf(this.model.checker, branch));
  }

  /** A method that the new type declares again is no loss. */
  lostRow(lost: LostMethod): Row[] {
    const { member, from, instead } = lost;
    if (!this.isUsable(member) || (instead.kind === 'found' && instead.selection.path.length === 0))
      return [];
    const replacement =
      instead.kind === 'found' ? [`${selectionText(instead.selection)} takes its place`] : [];
    return [
      {
        kind: 'method',
        label: member.name,
        detail: typeText(member.type(), this.qualifier),
        remarks: [`lost from ${typeText(from, this.qualifier)}`, ...replacement],
        isDimmed: true,
        place: placeOfMember(member),
        copies: { stableName: this.model.ownership(lost).stableName },
      },
    ];
  }

  /** The viewer may come from another build, where its package is another object. */
  private isUsable({ name, package: pkg }: Member): boolean {
    return isExported(name) || (pkg?.identity === this.viewer?.identity && pkg?.name === this.viewer?.name);
  }

  /** An unexported embedded field stays, since it may bring exported members. */
  private rowsOf(parts: readonly InterfaceElement[]): Row[] {
    const shown: Row[] = [];
    const folded: Row[] = [];
    for (const part of parts) {
      if ('group' in part) shown.push(this.groupRow(part));
      else (part.branch || this.isUsable(part.member) ? shown : folded).push(this.entryRow(part));
    }
    if (folded.length === 0) return shown;
    const label = `${folded.length} unexported member${folded.length > 1 ? 's' : ''}`;
    const notes = ['only the package that declares them can use them'];
    return [...shown, { kind: 'note', label, notes, isDimmed: true, isFolded: true, children: folded }];
  }

  private groupRow({ group, syntax, parts, isRepeated }: Group): Row {
    const { model } = this;
    const { kind } = underlying(model.checker, group);
    const { place, copies } = subjectRow(model.checker, subjectOf(group));
    return {
      kind: kind === 'unknown' ? 'warning' : 'interface',
      label: group.kind === 'unknown' ? textOf(syntax) : typeText(group, this.qualifier),
      remarks: isRepeated ? ['listed above'] : [],
      place,
      node: nodeOf(model, group),
      copies,
      children: this.rowsOf(parts),
    };
  }

  private entryRow(entry: MemberNode): Row {
    const { model } = this;
    const { member, branch } = entry;
    const facts = model.factsOf(entry);
    const { json, index, stableName } = facts;
    const type = memberTypeText(member, this.qualifier);
    const isPointer = branch && member.type().kind === 'pointer';
    const isInterface = branch && underlying(model.checker, branch.type).kind === 'interface';
    return {
      kind: branch ? (isInterface ? 'interface' : 'struct') : member.kind,
      label: member.name,
      detail: type === member.name ? undefined : type,
      remarks: [
        ...remarksOn(model.subject, facts, entry, this.hiddenBy.get(selectionText(entry))),
        ...(isPointer || isInterface ? ['can be nil'] : []),
        ...(branch?.unresolved ? ['incomplete'] : []),
        ...(branch?.sameAs
          ? [branch.sameAs.length > 0 ? `same as ${pathText(branch.sameAs)}` : 'the type itself']
          : []),
      ],
      data: dataOn(model.subject, facts),
      notes: notesOn(facts, selectionText(entry)),
      isDimmed: entry.status !== 'visible' && member.name !== '_',
      place: placeOfMember(member),
      node: branch && nodeOf(model, branch.type),
      copies: {
        selector: member.name === '_' ? undefined : selectionText(entry),
        stableName,
        index: index && `[]int{${index.join(', ')}}`,
        jsonPath: json?.jsonPath && jsonPathText(json.jsonPath),
      },
      children: branch && !branch.sameAs ? this.branchRows(branch) : [],
    };
  }
}

function placeOfMember(member: Member): Place | undefined {
  const identifier = identifierOf(member);
  return identifier && placeOf(identifier);
}

/** `$.metadata.name`, or `$["odd key"]`. */
function jsonPathText(keys: readonly string[]): string {
  return `$${keys.map((key) => (/^[A-Za-z_]\w*$/.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`)).join('')}`;
}
