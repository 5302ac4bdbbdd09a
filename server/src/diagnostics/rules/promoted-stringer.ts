// A promoted String or Format is all that fmt prints of the outer struct.

import type { Evidence } from '../../analysis/encoders/evidence';
import type { EncoderUse } from '../../analysis/encoders/uses/encoder-uses';
import { SLOG } from '../../analysis/encoders/uses/print-calls';
import { isInTest } from '../../analysis/in-test';
import { ownMethods } from '../../analysis/overrides/method-sets';
import type { DeclaredStruct } from '../../analysis/struct-types';
import { fieldsBeside } from '../../analysis/struct-types';
import type { Checker } from '../../semantics/checker';
import { FMT } from '../../semantics/encoding/libraries/methods-only';
import { takeoverOf } from '../../semantics/encoding/model';
import type { Selection } from '../../semantics/members/lookup';
import { isInMethodSet } from '../../semantics/members/lookup';
import { selectionText } from '../../semantics/members/member-text';
import type { Located } from '../../semantics/members/paths';
import { namedTypeId } from '../../semantics/symbol-id';
import { underlying } from '../../semantics/types/declared-types';
import type { Field } from '../../semantics/types/types';
import { dereference, isExported } from '../../semantics/types/types';
import { unembedCures, withCure, witnessLinks } from '../encoding/reporting';
import { visitEncodedStructs } from '../encoding/visitor';
import { declarationsOf, membersText } from '../messages';
import type { Finding, Rule, RuleExplanation } from '../rule';

const EXPLANATION: RuleExplanation = {
  example: `package main

import (
	"fmt"
	"time"
)

type Lap struct {
	time.Duration
	Runner string
}

func main() {
	fmt.Printf("%+v\\n", Lap{90 * time.Second, "Ida"})
}
`,
  problem: ['`fmt` calls the promoted `String`, even for `%+v`:'],
  output: `1m30s
`,
  findings: [
    'main.go:8:6: fmt prints Lap with the promoted Duration.String alone, and leaves out Runner; declare String on Lap, or give the embedded field a name (promoted-stringer)',
  ],
  details: [
    'It also reports a value that prints its insides, because the promoted `String` needs a pointer,',
    'and a promoted `LogValue`, which is all that `log/slog` logs.',
    '',
    '**Silent** unless the project prints the struct with `fmt`, `log`, `log/slog` or `testing`, directly or through',
    'helpers, by a verb that calls the method. Also silent where the struct is an `error` or declares the',
    'method itself, where its other fields are empty or only locks, functions and channels, and in tests.',
    'Of a struct with methods of its own, only the exported fields that have a name count.',
  ],
  cure: ['Declare `String` on the outer struct, or give the field a name.'],
};

export const PROMOTED_STRINGER: Rule = {
  code: 'promoted-stringer',
  severity: 'information',
  summary: 'A promoted `String` or `Format` method prints only the embedded value.',
  explanation: EXPLANATION,
  visit: visitEncodedStructs(async (evidence) => {
    const { checker } = evidence.context;
    const { type, syntax } = evidence.subject;
    if (isInTest(syntax)) return [];
    const method = [FMT, SLOG]
      .map((printer) => takeoverOf(checker, type, printer, 'pointer').method)
      .find((each) => each?.path.length && each.member.name !== 'MarshalText');
    // A struct that embeds an error is meant to read as that error.
    if (!method?.path.length || method.member.name === 'Error') return [];
    const hidesFields = hiddenFields(checker, evidence.subject, method.path).length > 0;
    if (!hidesFields && isInMethodSet(type, method)) return [];
    for (const use of await evidence.uses()) {
      const finding =
        use.encoder.format === FMT.format && !use.isApproximate && findingAt(evidence, use, method);
      if (finding) return [finding];
    }
    return [];
  }),
};

/** `onPointer` is the promoted method that prints a pointer to the struct. */
function findingAt(
  { context: { checker }, subject }: Evidence,
  use: EncoderUse,
  onPointer: Selection,
): Finding | undefined {
  const { name, span, type } = subject;
  const { method, unresolved } = takeoverOf(checker, type, use.encoder, use.direction);
  const printed = witnessLinks({ kind: 'use', use });
  const printer = use.encoder === SLOG ? 'slog' : 'fmt';
  if (method?.path.length === 0) return undefined;
  if (!method) {
    const isSoleField = subject.struct.fields.length === 1;
    if (unresolved || !isSoleField || !takeoverOf(checker, type, use.encoder, 'pointer').method)
      return undefined;
    const problem = `${printer} prints the insides of ${name}, as the promoted ${selectionText(onPointer)} needs a pointer`;
    return {
      span,
      message: withCure(problem, `print a pointer, or declare String on ${name}`),
      related: [...declarationsOf([onPointer], 'is not called'), ...printed],
    };
  }
  const hidden = method.member.name === 'Error' ? [] : hiddenFields(checker, subject, method.path);
  if (hidden.length === 0) return undefined;
  return {
    span,
    message: withCure(
      `${printer} prints ${name} with the promoted ${selectionText(method)} alone, and leaves out ${membersText(hidden)}`,
      `declare ${method.member.name} on ${name}, or give the embedded field a name`,
    ),
    related: [
      ...declarationsOf([method], 'takes over'),
      ...declarationsOf(hidden, 'is not printed'),
      ...printed,
    ],
    unembed: unembedCures([method.path], { format: FMT.format, methods: [method.member.name] }),
  };
}

function hiddenFields(checker: Checker, subject: DeclaredStruct, path: readonly Field[]): Located[] {
  // A type with behaviour prints as its name on purpose, and keeps its state and its other parts to itself.
  const isRecord = ownMethods(checker, subject.type).length === 0;
  const isShown = (field: Field, isOwn: boolean): boolean =>
    (isExported(field.name) && !field.embedded) || (isRecord && isOwn);
  return fieldsBeside(checker, subject, path).flatMap(({ before, fields }) =>
    fields
      .filter((field) => isShown(field, before.length === 0) && isWorthPrinting(checker, field))
      .map((member) => ({ path: before, member })),
  );
}

function isWorthPrinting(checker: Checker, field: Field): boolean {
  const type = dereference(field.type());
  const inner = underlying(checker, type);
  const isEmpty = inner.kind === 'struct' && inner.fields.length === 0;
  const isCode = inner.kind === 'signature' || inner.kind === 'chan';
  return field.name !== '_' && !isEmpty && !isCode && !namedTypeId(type)?.startsWith('sync.');
}
