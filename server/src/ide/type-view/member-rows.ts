// A type's model as rows.

import type { Checker } from '../../semantics/checker';
import { pathText, selectionText } from '../../semantics/members/member-text';
import { identifierOf } from '../../semantics/members/owners';
import { qualifiedTypeName } from '../../semantics/symbol-id';
import { underlying } from '../../semantics/types/declared-types';
import { typeId } from '../../semantics/types/identity';
import { typeText } from '../../semantics/types/type-text';
import type { Member, Type } from '../../semantics/types/types';
import { type Place, placeOf } from '../../syntax/place';
import { textOf } from '../../syntax/walk';
import { unresolvedText } from '../../workspace/program';
import { type Group, type InterfaceElement, partsOf } from './model/interface-tree';
import type { LostMethod } from './model/lost-methods';
import type { MemberGroup, MemberNode } from './model/member-tree';
import type { MemberFacts, TypeModel } from './model/type-model';
import { type GraphNode, type Row, warningRow } from './rows';
import { type Subject, subjectOf, subjectText } from './subject';

const LISTED_RIVALS = 3;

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

export function memberRows(model: TypeModel): Row {
  const { checker, subject, tree, layout, lost, unresolvedReasons } = model;
  const { kind } = underlying(checker, subject.type);
  const { value, pointer } = model.json.methods;
  const name = subject.symbol?.name ?? 'T';
  return {
    ...subjectRow(checker, subject),
    node: nodeOf(model, tree.type),
    data: layout && kind !== 'interface' ? [`size ${layout.size} on ${checker.program.target.goarch}`] : [],
    children: [
      ...unresolvedReasons.map((unresolved) => warningRow(`incomplete: ${unresolvedText(unresolved)}`)),
      ...(tree.isFolded ? [warningRow(FOLDED)] : []),
      ...(model.json.obstacle && kind === 'struct' ? [noteRow(`JSON: ${model.json.obstacle}`)] : []),
      ...(pointer && pointer !== value ? [noteRow(`JSON: ${pointer} takes over for *${name} only`)] : []),
      ...branchRows(model, tree),
      ...lost.flatMap((method) => lostRow(model, method)),
    ],
  };
}

function nodeOf({ checker, subject }: TypeModel, type: Type): GraphNode {
  const id = type.kind === 'named' ? typeId(checker, type) : checker.serialOf(type);
  return { id: String(id), label: typeText(type, subject.localPackage) };
}

function noteRow(label: string): Row {
  return { kind: 'note', label };
}

function branchRows(model: TypeModel, branch: MemberGroup): Row[] {
  return partsOf(model.checker, branch).map((part) => partRow(model, part));
}

function partRow(model: TypeModel, part: InterfaceElement): Row {
  return 'group' in part ? groupRow(model, part) : entryRow(model, part);
}

function groupRow(model: TypeModel, { group, syntax, parts, isRepeated }: Group): Row {
  const { kind } = underlying(model.checker, group);
  const { place, copies } = subjectRow(model.checker, subjectOf(group));
  return {
    kind: kind === 'unknown' ? 'warning' : 'interface',
    label: group.kind === 'unknown' ? textOf(syntax) : typeText(group, model.subject.localPackage),
    remarks: isRepeated ? ['listed above'] : [],
    place,
    node: nodeOf(model, group),
    copies,
    children: parts.map((part) => partRow(model, part)),
  };
}

function entryRow(model: TypeModel, entry: MemberNode): Row {
  const { member, branch } = entry;
  const facts = model.factsOf(entry);
  const { json, index, stableName, type } = facts;
  const isPointer = branch && member.type().kind === 'pointer';
  const isInterface = branch && isInterfaceType(model, branch.type);
  return {
    kind: branch ? (isInterface ? 'interface' : 'struct') : member.kind,
    label: member.name,
    detail: type === member.name ? undefined : type,
    remarks: [
      ...remarksOn(model, facts, entry),
      ...(isPointer || isInterface ? ['can be nil'] : []),
      ...(branch?.unresolved ? ['incomplete'] : []),
      ...(branch?.sameAs
        ? [branch.sameAs.length > 0 ? `same as ${pathText(branch.sameAs)}` : 'the type itself']
        : []),
    ],
    data: dataOn(facts),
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
    children: branch && !branch.sameAs ? branchRows(model, branch) : [],
  };
}

function isInterfaceType({ checker }: TypeModel, type: Type): boolean {
  return underlying(checker, type).kind === 'interface';
}

function remarksOn({ subject }: TypeModel, facts: MemberFacts, { branch, path }: MemberNode): string[] {
  const { shadowedBy, ambiguousWith, json, owners, name, status } = facts;
  const rivals = (list: readonly string[]): string =>
    list.slice(0, LISTED_RIVALS).join(', ') +
    (list.length > LISTED_RIVALS || facts.moreRivals ? ', and more' : '');
  if (name === '_') return [];
  return [
    shadowedBy && `shadowed by ${rivals(shadowedBy)}`,
    ambiguousWith && `ambiguous with ${rivals(ambiguousWith)}`,
    facts.uncertain && status === 'visible' && 'may be hidden',
    facts.pointerOnly && status === 'visible' && `*${subject.symbol?.name ?? 'T'} only`,
    owners && `owners ${owners.join(', ')}`,
    json?.dropped && `dropped from JSON: ${json.reason}`,
    facts.deprecated && 'deprecated',
    facts.exposesLock && (branch || path.length === 0) && 'exports the lock',
    facts.exportedVia && `exported via ${facts.exportedVia}`,
  ].filter((remark) => typeof remark === 'string');
}

function dataOn({ index, offset, size, json }: MemberFacts): string[] {
  return [
    index && `index [${index.join(' ')}]`,
    offset !== undefined && `offset ${offset}`,
    size !== undefined && `size ${size}`,
    json?.jsonPath && `JSON ${json.jsonPath.map((key) => JSON.stringify(key)).join('.')}`,
  ].filter((datum) => typeof datum === 'string');
}

function notesOn(facts: MemberFacts, selector: string): string[] {
  const { kind, depth, owner, nilHops, json, tag, status } = facts;
  const hopsMean = kind === 'field' ? ', and FieldByIndex then panics' : '';
  return [
    `${kind} ${selector} at depth ${depth}${owner && `, owner ${owner}`}`,
    facts.stableName,
    nilHops && `${nilHops.join(' and ')} can be nil${hopsMean}`,
    json && !json.jsonPath && !json.dropped && `no JSON key: ${json.reason}`,
    tag && `tag ${tag}`,
    kind === 'field' &&
      status === 'visible' &&
      !facts.inVisibleFields &&
      'reflect.VisibleFields leaves it out',
    status !== 'visible' && facts.inVisibleFields && 'reflect.VisibleFields still lists it',
    facts.exposesLock && 'other packages can use this lock',
    facts.deprecated,
  ].filter((note) => typeof note === 'string');
}

/** A method that the new type declares again is no loss. */
function lostRow(model: TypeModel, lost: LostMethod): Row[] {
  const { member, from, instead } = lost;
  const { localPackage } = model.subject;
  if (instead.kind === 'found' && instead.selection.path.length === 0) return [];
  const replacement = instead.kind === 'found' ? [`${selectionText(instead.selection)} takes its place`] : [];
  return [
    {
      kind: 'method',
      label: member.name,
      detail: typeText(member.type(), localPackage),
      remarks: [`lost from ${typeText(from, localPackage)}`, ...replacement],
      isDimmed: true,
      place: placeOfMember(member),
      copies: { stableName: model.ownership(lost).stableName },
    },
  ];
}

function placeOfMember(member: Member): Place | undefined {
  const identifier = identifierOf(member);
  return identifier && placeOf(identifier);
}

/** `$.metadata.name`, or `$["odd key"]`. */
function jsonPathText(keys: readonly string[]): string {
  return `$${keys.map((key) => (/^[A-Za-z_]\w*$/.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`)).join('')}`;
}
