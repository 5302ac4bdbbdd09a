// A promoted String or Format is all that fmt prints of the outer struct.

import { usesOf } from '../../analysis/encoders/search';
import { PRINTERS } from '../../analysis/encoders/sinks';
import { type DeclaredStruct, fieldsBeside } from '../../analysis/struct-types';
import type { Checker } from '../../semantics/checker';
import { FMT, takeoverOf } from '../../semantics/encoding/formats';
import { selectionText } from '../../semantics/members/member-text';
import type { Located } from '../../semantics/members/paths';
import { namedTypeId } from '../../semantics/symbol-id';
import { underlying } from '../../semantics/types/declared-types';
import { dereference, type Field } from '../../semantics/types/types';
import { placeOf } from '../../syntax/place';
import { declarationsOf, membersText } from '../messages';
import type { Rule, RuleExplanation } from '../rule';
import { visitStructs } from '../struct-visitor';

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
    'main.go:8:6: fmt prints Lap with the promoted Duration.String alone, and leaves out Runner (promoted-stringer)',
  ],
  details: [
    "**Silent** unless the struct's package prints it with `fmt`, `log` or `testing`, by a verb that",
    'calls the method. Also silent where the struct is an `error` or declares the method itself, and',
    'where its other fields are empty or only locks.',
  ],
  cure: ['Declare `String` on the outer struct, or give the field a name.'],
};

export const PROMOTED_STRINGER: Rule = {
  code: 'promoted-stringer',
  severity: 'information',
  summary: 'A promoted `String` or `Format` method prints only the embedded value.',
  explanation: EXPLANATION,
  visit: visitStructs((subject, { checker, report }) => {
    for (const direction of ['value', 'pointer'] as const) {
      const { method } = takeoverOf(checker, subject.type, FMT, direction);
      // A struct that embeds an error is meant to read as that error.
      if (!method || method.member.name === 'Error') continue;
      const hidden = hiddenFields(checker, subject, method.path);
      const use =
        hidden.length > 0 &&
        usesOf(checker, subject.syntax, PRINTERS).find((each) => each.direction === direction);
      if (!use) continue;
      report({
        span: subject.span,
        message: `fmt prints ${subject.name} with the promoted ${selectionText(method)} alone, and leaves out ${membersText(hidden)}`,
        related: [
          ...declarationsOf([method], 'takes over'),
          ...declarationsOf(hidden, 'is not printed'),
          { place: placeOf(use.operand), message: 'it is printed here' },
        ],
      });
      return;
    }
  }),
};

function hiddenFields(checker: Checker, subject: DeclaredStruct, path: readonly Field[]): Located[] {
  return fieldsBeside(checker, subject, path).flatMap(({ before, fields }) =>
    fields.filter((field) => isWorthPrinting(checker, field)).map((member) => ({ path: before, member })),
  );
}

function isWorthPrinting(checker: Checker, field: Field): boolean {
  const type = dereference(field.type());
  const inner = underlying(checker, type);
  const isEmpty = inner.kind === 'struct' && inner.fields.length === 0;
  return field.name !== '_' && !isEmpty && !namedTypeId(type)?.startsWith('sync.');
}
