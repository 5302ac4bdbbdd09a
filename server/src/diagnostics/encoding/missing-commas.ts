// A tag whose option for flattening lacks its comma, and so names a key.

import type { Evidence } from '../../analysis/encoders/evidence';
import { isInTest } from '../../analysis/in-test';
import { ENCODERS } from '../../semantics/encoding/libraries/encoders';
import { JSON_V1 } from '../../semantics/encoding/libraries/json';
import { underlying } from '../../semantics/types/declared-types';
import { tagOf } from '../../semantics/types/identity';
import type { Field } from '../../semantics/types/types';
import { dereference } from '../../semantics/types/types';
import { placeOf } from '../../syntax/place';
import type { Finding } from '../rule';
import { tagFix, withCure } from './reporting';

export function missingCommaFindings({ context, subject, isAtUse }: Evidence, field: Field): Finding[] {
  const { checker } = context;
  const written = field.declaration.tag;
  if (!written || isAtUse || isInTest(subject.syntax)) return [];
  if (underlying(checker, dereference(field.type())).kind !== 'struct') return [];
  for (const encoder of ENCODERS) {
    // JSON flattens without an option, and Kubernetes has made `inline` the custom.
    const option = encoder === JSON_V1 ? 'inline' : encoder.inlineOption;
    // A type called `Inline` is nested under its own name.
    if (!option || field.name.toLowerCase() === option) continue;
    if (encoder.readTag(field, checker.program).name !== option) continue;
    const cure = `${encoder.tag}:",${option}"`;
    const tag = tagOf(field)?.replace(`${encoder.tag}:"${option}`, `${encoder.tag}:",${option}`);
    const problem = `${encoder.format} nests the embedded ${field.name} under the key "${option}" in ${subject.name}, as the tag lacks a comma`;
    return [
      {
        span: placeOf(field.identifier),
        message: withCure(problem, `tag it ${cure}`),
        related: [{ place: placeOf(written), message: 'this names a key' }],
        fixes: () => tagFix(context, field, `Change the tag to ${cure}`, tag),
      },
    ];
  }
  return [];
}
