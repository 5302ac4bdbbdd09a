// A promoted hook runs for the whole struct, in place of its fields or of a hook of its own.

import type { Evidence, Witness } from '../../analysis/encoders/evidence';
import { fieldsLostTo, isPlainData } from '../../analysis/encoders/lost-fields';
import { isRestoredFrom } from '../../analysis/encoders/round-trips';
import { isTaggedFor } from '../../analysis/encoders/tag-evidence';
import type { DeclaredStruct } from '../../analysis/struct-types';
import { append } from '../../base/collections';
import type { Checker } from '../../semantics/checker';
import type { Direction, Encoder } from '../../semantics/encoding/encoder';
import { DIRECTIONS } from '../../semantics/encoding/encoder';
import { takeover } from '../../semantics/encoding/hooks';
import { HOOK_CALLERS } from '../../semantics/encoding/libraries/encoders';
import { JSON_V1 } from '../../semantics/encoding/libraries/json';
import { hooksFor, receiverFor, takeoverOf } from '../../semantics/encoding/model';
import type { Selection } from '../../semantics/members/lookup';
import { crossesPointer, isInMethodSet, lookupMember } from '../../semantics/members/lookup';
import { pathText } from '../../semantics/members/member-text';
import type { Located } from '../../semantics/members/paths';
import { rightSide, underlying } from '../../semantics/types/declared-types';
import { dereference } from '../../semantics/types/types';
import { declarationsOf, listText, membersText } from '../messages';
import type { Finding } from '../rule';
import { actionText, unembedCures, withCure, witnessLinks } from './reporting';

interface HarmfulTakeover {
  readonly encoder: Encoder;
  readonly direction: Direction;
  readonly method: Selection;
  readonly lost: readonly Located[];
  /** The struct's own hook, which the library ranks lower. */
  readonly outranked: Selection | undefined;
  readonly witness?: Witness;
}

export interface TakeoverFindings {
  readonly findings: readonly Finding[];
  /** The takeovers that have a witness. */
  readonly reported: readonly Pick<HarmfulTakeover, 'encoder' | 'direction' | 'method'>[];
}

export async function takeoverFindings(evidence: Evidence): Promise<TakeoverFindings> {
  const harmful: HarmfulTakeover[] = [];
  for (const each of harmfulTakeovers(evidence)) if (!(await isRoundTrip(evidence, each))) harmful.push(each);
  const witnessed: HarmfulTakeover[] = [];
  for (const each of harmful) {
    const witness = await hookWitness(evidence, each.encoder, each.direction, each.method);
    if (witness) witnessed.push({ ...each, witness });
  }
  const likely = witnessed.length > 0 ? [] : harmful.filter((each) => isLikelyHarm(evidence, each));
  const shown = likely.length > 0 && !(await evidence.isUsedWith(JSON_V1)) ? likely : witnessed;
  const groups = new Map<string, HarmfulTakeover[]>();
  for (const each of shown)
    if (!(await isReportedWithin(evidence, each))) append(groups, pathText(each.method.path), each);
  return { findings: [...groups.values()].map((group) => findingFor(evidence, group)), reported: witnessed };
}

function harmfulTakeovers({ context: { checker }, subject }: Evidence): HarmfulTakeover[] {
  return HOOK_CALLERS.flatMap((encoder) =>
    DIRECTIONS.flatMap((direction): HarmfulTakeover[] => {
      const { method } = takeoverOf(checker, subject.type, encoder, direction);
      if (!method || method.path.length === 0 || isBypassedOverride(checker, subject, method)) return [];
      const lost = fieldsLostTo(checker, subject.type, method.path, encoder);
      const receiver = receiverFor(subject.type, encoder, direction);
      const outranked = hooksFor(encoder, direction)
        .map((hook) => takeover(checker, receiver, [hook]).method)
        .find((each) => each?.path.length === 0);
      return lost.length > 0 || outranked ? [{ encoder, direction, method, lost, outranked }] : [];
    }),
  );
}

async function isRoundTrip(
  { context, subject }: Evidence,
  { method, lost, encoder, outranked }: HarmfulTakeover,
): Promise<boolean> {
  const [part] = method.path;
  return part !== undefined && !outranked && isRestoredFrom(context, subject.type, part, lost, encoder);
}

/** A tag speaks for the libraries that it may mean, and for any with that tag whose own kind of hook this is. */
async function hookWitness(
  evidence: Evidence,
  encoder: Encoder,
  direction: Direction,
  { member }: Selection,
): Promise<Witness | undefined> {
  if (encoder.hooksOnlyInFields) {
    const use = (await evidence.uses()).find(
      (each) => each.encoder === encoder && each.isInField && !each.isInlined && each.direction === direction,
    );
    return use && { kind: 'use', use };
  }
  const tag = evidence.tag(encoder);
  const isMeant =
    tag &&
    (evidence.meantByTag(encoder).includes(encoder) ||
      (encoder.inlineOption && member.name.endsWith(encoder.format)));
  return evidence.useOrTag(encoder, [direction], isMeant ? tag : undefined);
}

/** Without a witness, JSON is what a struct of plain data is most likely to meet. */
function isLikelyHarm(evidence: Evidence, { encoder, method, outranked }: HarmfulTakeover): boolean {
  const { context, subject } = evidence;
  if (encoder !== JSON_V1 || !evidence.mayBeMeantForJson) return false;
  // Whoever declares a hook for one direction has seen to the one that is used.
  const hasOwnHook = DIRECTIONS.some(
    (direction) => takeoverOf(context.checker, subject.type, encoder, direction).method?.path.length === 0,
  );
  // A pointer to a struct of the project is mostly a client or a registry, which makes the outer one a service.
  const holdsService = crossesPointer(method.path) && method.member.package?.origin !== 'standard';
  if (outranked) return true;
  return (
    !hasOwnHook &&
    !holdsService &&
    isPlainData(context.checker, subject.struct) &&
    !onlyCarries(context.checker, subject, method)
  );
}

/** Where the embedded struct tags its fields and the outer one tags none, only the former was written for JSON. */
function onlyCarries(checker: Checker, { struct }: DeclaredStruct, { holder }: Selection): boolean {
  const inner = underlying(checker, dereference(holder));
  return (
    inner.kind === 'struct' &&
    inner.fields.some((field) => isTaggedFor(JSON_V1, field)) &&
    !struct.fields.some(({ declaration }) => declaration.tag)
  );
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

/** A wrapper that adds no field loses only what the type within loses, which is reported there. */
async function isReportedWithin(evidence: Evidence, each: HarmfulTakeover): Promise<boolean> {
  const { method, lost, encoder, direction, outranked, witness } = each;
  const [first] = method.path;
  if (!first || outranked || lost.some(({ path }) => path[0]?.name !== first.name)) return false;
  const inner = evidence.behind(first);
  return !inner || !witness || (await hookWitness(inner, encoder, direction, method)) !== undefined;
}

function findingFor(evidence: Evidence, group: readonly HarmfulTakeover[]): Finding {
  const { type, name, span } = evidence.subject;
  const methods = group.map(({ method }) => method);
  const lost = group.flatMap((each) => (each.outranked ? [] : each.lost));
  const outranked = group.flatMap((each) => each.outranked ?? []);
  const formats = listText([...new Set(group.map(({ encoder }) => encoder.format))]);
  const directions = group.map(({ direction }) => direction);
  const needsPointer = group.some(
    ({ direction, method }) => direction === 'pointer' && !isInMethodSet(type, method),
  );
  const what = needsPointer && !directions.includes('value') ? `a pointer to ${name}` : name;
  const harms = [
    ...(lost.length > 0 ? [`loses ${membersText(lost)}`] : []),
    ...(outranked.length > 0 ? [`never calls its own ${membersText(outranked)}`] : []),
  ];
  const missing = listText([...new Set(methods.map(({ member }) => member.name))]);
  const witness = group.find((each) => each.witness?.kind === 'use')?.witness ?? group[0]?.witness;
  return {
    span,
    message: withCure(
      `${formats} ${actionText(directions)} of ${what} runs only the promoted ${membersText(methods)}, and ${harms.join(' and ')}`,
      `declare ${missing} on ${name}${outranked.length > 0 ? '' : ', or give the embedded field a name'}`,
    ),
    related: [
      ...declarationsOf(methods, 'takes over'),
      ...declarationsOf(lost, 'is lost'),
      ...declarationsOf(outranked, 'is not called'),
      ...witnessLinks(witness),
    ],
    unembed: unembedCures(
      methods.map(({ path }) => path),
      { format: group[0]?.encoder.format, methods: [...new Set(methods.map(({ member }) => member.name))] },
    ),
    // A hook of the type's own may serve other callers, so a shared field is too weak a link to the library.
    lacksWitness: !witness || (lost.length === 0 && witness.kind === 'use' && witness.use.isApproximate),
  };
}
