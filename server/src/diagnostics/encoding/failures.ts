// The findings for a struct on which a library returns an error or panics.

import type { Evidence, Witness } from '../../analysis/encoders/evidence';
import { append } from '../../base/collections';
import { culpritsOf } from '../../semantics/encoding/descriptions';
import type { EncodedField, Failure } from '../../semantics/encoding/encoded-field';
import { locate, pathTo } from '../../semantics/encoding/encoded-field';
import type { Direction, Encoder } from '../../semantics/encoding/encoder';
import { encoderName } from '../../semantics/encoding/encoder';
import type { FieldPlan } from '../../semantics/encoding/fields';
import type { TypeFailure } from '../../semantics/encoding/model';
import { isCertain } from '../../semantics/encoding/model';
import type { Field } from '../../semantics/types/types';
import { declarationsOf, listText } from '../messages';
import type { Finding } from '../rule';
import { actionText, namingFix, withCure, witnessLinks } from './reporting';

/** Whether embedding has a part in it: the field at fault is embedded, or is promoted. */
export function involvesEmbedding({ fields }: Failure): boolean {
  return fields.some((each) => [...pathTo(each), each.field].some(({ embedded }) => embedded));
}

/** Whether it is a value that cannot be written, and the struct reaches it without an optional field. */
export function isUnwritableValue(failure: TypeFailure, plan: FieldPlan, encoder: Encoder): boolean {
  const [holder] = failure.fields;
  if (
    !holder ||
    plan.failures.some(({ fields, cause }) => fields === failure.fields && cause === failure.cause)
  )
    return false;
  const isOptional = encoder.zeroOptions?.some((option) => holder.tag.options.has(option));
  return !isOptional && involvesEmbedding(failure) && (failure.within.length === 0 || isCertain(failure));
}

export function failureFinding(
  evidence: Evidence,
  encoder: Encoder,
  failure: TypeFailure,
  directions: readonly Direction[],
  witness: Witness | undefined,
): Finding {
  const { name, span } = evidence.subject;
  const { effect, cause, onlyWhile, fields } = failure;
  const outcome = effect === 'panic' ? 'panics' : 'fails';
  const problem = `${actionText(directions)} ${name} ${outcome} at ${listText(culpritsOf(failure))}${onlyWhile === 'nil' ? ' while it is nil' : ''}, as ${encoderName(encoder)} ${cause}`;
  const [first] = fields;
  const outermost = first && (pathTo(first)[0] ?? first.field);
  const cure =
    failure.cure ??
    (encoder.tag && outermost
      ? `leave ${outermost.name} out with ${encoder.tag}:"-"`
      : 'give the embedded field an unexported name');
  return {
    span,
    message: withCure(problem, cure),
    related: [...declarationsOf(fields.map(locate), 'is at fault'), ...witnessLinks(witness)],
    fixes: () => (outermost && !failure.cure ? namingFix(evidence.context, outermost, encoder, '-') : []),
    lacksWitness: !witness,
  };
}

/** The embedded field within which all of these fields lie, if there is one. */
export function commonEmbedding(fields: readonly EncodedField[]): Field | undefined {
  const [first, ...others] = fields.map((each) => pathTo(each)[0]);
  return others.every((each) => each === first) ? first : undefined;
}

/** Groups the contests for keys by the outermost fields that bring their rivals. */
export function groupedByOrigin(
  contests: readonly (readonly EncodedField[])[],
): (readonly EncodedField[])[][] {
  const groups = new Map<string, (readonly EncodedField[])[]>();
  for (const among of contests)
    append(groups, among.map((each) => (pathTo(each)[0] ?? each.field).name).join(), among);
  return [...groups.values()];
}
