// Two promoted marshalers of one name are ambiguous, and so the outer struct has neither.

import type { Checker } from '../../semantics/checker';
import { isInMethodSet, lookupMember, type Selection } from '../../semantics/lookup';
import type { Field } from '../../semantics/types';
import { signatureKey } from '../../semantics/well-known';
import type { Finding } from '../diagnostics/rule';
import { selectionText } from '../wording';
import { declarationsOf, membersText } from './phrases';
import { neighbourBehind, type Subject } from './subjects';
import {
  type Format,
  JSON_FORMAT,
  methodsFor,
  receiverFor,
  tagIn,
  takeoverOf,
  WAYS,
  type Way,
  XML,
} from './uses/formats';
import { waysEncoded } from './uses/signs';

/** The other formats hand each embedded field to its own marshaler. */
const FLATTENING_FORMATS: readonly Format[] = [JSON_FORMAT, XML];

/** Where a third method takes over and loses fields, that is what matters, and has been reported. */
export function cancellationIn(
  checker: Checker,
  subject: Subject,
  takeovers: readonly { format: Format; way: Way }[],
): Finding | undefined {
  const rivals = FLATTENING_FORMATS.flatMap((format) =>
    WAYS.flatMap((way) => {
      if (takeovers.some((each) => each.format === format && each.way === way)) return [];
      const found = rivalMethods(checker, subject, format, way);
      const isEncoded = (each: Subject): boolean => waysEncoded(checker, each, format, [way]).length > 0;
      const [first] = found[0]?.path ?? [];
      if (!first || !isEncoded(subject)) return [];
      const inner = found.every(({ path }) => path[0] === first) && neighbourBehind(checker, subject, first);
      return inner && isEncoded(inner) ? [] : found;
    }),
  );
  if (rivals.length === 0) return undefined;
  const none = new Set(rivals.map(selectionText)).size === 2 ? 'neither' : 'none of them';
  return {
    span: subject.span,
    message: `${membersText(rivals)} cancel out in ${subject.name}, where the name is ambiguous, so ${none} runs`,
    related: declarationsOf(rivals, 'does not run'),
  };
}

/** The methods of which a format would call one, were it alone. */
function rivalMethods(checker: Checker, { type }: Subject, format: Format, way: Way): Selection[] {
  const receiver = receiverFor(type, way);
  // A field that is left out, or written under a name of its own, does not depend on promotion.
  const isFlattened = (field: Field): boolean =>
    format.inlines?.(field) === true && tagIn(format, field) !== '-';
  const { method, gap } = takeoverOf(checker, type, format, way);
  if (gap || method?.path.length === 0) return [];
  for (const [name, signature] of methodsFor(format, way)) {
    if (name === method?.member.name) break;
    const lookup = lookupMember(checker, receiver, name, undefined);
    const rivals = (lookup.kind === 'ambiguous' ? lookup.candidates : []).filter(
      ({ member, path }) => signature.test(signatureKey(member)) && path.every(isFlattened),
    );
    if (rivals.length > 1 && rivals.some((rival) => isInMethodSet(receiver, rival))) return rivals;
  }
  return [];
}
