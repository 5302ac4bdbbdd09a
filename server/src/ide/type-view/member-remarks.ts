// What a member's row says beside its name, and in its tooltip.

import type { MemberNode } from './model/member-tree';
import type { MemberFacts } from './model/type-model';
import type { Subject } from './subject';

const LISTED_RIVALS = 3;

/** `hidden` has the selectors of the members that this one hides. */
export function remarksOn(
  subject: Subject,
  facts: MemberFacts,
  { branch, path, contenders }: MemberNode,
  hidden: readonly string[] | undefined,
): string[] {
  const { shadowedBy, ambiguousWith, json, owners, name, status, moreRivals } = facts;
  const list = (selectors: readonly string[], hasMore = false): string =>
    selectors.slice(0, LISTED_RIVALS).join(', ') +
    (selectors.length > LISTED_RIVALS || hasMore ? ', and more' : '');
  // The selector of the type's own member does not say whose it is.
  const withHolder = (selector: string): string => {
    const holder = contenders().candidates[0]?.holder;
    if (selector.includes('.')) return selector;
    // `metav1.Time` embeds `time.Time`, so there `Time.IsZero` is the hidden one.
    const isClear = holder?.kind === 'named' && holder.symbol.name !== path[0]?.name;
    return isClear ? `${holder.symbol.name}.${selector}` : `the type's own ${selector}`;
  };
  if (name === '_') return [];
  return [
    shadowedBy && `hidden by ${list(shadowedBy.map(withHolder), moreRivals)}`,
    ambiguousWith && `ambiguous with ${list(ambiguousWith, moreRivals)}`,
    hidden && `hides ${list(hidden)}`,
    facts.uncertain && status === 'visible' && 'may be hidden',
    path.length > 0 && pointerOnlyText(subject, facts),
    owners && `owners ${owners.join(', ')}`,
    json?.dropped && `dropped from JSON: ${json.reason}`,
    facts.deprecated && 'deprecated',
    facts.exposesLock && (branch || path.length === 0) && 'exports the lock',
    facts.exportedVia && `exported via ${facts.exportedVia}`,
  ].filter((remark) => typeof remark === 'string');
}

function pointerOnlyText({ symbol }: Subject, { pointerOnly, status }: MemberFacts): string | undefined {
  return pointerOnly && status === 'visible' ? `*${symbol?.name ?? 'T'} only` : undefined;
}

export function dataOn(subject: Subject, facts: MemberFacts): string[] {
  const { index, offset, size, json, depth } = facts;
  return [
    // Most types take a pointer in all their own methods, which would fill the side bar.
    depth === 0 && pointerOnlyText(subject, facts),
    index && `index [${index.join(' ')}]`,
    offset !== undefined && `offset ${offset}`,
    size !== undefined && `size ${size}`,
    json?.jsonPath && `JSON ${json.jsonPath.map((key) => JSON.stringify(key)).join('.')}`,
  ].filter((datum) => typeof datum === 'string');
}

export function notesOn(facts: MemberFacts, selector: string): string[] {
  const { kind, depth, owner, nilHops, json, tag, status } = facts;
  const consequence = kind === 'field' ? ', and FieldByIndex then panics' : '';
  return [
    `${kind} ${selector} at depth ${depth}${owner && `, owner ${owner}`}`,
    facts.stableName,
    nilHops && `${nilHops.join(' and ')} can be nil${consequence}`,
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
