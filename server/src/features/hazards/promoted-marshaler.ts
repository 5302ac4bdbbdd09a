// A promoted marshaler takes over the outer struct, or two cancel out.

import type { Checker } from '../../semantics/checker';
import { rightSide, underlying } from '../../semantics/declared-types';
import { lookupMember, type Selection } from '../../semantics/lookup';
import { dereference, type Field, isExported } from '../../semantics/types';
import { signatureKey } from '../../semantics/well-known';
import type { Finding, Rule } from '../diagnostics/rule';
import { pathText } from '../wording';
import { declarationsOf, type Located, lastStep, listText, membersText } from './phrases';
import { fieldsBeside, neighbourBehind, type Subject, visitStructs } from './subjects';
import {
  ENCODINGS,
  encodedFields,
  type Format,
  methodsFor,
  receiverFor,
  tagIn,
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
    const all = takeovers(checker, subject).filter((each) => !isReportedWithin(checker, subject, each));
    for (const path of new Set(all.map(({ method }) => pathText(method.path))))
      report(
        takeoverFinding(
          subject,
          all.filter(({ method }) => pathText(method.path) === path),
        ),
      );
    const cancelled = cancellations(checker, subject);
    if (cancelled.length > 0) report(cancellationFinding(subject, cancelled));
  }),
};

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

function takeoverFinding({ name, span }: Subject, group: readonly Takeover[]): Finding {
  const has = (way: Way): boolean => group.some((each) => each.way === way);
  const methods = group.map(({ method }) => method);
  const lost = group.flatMap((each) => each.lost);
  const formats = listText([...new Set(group.map(({ format }) => format.name))]);
  const encodes = has('value') || has('pointer');
  const action = listText([...(encodes ? ['encoding'] : []), ...(has('decode') ? ['decoding'] : [])]);
  const needsPointer = methods.every(({ member }) => member.kind === 'method' && member.pointerReceiver);
  const what = encodes && !has('value') && needsPointer ? `a pointer to ${name}` : name;
  return {
    span,
    message: `${formats} ${action} of ${what} runs only the promoted ${membersText(methods)}, and loses ${membersText(lost)}`,
    related: [...declarationsOf(methods, 'takes over'), ...declarationsOf(lost, 'is lost')],
  };
}

/** The methods that a format would call, were their name not ambiguous. */
function cancellations(checker: Checker, subject: Subject): Selection[] {
  return ENCODINGS.flatMap((format) =>
    WAYS.flatMap((way) => {
      const rivals = rivalMethods(checker, subject, format, way);
      return rivals.length > 0 && waysEncoded(checker, subject, format, [way]).length > 0 ? rivals : [];
    }),
  );
}

function rivalMethods(checker: Checker, subject: Subject, format: Format, way: Way): Selection[] {
  for (const [name, signature] of methodsFor(format, way)) {
    const lookup = lookupMember(checker, receiverFor(subject.type, way), name, undefined);
    if (lookup.kind !== 'ambiguous') continue;
    const { method, gap } = takeoverOf(checker, subject.type, format, way);
    const rivals = lookup.candidates.filter(({ member }) => signature.test(signatureKey(member)));
    const [first, second] = rivals;
    // Where another method runs, that one decides what is written.
    if (gap || method || !first?.path[0] || !second) continue;
    if (rivals.every(({ path }) => path.some((field) => isEncodedApart(field, format)))) continue;
    const isInherited = rivals.every(({ path }) => path[0]?.name === first.path[0]?.name);
    const inner = isInherited ? neighbourBehind(checker, subject, first.path[0]) : undefined;
    return inner && waysEncoded(checker, inner, format, [way]).length > 0 ? [] : rivals;
  }
  return [];
}

/** A field that is left out, or written under a name of its own, does not depend on promotion. */
function isEncodedApart(field: Field, format: Format): boolean {
  return !format.inlines?.(field) || tagIn(format, field) === '-';
}

function cancellationFinding({ name, span }: Subject, rivals: readonly Selection[]): Finding {
  const count = new Set(rivals.map(({ path, member }) => `${pathText(path)}.${member.name}`)).size;
  return {
    span,
    message: `${membersText(rivals)} cancel out in ${name}, so ${count === 2 ? 'neither' : 'none of them'} runs and its fields are handled one by one`,
    related: declarationsOf(rivals, 'does not run'),
  };
}
