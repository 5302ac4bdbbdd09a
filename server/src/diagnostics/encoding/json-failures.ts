// Embedding that brings into JSON what does not belong there, or that encoding/json/v2 rejects.

import type { Evidence } from '../../analysis/encoders/evidence';
import { importedEncoders, isTaggedFor } from '../../analysis/encoders/tag-evidence';
import type { EncoderUse } from '../../analysis/encoders/uses/encoder-uses';
import type { DeclaredStruct } from '../../analysis/struct-types';
import type { EncodedField } from '../../semantics/encoding/encoded-field';
import { isWithin, locate } from '../../semantics/encoding/encoded-field';
import type { Direction, Encoder } from '../../semantics/encoding/encoder';
import { DIRECTIONS, directionsOf } from '../../semantics/encoding/encoder';
import { fieldPlan } from '../../semantics/encoding/fields';
import { ENCODERS } from '../../semantics/encoding/libraries/encoders';
import { JSON_V1, JSON_V2 } from '../../semantics/encoding/libraries/json';
import { failuresOf, isCertain, takeoverOf } from '../../semantics/encoding/model';
import { underlying } from '../../semantics/types/declared-types';
import { fileOf } from '../../syntax/walk';
import { declarationsOf } from '../messages';
import type { Finding } from '../rule';
import { failureFinding, involvesEmbedding, isUnwritableValue } from './failures';
import { keysText, namingFix, withCure, witnessLinks } from './reporting';

export const JSON_ENCODERS: readonly Encoder[] = ENCODERS.filter(({ format }) => format === 'JSON');

/** The directions in which no method takes over. */
export function walkedDirections(
  { context, subject }: Evidence,
  encoder: Encoder,
  directions: readonly Direction[],
): Direction[] {
  return directions.filter((direction) => {
    const { method, unresolved } = takeoverOf(context.checker, subject.type, encoder, direction);
    return !method && !unresolved;
  });
}

/** A promoted func or channel. Decoding does not mind it, so only a use is a witness. */
export async function unwritableFindings(evidence: Evidence): Promise<Finding[]> {
  const { checker } = evidence.context;
  const { type } = evidence.subject;
  const plan = fieldPlan(checker, type, JSON_V1, 'encode');
  const isCode = ({ field, depth, fate }: EncodedField): boolean =>
    fate.kind === 'keyed' &&
    (depth > 0 || field.embedded) &&
    JSON_V1.refusal?.(underlying(checker, field.type())) !== undefined;
  if (!plan.fields.some(isCode)) return [];
  for (const encoder of JSON_ENCODERS) {
    for (const direction of walkedDirections(evidence, encoder, directionsOf('encode'))) {
      const witness = await evidence.use(encoder, [direction]);
      const failures = witness ? failuresOf(checker, type, encoder, direction) : [];
      const failure = failures.find((each) => isUnwritableValue(each, plan, encoder));
      if (failure) return [failureFinding(evidence, encoder, failure, [direction], witness)];
    }
  }
  return [];
}

/** Many structs have a shape that v2 rejects, so outside the packages that import it they are met at their uses. */
export function isRejectedElsewhere({ encoder, origin }: EncoderUse, { syntax }: DeclaredStruct): boolean {
  return encoder === JSON_V2 && !importedEncoders(origin.checker, fileOf(syntax)).includes(JSON_V2);
}

/** The shapes that encoding/json lets pass, and v2 does not. */
export async function rejectionFindings(evidence: Evidence): Promise<Finding[]> {
  const { checker } = evidence.context;
  const { failures } = fieldPlan(checker, evidence.subject.type, JSON_V2, 'decode');
  const [failure] = failures.filter((each) => isCertain(each) && involvesEmbedding(each));
  const open = failure ? walkedDirections(evidence, JSON_V2, DIRECTIONS) : [];
  if (!failure || open.length === 0) return [];
  const isNear = evidence.isAtUse || importedEncoders(checker, evidence.context.file).includes(JSON_V2);
  const witness = isNear ? await evidence.use(JSON_V2, open) : undefined;
  return witness ? [failureFinding(evidence, JSON_V2, { ...failure, within: [] }, open, witness)] : [];
}

/**
 * A struct that names each of its keys embeds one that holds state and names none. That one is
 * embedded for its methods, and its exported fields are written by accident.
 */
export async function leakFindings(evidence: Evidence): Promise<Finding[]> {
  const { context, subject } = evidence;
  const { fields } = fieldPlan(context.checker, subject.type, JSON_V1, 'encode');
  const keyed = fields.filter(({ fate }) => fate.kind === 'keyed');
  const own = keyed.filter(({ depth }) => depth === 0);
  if (evidence.isAtUse || own.length === 0 || own.some(({ tag }) => tag.name === undefined)) return [];
  for (const outer of fields.filter(
    ({ depth, field }) => depth === 0 && field.embedded && !field.declaration.tag,
  )) {
    const within = fields.filter((each) => isWithin(each, outer));
    const leaked = within.filter(({ fate }) => fate.kind === 'keyed');
    const holdsBehaviour = ({ field }: EncodedField): boolean => {
      const shape = underlying(context.checker, field.type());
      return shape.kind === 'interface' && shape.elements.length > 0;
    };
    if (within.some(({ field }) => isTaggedFor(JSON_V1, field)) || !leaked.some(holdsBehaviour)) continue;
    const witness = await evidence.use(JSON_V1, walkedDirections(evidence, JSON_V1, directionsOf('encode')));
    if (!witness) continue;
    const { name } = outer.field;
    const problem = `JSON encoding of ${subject.name} also writes the ${keysText(leaked)} of the embedded ${name}, which has no json tags`;
    return [
      {
        span: subject.span,
        message: withCure(problem, `leave ${name} out with json:"-"`),
        related: [...declarationsOf(leaked.map(locate), 'is written'), ...witnessLinks(witness)],
        fixes: () => namingFix(context, outer.field, JSON_V1, '-'),
      },
    ];
  }
  return [];
}
