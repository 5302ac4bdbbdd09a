// A promoted marshaler takes over the outer struct, or two cancel out.

import { directionsEncoded } from '../../analysis/encoders/evidence';
import { type DeclaredStruct, fieldsBeside, neighbourBehind } from '../../analysis/struct-types';
import { append } from '../../base/collections';
import type { Checker } from '../../semantics/checker';
import {
  DIRECTIONS,
  type Direction,
  ENCODING_METHODS,
  ENCODINGS,
  encodedFields,
  type Format,
  JSON_FORMAT,
  methodsFor,
  receiverFor,
  tagIn,
  takeoverOf,
  XML,
} from '../../semantics/encoding/formats';
import { isInMethodSet, lookupMember, type Selection } from '../../semantics/members/lookup';
import { pathText, selectionText } from '../../semantics/members/member-text';
import type { Located } from '../../semantics/members/paths';
import { lastStep } from '../../semantics/members/paths';
import { signatureKey } from '../../semantics/members/well-known';
import { rightSide, underlying } from '../../semantics/types/declared-types';
import { dereference, type Field, isExported } from '../../semantics/types/types';
import { declarationsOf, listText, membersText } from '../messages';
import type { Finding, Rule, RuleExplanation } from '../rule';
import { visitStructs } from '../struct-visitor';

interface LossyTakeover {
  readonly format: Format;
  readonly direction: Direction;
  readonly method: Selection;
  readonly lost: readonly Located[];
}

const EXPLANATION: RuleExplanation = {
  example: `package main

import (
	"encoding/json"
	"fmt"
	"time"
)

type Booking struct {
	time.Time \`json:"start"\`
	Room      string \`json:"room"\`
}

func main() {
	data, _ := json.Marshal(Booking{Room: "attic"})
	fmt.Println(string(data))
}
`,
  problem: [
    '`Booking` has the `MarshalJSON` of `time.Time`, whatever the tag says, so Go prints only the time:',
  ],
  output: `"0001-01-01T00:00:00Z"
`,
  findings: [
    'main.go:9:6: JSON encoding and decoding of Booking runs only the promoted Time.MarshalJSON and Time.UnmarshalJSON, and loses Room (promoted-marshaler)',
  ],
  details: [
    'The rule knows the marshal and unmarshal methods for JSON, text, XML, YAML, gob and binary, each',
    'by its exact signature. It also reports two that cancel out: where two embedded fields bring',
    '`UnmarshalJSON` at one depth, the name is ambiguous, and the decoder fills the fields of both',
    'without running either.',
    '',
    '**Silent** on a wrapper with no other field to lose; where the struct declares the method itself;',
    'on the local `type plain T` within a marshaler; and on a pointer method where the struct is only',
    'encoded by value.',
  ],
  cure: ['Give the field a name (`Start time.Time`), or declare the methods on the outer struct.'],
};

export const PROMOTED_MARSHALER: Rule = {
  code: 'promoted-marshaler',
  severity: 'warning',
  summary: 'A promoted marshaler takes over, and the outer fields are not encoded.',
  explanation: EXPLANATION,
  visit: visitStructs((subject, { checker, report }) => {
    if (!promotesMarshalers(checker, subject)) return;
    const all = takeovers(checker, subject).filter((each) => !isReportedWithin(checker, subject, each));
    const byPath = new Map<string, LossyTakeover[]>();
    for (const each of all) append(byPath, pathText(each.method.path), each);
    for (const group of byPath.values()) report(takeoverFinding(subject, group));
    const cancellation = cancellationIn(checker, subject, all);
    if (cancellation) report(cancellation);
  }),
};

function promotesMarshalers(checker: Checker, { type }: DeclaredStruct): boolean {
  return [...ENCODING_METHODS.keys()].some((name) => {
    const lookup = lookupMember(checker, type, name, undefined);
    return lookup.kind === 'ambiguous' || (lookup.kind === 'found' && lookup.selection.path.length > 0);
  });
}

function takeovers(checker: Checker, subject: DeclaredStruct): LossyTakeover[] {
  return ENCODINGS.flatMap((format) =>
    DIRECTIONS.flatMap((direction): LossyTakeover[] => {
      const { method } = takeoverOf(checker, subject.type, format, direction);
      if (!method || method.path.length === 0 || isBypassedOverride(checker, subject, method)) return [];
      const lost = lostFields(checker, subject, method.path, format);
      const isProblem =
        lost.length > 0 && directionsEncoded(checker, subject, format, [direction]).length > 0;
      return isProblem ? [{ format, direction, method, lost }] : [];
    }),
  );
}

function lostFields(
  checker: Checker,
  subject: DeclaredStruct,
  path: readonly Field[],
  format: Format,
): Located[] {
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
  { syntax, type, isDerived }: DeclaredStruct,
  { member }: Selection,
): boolean {
  if (!isDerived || syntax.kind !== 'typeSpec' || type.kind !== 'named') return false;
  const lookup = lookupMember(checker, rightSide(checker, syntax, type.args), member.name, undefined);
  return lookup.kind === 'found' && lookup.selection.path.length === 0;
}

/** A wrapper that adds no field loses only what the type within loses, which is that type's affair. */
function isReportedWithin(
  checker: Checker,
  subject: DeclaredStruct,
  { method, lost, format, direction }: LossyTakeover,
): boolean {
  const [first] = method.path;
  if (!first || lost.some(({ path }) => path[0]?.name !== first.name)) return false;
  const inner = neighbourBehind(checker, subject, first);
  return !inner || directionsEncoded(checker, inner, format, [direction]).length > 0;
}

function takeoverFinding({ type, name, span }: DeclaredStruct, group: readonly LossyTakeover[]): Finding {
  const has = (direction: Direction): boolean => group.some((each) => each.direction === direction);
  const methods = group.map(({ method }) => method);
  const lost = group.flatMap((each) => each.lost);
  const formats = listText([...new Set(group.map(({ format }) => format.name))]);
  const encodes = has('value') || has('pointer');
  const action = listText([...(encodes ? ['encoding'] : []), ...(has('decode') ? ['decoding'] : [])]);
  const needsPointer = group.some(
    ({ direction, method }) => direction === 'pointer' && !isInMethodSet(type, method),
  );
  const what = needsPointer && !has('value') ? `a pointer to ${name}` : name;
  return {
    span,
    message: `${formats} ${action} of ${what} runs only the promoted ${membersText(methods)}, and loses ${membersText(lost)}`,
    related: [...declarationsOf(methods, 'takes over'), ...declarationsOf(lost, 'is lost')],
  };
}

// Two promoted marshalers of one name are ambiguous, and so the outer struct has neither.

/** The other formats hand each embedded field to its own marshaler. */
const FLATTENING_FORMATS: readonly Format[] = [JSON_FORMAT, XML];

/** Where a third method takes over and loses fields, that is what matters, and has been reported. */
function cancellationIn(
  checker: Checker,
  subject: DeclaredStruct,
  takeovers: readonly { format: Format; direction: Direction }[],
): Finding | undefined {
  const rivals = FLATTENING_FORMATS.flatMap((format) =>
    DIRECTIONS.flatMap((direction) => {
      if (takeovers.some((each) => each.format === format && each.direction === direction)) return [];
      const found = rivalMethods(checker, subject, format, direction);
      const isEncoded = (each: DeclaredStruct): boolean =>
        directionsEncoded(checker, each, format, [direction]).length > 0;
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
function rivalMethods(
  checker: Checker,
  { type }: DeclaredStruct,
  format: Format,
  direction: Direction,
): Selection[] {
  const receiver = receiverFor(type, direction);
  // A field that is left out, or written under a name of its own, does not depend on promotion.
  const isFlattened = (field: Field): boolean =>
    format.inlines?.(field) === true && tagIn(format, field) !== '-';
  const { method, unresolved } = takeoverOf(checker, type, format, direction);
  if (unresolved || method?.path.length === 0) return [];
  for (const [name, signature] of methodsFor(format, direction)) {
    if (name === method?.member.name) break;
    const lookup = lookupMember(checker, receiver, name, undefined);
    const rivals = (lookup.kind === 'ambiguous' ? lookup.candidates : []).filter(
      ({ member, path }) => signature.test(signatureKey(member)) && path.every(isFlattened),
    );
    if (rivals.length > 1 && rivals.some((rival) => isInMethodSet(receiver, rival))) return rivals;
  }
  return [];
}
