// What `embedsight type` prints.

import { type EmbedderNode, type EmbedderTree, stableNameOf } from '../../ide/type-view/embedder-tree';
import { FOLDED } from '../../ide/type-view/member-rows';
import type { TypeModel } from '../../ide/type-view/model/type-model';
import type { Row } from '../../ide/type-view/rows';
import { type Subject, subjectText } from '../../ide/type-view/subject';
import { selectionText } from '../../semantics/members/member-text';
import { qualifiedTypeName } from '../../semantics/symbol-id';
import { underlying } from '../../semantics/types/declared-types';
import { typeText } from '../../semantics/types/type-text';
import { unresolvedText } from '../../workspace/program';
import { locationOf, locationText } from '../output/locations';

/** What follows the names lines up, unless a few long ones would push it all far to the right. */
const WIDEST_COLUMN = 48;

export function rowsAsText(root: Row, showsPlaces: boolean): string {
  const lines: [string, string][] = [];
  const add = (row: Row, lead: string, indent: string): void => {
    const { kind, label, detail, remarks = [], data = [], place } = row;
    const children = row.isFolded ? [] : (row.children ?? []);
    const head =
      kind === 'method'
        ? label + (detail?.replace(/^func/, '') ?? '')
        : [label, detail].filter(Boolean).join(' ');
    const where = showsPlaces && place ? locationText(locationOf(place.file, place.start)) : '';
    lines.push([lead + head, [...remarks, data.join(', '), where].filter(Boolean).join('; ')]);
    for (const [at, child] of children.entries()) {
      const isLast = at === children.length - 1;
      add(child, indent + (isLast ? '└─ ' : '├─ '), indent + (isLast ? '   ' : '│  '));
    }
  };
  add({ ...root, detail: root.detail && `(${root.detail})` }, '', '');
  const width = lines.reduce(
    (most, [head, tail]) => (tail && head.length <= WIDEST_COLUMN ? Math.max(most, head.length) : most),
    0,
  );
  return lines
    .map(([head, tail]) => `${withInvisiblesEscaped(tail ? `${head.padEnd(width)}  ${tail}` : head)}\n`)
    .join('');
}

/** A tag or a path must not steer the terminal. */
function withInvisiblesEscaped(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}]/gu, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`);
}

export function membersAsJson(model: TypeModel): string {
  const { checker, subject, tree, layout, json } = model;
  const missing = [...model.unresolvedReasons.map(unresolvedText), ...(tree.isFolded ? [FOLDED] : [])];
  return jsonText({
    ...heading(subject, missing),
    kind: underlying(checker, subject.type).kind,
    goarch: checker.program.target.goarch,
    size: layout?.size,
    alignment: layout?.alignment,
    members: tree.all.map((entry) => model.factsOf(entry)),
    json: json.keys,
    marshalers: json.methods,
    lost: model.lost.map((lost) => ({
      name: lost.member.name,
      ...model.ownership(lost),
      from: typeText(lost.from, subject.localPackage),
      instead: lost.instead.kind === 'found' ? selectionText(lost.instead.selection) : undefined,
    })),
  });
}

export function embeddersAsJson(subject: Subject, { nodes, missing }: EmbedderTree): string {
  const embedders: object[] = [];
  const add = ({ embedder, depth, isRepeated, children }: EmbedderNode, parent: number | undefined): void => {
    const { name, kind, importPath, within, written, definedBy, place } = embedder;
    const own = embedders.length;
    embedders.push({
      name,
      kind,
      package: importPath,
      stableName: stableNameOf(embedder),
      within,
      depth,
      parent,
      embeds: written,
      definedBy,
      repeated: isRepeated || undefined,
      ...locationOf(place.file, place.start),
    });
    for (const child of children) add(child, own);
  };
  for (const node of nodes) add(node, undefined);
  return jsonText({ ...heading(subject, missing), embedders });
}

function heading(subject: Subject, missing: readonly string[]): object {
  const { symbol, localPackage } = subject;
  return {
    name: subjectText(subject, localPackage),
    package: localPackage?.importPath,
    stableName: symbol && qualifiedTypeName(symbol),
    complete: missing.length === 0,
    missing,
  };
}

/** One item of a list to a line, which keeps long paths short and lets `grep` find a member whole. */
function jsonText(answer: object): string {
  const valueText = (value: unknown): string =>
    Array.isArray(value) && value.length > 0
      ? `[\n${value.map((item) => `    ${JSON.stringify(item)}`).join(',\n')}\n  ]`
      : JSON.stringify(value);
  const lines = Object.entries(answer)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `  "${key}": ${valueText(value)}`);
  return `{\n${lines.join(',\n')}\n}\n`;
}
