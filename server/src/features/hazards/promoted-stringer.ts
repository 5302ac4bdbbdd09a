// A promoted String or Format is all that fmt prints of the outer struct.

import type { Checker } from '../../semantics/checker';
import { underlying } from '../../semantics/declared-types';
import { dereference, type Field } from '../../semantics/types';
import { fullName } from '../../semantics/well-known';
import type { Rule } from '../diagnostics/rule';
import { placeOf } from '../place';
import { selectionText } from '../wording';
import { declarationsOf, type Located, membersText } from './phrases';
import { fieldsBeside, type Subject, visitStructs } from './subjects';
import { FMT, takeoverOf } from './uses/formats';
import { usesOf } from './uses/search';
import { PRINTERS } from './uses/sinks';

export const PROMOTED_STRINGER: Rule = {
  code: 'promoted-stringer',
  visit: visitStructs((subject, { checker, report }) => {
    for (const way of ['value', 'pointer'] as const) {
      const { method } = takeoverOf(checker, subject.type, FMT, way);
      // A struct that embeds an error is meant to read as that error.
      if (!method || method.member.name === 'Error') continue;
      const hidden = hiddenFields(checker, subject, method.path);
      const use =
        hidden.length > 0 && usesOf(checker, subject.home, PRINTERS).find((each) => each.way === way);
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

function hiddenFields(checker: Checker, subject: Subject, path: readonly Field[]): Located[] {
  return fieldsBeside(checker, subject, path).flatMap(({ before, fields }) =>
    fields.filter((field) => isWorthPrinting(checker, field)).map((member) => ({ path: before, member })),
  );
}

function isWorthPrinting(checker: Checker, field: Field): boolean {
  const type = dereference(field.type());
  const inner = underlying(checker, type);
  const isEmpty = inner.kind === 'struct' && inner.fields.length === 0;
  return field.name !== '_' && !isEmpty && !fullName(type)?.startsWith('sync.');
}
