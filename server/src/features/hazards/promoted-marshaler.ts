// A promoted marshaler takes over the outer struct, or two cancel out.

import { append } from '../../base/collections';
import type { Checker } from '../../semantics/checker';
import { rightSide, underlying } from '../../semantics/declared-types';
import { isInMethodSet, lookupMember, type Selection } from '../../semantics/lookup';
import { dereference, type Field, isExported } from '../../semantics/types';
import type { Finding, Rule } from '../diagnostics/rule';
import { pathText } from '../wording';
import { cancellationIn } from './cancelled-marshalers';
import { declarationsOf, type Located, lastStep, listText, membersText } from './phrases';
import { fieldsBeside, neighbourBehind, type Subject, visitStructs } from './subjects';
import {
  ENCODING_METHODS,
  ENCODINGS,
  encodedFields,
  type Format,
  takeoverOf,
  WAYS,
  type Way,
} from './uses/formats';
import { waysEncoded } from './uses/signs';

interface Takeover {
  readonly format: Format;
  readonly way: Way;
  readonly method: Selection;
  readonly lost: readonly Located[];
}

export const PROMOTED_MARSHALER: Rule = {
  code: 'promoted-marshaler',
  visit: visitStructs((subject, { checker, report }) => {
    if (!promotesMarshalers(checker, subject)) return;
    const all = takeovers(checker, subject).filter((each) => !isReportedWithin(checker, subject, each));
    const byPath = new Map<string, Takeover[]>();
    for (const each of all) append(byPath, pathText(each.method.path), each);
    for (const group of byPath.values()) report(takeoverFinding(subject, group));
    const cancellation = cancellationIn(checker, subject, all);
    if (cancellation) report(cancellation);
  }),
};

function promotesMarshalers(checker: Checker, { type }: Subject): boolean {
  return [...ENCODING_METHODS.keys()].some((name) => {
    const lookup = lookupMember(checker, type, name, undefined);
    return lookup.kind === 'ambiguous' || (lookup.kind === 'found' && lookup.selection.path.length > 0);
  });
}

function takeovers(checker: Checker, subject: Subject): Takeover[] {
  return ENCODINGS.flatMap((format) =>
    WAYS.flatMap((way): Takeover[] => {
      const { method } = takeoverOf(checker, subject.type, format, way);
      if (!method || method.path.length === 0 || isBypassedOverride(checker, subject, method)) return [];
      const lost = lostFields(checker, subject, method.path, format);
      const isProblem = lost.length > 0 && waysEncoded(checker, subject, format, [way]).length > 0;
      return isProblem ? [{ format, way, method, lost }] : [];
    }),
  );
}

function lostFields(checker: Checker, subject: Subject, path: readonly Field[], format: Format): Located[] {
  return fieldsBeside(checker, subject, path).flatMap(({ before, fields }) =>
    encodedFields(checker, fields, format)
      .flatMap((rest) => lastStep([...before, ...rest]))
      .filter(({ member }) => member.kind === 'field' && carriesData(checker, member, format)),
  );
}

function carriesData(checker: Checker, field: Field, format: Format): boolean {
  const type = dereference(field.type());
  const inner = underlying(checker, type);
  if (inner.kind === 'struct' && !inner.fields.some(({ name, embedded }) => embedded || isExported(name)))
    return takeoverOf(checker, type, format, 'pointer').method !== undefined;
  return field.name !== 'XMLName' && inner.kind !== 'signature' && inner.kind !== 'chan';
}

/** `type U T` that falls back from a method of `T` has a rule of its own. */
function isBypassedOverride(
  checker: Checker,
  { home, type, isDerived }: Subject,
  { member }: Selection,
): boolean {
  if (!isDerived || home.kind !== 'typeSpec' || type.kind !== 'named') return false;
  const lookup = lookupMember(checker, rightSide(checker, home, type.args), member.name, undefined);
  return lookup.kind === 'found' && lookup.selection.path.length === 0;
}

/** A wrapper that adds no field loses only what the type within loses, which is that type's affair. */
function isReportedWithin(
  checker: Checker,
  subject: Subject,
  { method, lost, format, way }: Takeover,
): boolean {
  const [first] = method.path;
  if (!first || lost.some(({ path }) => path[0]?.name !== first.name)) return false;
  const inner = neighbourBehind(checker, subject, first);
  return !inner || waysEncoded(checker, inner, format, [way]).length > 0;
}

function takeoverFinding({ type, name, span }: Subject, group: readonly Takeover[]): Finding {
  const has = (way: Way): boolean => group.some((each) => each.way === way);
  const methods = group.map(({ method }) => method);
  const lost = group.flatMap((each) => each.lost);
  const formats = listText([...new Set(group.map(({ format }) => format.name))]);
  const encodes = has('value') || has('pointer');
  const action = listText([...(encodes ? ['encoding'] : []), ...(has('decode') ? ['decoding'] : [])]);
  const needsPointer = group.some(({ way, method }) => way === 'pointer' && !isInMethodSet(type, method));
  const what = needsPointer && !has('value') ? `a pointer to ${name}` : name;
  return {
    span,
    message: `${formats} ${action} of ${what} runs only the promoted ${membersText(methods)}, and loses ${membersText(lost)}`,
    related: [...declarationsOf(methods, 'takes over'), ...declarationsOf(lost, 'is lost')],
  };
}
