// Two promoted hooks of one name are ambiguous, and so the outer struct has neither.

import type { Evidence, Witness } from '../../analysis/encoders/evidence';
import type { Direction, Encoder } from '../../semantics/encoding/encoder';
import { DIRECTIONS } from '../../semantics/encoding/encoder';
import type { Hook } from '../../semantics/encoding/hooks';
import { hooksCalledIn } from '../../semantics/encoding/hooks';
import { ENCODERS } from '../../semantics/encoding/libraries/encoders';
import { TABLE_NAME } from '../../semantics/encoding/libraries/sql';
import { hooksFor, receiverFor, takeoverOf } from '../../semantics/encoding/model';
import type { Selection } from '../../semantics/members/lookup';
import { isInMethodSet, lookupMember } from '../../semantics/members/lookup';
import { selectionText } from '../../semantics/members/member-text';
import { signatureKey } from '../../semantics/members/well-known';
import type { Field } from '../../semantics/types/types';
import { pointerTo } from '../../semantics/types/types';
import { declarationsOf, listText, membersText } from '../messages';
import type { Finding } from '../rule';
import { withCure, witnessLinks } from './reporting';
import type { TakeoverFindings } from './takeovers';

/** Where a third method takes over and loses fields, that is what matters, and has been reported. */
export async function cancellationFindings(
  evidence: Evidence,
  reported: TakeoverFindings['reported'],
): Promise<Finding[]> {
  const { name, span } = evidence.subject;
  const rivals: Selection[] = [];
  let witness: Witness | undefined;
  // The libraries that nest an embedded struct hand each to its own hook.
  for (const encoder of ENCODERS.filter(
    (each) => each.inlineOption === undefined && each.tag !== undefined,
  )) {
    for (const direction of DIRECTIONS) {
      if (reported.some((each) => each.encoder.format === encoder.format && each.direction === direction))
        continue;
      const found = rivalMethods(evidence, encoder, direction);
      const shown = found.length > 0 ? await cancellationWitness(evidence, encoder, direction) : undefined;
      const [first] = found[0]?.path ?? [];
      if (!shown || !first) continue;
      const inner = found.every(({ path }) => path[0] === first) ? evidence.behind(first) : undefined;
      if (inner && (await cancellationWitness(inner, encoder, direction))) continue;
      rivals.push(...found);
      witness ??= shown;
    }
  }
  if (rivals.length === 0) return [];
  const none = new Set(rivals.map(selectionText)).size === 2 ? 'neither' : 'none of them';
  const problem = `${membersText(rivals)} cancel out in ${name}, where the name is ambiguous, so ${none} runs`;
  const missing = listText([...new Set(rivals.map(({ member }) => member.name))]);
  return [
    {
      span,
      message: withCure(problem, `declare ${missing} on ${name}`),
      related: [...declarationsOf(rivals, 'does not run'), ...witnessLinks(witness)],
    },
  ];
}

function cancellationWitness(
  evidence: Evidence,
  encoder: Encoder,
  direction: Direction,
): Promise<Witness | undefined> {
  const tag = evidence.tag(encoder);
  return evidence.useOrTag(
    encoder,
    [direction],
    tag && evidence.meantByTag(encoder).includes(encoder) ? tag : undefined,
  );
}

/** The methods of which the library would call one, were it alone. */
function rivalMethods(
  { context: { checker }, subject: { type } }: Evidence,
  encoder: Encoder,
  direction: Direction,
): Selection[] {
  const receiver = encoder.callbacks ? pointerTo(type) : receiverFor(type, encoder, direction);
  // A field that is left out, or written under a name of its own, does not depend on promotion.
  const isFlattened = (field: Field): boolean => {
    const { omitted, name } = encoder.readTag(field, checker.program);
    return !omitted && (name === undefined || !encoder.nestsByName);
  };
  const rivalsFor = ({ name, signature }: Hook): Selection[] => {
    const lookup = lookupMember(checker, receiver, name, undefined);
    const rivals = (lookup.kind === 'ambiguous' ? lookup.candidates : []).filter(
      ({ member, path }) => signature.test(signatureKey(member)) && path.every(isFlattened),
    );
    return rivals.length > 1 && rivals.some((rival) => isInMethodSet(receiver, rival)) ? rivals : [];
  };
  if (encoder.callbacks) return encoder.callbacks.filter((hook) => hook !== TABLE_NAME).flatMap(rivalsFor);
  const { method, unresolved } = takeoverOf(checker, type, encoder, direction);
  if (unresolved || method?.path.length === 0) return [];
  for (const hook of hooksCalledIn(checker.program, hooksFor(encoder, direction))) {
    if (hook.name === method?.member.name) break;
    const rivals = rivalsFor(hook);
    if (rivals.length > 0) return rivals;
  }
  return [];
}
