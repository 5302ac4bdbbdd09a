// An embedded field that holds a value, and of which a library writes nothing.

import type { Evidence } from '../../analysis/encoders/evidence';
import type { DeclaredStruct } from '../../analysis/struct-types';
import type { Checker } from '../../semantics/checker';
import { isWithin } from '../../semantics/encoding/encoded-field';
import type { Direction, Encoder } from '../../semantics/encoding/encoder';
import { directionsOf } from '../../semantics/encoding/encoder';
import { fieldPlan } from '../../semantics/encoding/fields';
import { JSON_V1, KUBERNETES_YAML } from '../../semantics/encoding/libraries/json';
import { XML } from '../../semantics/encoding/libraries/xml';
import { takeoverOf } from '../../semantics/encoding/model';
import { selectionText } from '../../semantics/members/member-text';
import { underlying } from '../../semantics/types/declared-types';
import { identical } from '../../semantics/types/identity';
import type { Field } from '../../semantics/types/types';
import { dereference, isExported } from '../../semantics/types/types';
import { declarationsOf } from '../messages';
import type { Finding } from '../rule';
import { withCure, witnessLinks } from './reporting';

interface Emptiness {
  readonly cause: string;
  readonly cure: string;
  readonly directions: readonly Direction[];
}

export async function emptyWrapperFindings(evidence: Evidence): Promise<Finding[]> {
  const { context, subject } = evidence;
  const { name, span, struct, type } = subject;
  const [only, second] = struct.fields;
  if (only?.embedded && !second && identical(context.checker, dereference(only.type()), type)) {
    const problem = `${name} embeds only a pointer to itself, so it has no field to encode or to decode into`;
    return [{ span, message: withCure(problem, 'embed the type that was meant'), related: [] }];
  }
  for (const field of struct.fields.filter(({ embedded }) => embedded)) {
    for (const encoder of [JSON_V1, KUBERNETES_YAML, XML]) {
      const emptiness = emptinessOf(context.checker, subject, field, encoder);
      const witness = emptiness && (await evidence.use(encoder, emptiness.directions));
      // An error passes through so many shared places that only a direct way counts.
      if (!emptiness || witness?.kind !== 'use' || witness.use.isApproximate) continue;
      const { cause, cure } = emptiness;
      return [
        {
          span,
          message: withCure(
            `${encoder.format} encoding of ${name} writes nothing of ${field.name}, as ${cause}`,
            cure,
          ),
          related: [
            ...declarationsOf([{ path: [], member: field }], 'is not written'),
            ...witnessLinks(witness),
          ],
        },
      ];
    }
  }
  return [];
}

function emptinessOf(
  checker: Checker,
  { type, name }: DeclaredStruct,
  field: Field,
  encoder: Encoder,
): Emptiness | undefined {
  const inner = dereference(field.type());
  const shape = underlying(checker, inner);
  if (
    shape.kind === 'struct' &&
    (shape.fields.length === 0 || shape.fields.some((each) => isExported(each.name)))
  )
    return undefined;
  const hook = shape.kind === 'struct' ? takeoverOf(checker, type, encoder, 'pointer').method : undefined;
  if (shape.kind === 'struct' ? hook?.path[0]?.name !== field.name : isExported(field.name)) return undefined;
  const { method, unresolved } = takeoverOf(checker, type, encoder, 'value');
  const plan = fieldPlan(checker, type, encoder, 'encode');
  if (method || unresolved || plan.unresolved) return undefined;
  const met = plan.fields.find((each) => each.depth === 0 && each.field.name === field.name);
  const written = plan.fields.filter(({ fate }) => fate.kind === 'keyed' || fate.kind === 'fallback');
  if (hook && met?.fate.kind === 'inlined' && !written.some((each) => isWithin(each, met))) {
    const cause = `the promoted ${selectionText(hook)} needs a pointer`;
    return {
      cause,
      cure: `encode a pointer, or declare ${hook.member.name} on ${name}`,
      directions: ['value'],
    };
  }
  // Beside other fields, an unexported one is usually left out on purpose.
  return !hook &&
    met?.fate.kind === 'unexported' &&
    written.length === 0 &&
    !takeoverOf(checker, type, encoder, 'pointer').method
    ? {
        cause: 'it is unexported and no struct',
        cure: `give it an exported name, or declare a marshaler on ${name}`,
        directions: directionsOf('encode'),
      }
    : undefined;
}
