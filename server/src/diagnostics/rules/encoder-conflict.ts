// Embedding on which a library other than encoding/json fails, or loses a field.

import { mayBeNilWhenDecoded } from '../../analysis/encoders/allocation';
import type { Evidence, Witness } from '../../analysis/encoders/evidence';
import { encodersByTags, importedEncoders, isTaggedFor } from '../../analysis/encoders/tag-evidence';
import { passesFieldsBack } from '../../analysis/encoders/uses/types-met';
import { isInTest } from '../../analysis/in-test';
import type { DeclaredStruct } from '../../analysis/struct-types';
import type { Checker } from '../../semantics/checker';
import { fieldText } from '../../semantics/encoding/descriptions';
import type { EncodedField, Failure } from '../../semantics/encoding/encoded-field';
import { locate, pathTo } from '../../semantics/encoding/encoded-field';
import type { Direction, Encoder, Operation } from '../../semantics/encoding/encoder';
import { directionsOf, encoderName, OPERATIONS } from '../../semantics/encoding/encoder';
import type { FieldPlan } from '../../semantics/encoding/fields';
import { fieldPlan } from '../../semantics/encoding/fields';
import { ENCODERS } from '../../semantics/encoding/libraries/encoders';
import { XML } from '../../semantics/encoding/libraries/xml';
import { failuresOf, isCertain, keysIn, takeoverOf } from '../../semantics/encoding/model';
import type { Field } from '../../semantics/types/types';
import { dereference, isExported } from '../../semantics/types/types';
import { fileOf } from '../../syntax/walk';
import {
  commonEmbedding,
  failureFinding,
  groupedByOrigin,
  involvesEmbedding,
  isUnwritableValue,
} from '../encoding/failures';
import { keysText, withCure, witnessLinks } from '../encoding/reporting';
import { visitEncodedStructs } from '../encoding/visitor';
import { xmlNameFindings } from '../encoding/xml-names';
import { declarationsOf, membersText } from '../messages';
import type { Finding, Rule, RuleExplanation } from '../rule';

const EXPLANATION: RuleExplanation = {
  example: `package main

import (
	"bytes"
	"encoding/gob"
	"fmt"
)

type origin struct{ Host string }

type Session struct {
	origin
	User string
}

func main() {
	var wire bytes.Buffer
	gob.NewEncoder(&wire).Encode(Session{origin{"gate"}, "ida"})
	var back Session
	gob.NewDecoder(&wire).Decode(&back)
	fmt.Printf("%q %q\\n", back.Host, back.User)
}
`,
  problem: ['To gob, `origin` is an unexported field, so the promoted `Host` is never sent:'],
  output: `"" "ida"
`,
  findings: [
    'main.go:11:6: encoding/gob drops the unexported embedded origin from Session, and with it origin.Host; export its type (encoder-conflict)',
  ],
  details: [
    'For the libraries of [Encoders](encoders.md), the rule also finds a shape on which the library panics',
    'or fails, such as one YAML key in an inlined struct and the outer one; a key that is written twice,',
    'or lost to a field at the same depth; an inlined struct that YAML reads and does not write; and, in',
    'XML, a promoted `XMLName` that was meant for a child, or a name in the tag that is ignored.',
    '',
    '**Silent** where a shallower field wins the key, which is often meant, and where a hook takes over.',
    'Tags are a witness only if every library that they may mean has the fault. It is information where',
    'decoding fails only on a key that is named after an unexported type.',
  ],
  cure: ['Give one of the fields another key, export the embedded type, or give the embedded field a name.'],
};

/** Something that goes wrong in one operation of one library. */
interface Conflict {
  /** Equal for the same fault under another library or operation. */
  readonly identity: string;
  readonly fields: readonly EncodedField[];
  /** Whether tags show that it happens, or only a use does. */
  readonly followsFromTags: boolean;
  /** The embedded pointer that must be nil for it. */
  readonly nilPointer?: Field;
  finding(witness: Witness, directions: readonly Direction[]): Finding;
}

const OTHER_ENCODERS: readonly Encoder[] = ENCODERS.filter(({ format }) => format !== 'JSON');

export const ENCODER_CONFLICT: Rule = {
  code: 'encoder-conflict',
  severity: 'warning',
  summary: 'An encoder other than `encoding/json` panics on embedding, fails, or loses a field.',
  explanation: EXPLANATION,
  visit: visitEncodedStructs(
    async (evidence) => [...(await conflictFindings(evidence)), ...(await xmlNameFindings(evidence))],
    {
      // Nothing at such a struct's declaration points to the library.
      isExaminedAtUse: ({ encoder, origin }, subject) =>
        encoder !== XML && !hintedEncoders(origin.checker, subject).includes(encoder),
    },
  ),
};

async function conflictFindings(evidence: Evidence): Promise<Finding[]> {
  const findings = new Map<string, Finding>();
  for (const encoder of await likelyEncoders(evidence)) {
    for (const operation of OPERATIONS) {
      for (const conflict of conflictsIn(evidence, encoder, operation)) {
        if (findings.has(conflict.identity)) continue;
        const witness = await witnessFor(evidence, encoder, operation, conflict);
        if (!witness || (await isReportedWithin(evidence, encoder, operation, conflict))) continue;
        const operations = OPERATIONS.filter((each) => hasConflict(evidence, encoder, each, conflict));
        findings.set(conflict.identity, conflict.finding(witness, operations.flatMap(directionsOf)));
      }
    }
  }
  return [...findings.values()];
}

async function likelyEncoders(evidence: Evidence): Promise<Encoder[]> {
  if (!evidence.isAtUse) return hintedEncoders(evidence.context.checker, evidence.subject);
  const used = new Set((await evidence.uses()).map(({ encoder }) => encoder));
  return [...used].filter(({ format }) => OTHER_ENCODERS.some((each) => each.format === format));
}

/** Those that the struct's tags name, or that its package imports. */
function hintedEncoders(checker: Checker, { syntax, type }: DeclaredStruct): Encoder[] {
  const tags = new Set(encodersByTags(checker, type, fileOf(syntax)).map(({ tag }) => tag));
  const imported = importedEncoders(checker, fileOf(syntax));
  return OTHER_ENCODERS.filter((encoder) => tags.has(encoder.tag) || imported.includes(encoder));
}

function hasConflict(
  evidence: Evidence,
  encoder: Encoder,
  operation: Operation,
  { identity }: Conflict,
): boolean {
  return conflictsIn(evidence, encoder, operation).some((each) => each.identity === identity);
}

async function witnessFor(
  evidence: Evidence,
  encoder: Encoder,
  operation: Operation,
  conflict: Conflict,
): Promise<Witness | undefined> {
  const meant = evidence.meantByTag(encoder);
  const isMeant =
    conflict.followsFromTags &&
    meant.includes(encoder) &&
    meant.every((each) => hasConflict(evidence, each, operation, conflict));
  // The tags of an embedded struct alone say nothing of the outer one.
  // A test's own struct meets only the libraries that the test gives it to.
  const tag = isMeant && !isInTest(evidence.subject.syntax) ? evidence.tag(encoder) : undefined;
  const witness = await evidence.useOrTag(encoder, directionsOf(operation), tag);
  const { nilPointer } = conflict;
  return witness && (!nilPointer || (await mayBeNilWhenDecoded(evidence, encoder.format, nilPointer)))
    ? witness
    : undefined;
}

/** A conflict that lies wholly within one embedded struct is reported there, if it can be. */
async function isReportedWithin(
  evidence: Evidence,
  encoder: Encoder,
  operation: Operation,
  { fields }: Conflict,
): Promise<boolean> {
  const embedding = commonEmbedding(fields);
  const inner = embedding && evidence.behind(embedding);
  const same =
    inner &&
    conflictsIn(inner, encoder, operation).find(
      (each) => each.fields[0]?.field.declaration === fields[0]?.field.declaration,
    );
  return (
    inner !== undefined &&
    same !== undefined &&
    (await witnessFor(inner, encoder, operation, same)) !== undefined
  );
}

function conflictsIn(evidence: Evidence, encoder: Encoder, operation: Operation): Conflict[] {
  const { checker } = evidence.context;
  const { type } = evidence.subject;
  const direction = operation === 'decode' ? 'decode' : 'pointer';
  const plan = fieldPlan(checker, type, encoder, operation);
  const { method, unresolved } = takeoverOf(checker, type, encoder, direction);
  if (plan.unresolved || unresolved) return [];
  if (method && !encoder.hooksOnlyInFields && !passesFieldsBack(checker, method)) return [];
  return [
    ...failures(evidence, encoder, plan, direction),
    ...contestedKeys(evidence, encoder, plan, operation),
    ...droppedStructs(evidence, encoder, plan, operation),
  ];
}

function identityOf(kind: string, fields: readonly EncodedField[]): string {
  return `${kind} ${fields.map(fieldText)}`;
}

function failures(evidence: Evidence, encoder: Encoder, plan: FieldPlan, direction: Direction): Conflict[] {
  const { context, subject } = evidence;
  const ofShape = plan.failures
    .filter((each) => involvesEmbedding(each) && !(each.onlyWhile === 'nil' && direction !== 'decode'))
    .map((each) => ({ ...each, within: [] }));
  const ofValues = failuresOf(context.checker, subject.type, encoder, direction).filter((each) =>
    isUnwritableValue(each, plan, encoder),
  );
  return [...ofShape, ...ofValues.slice(0, 1)].map((failure) => ({
    identity: identityOf(`failure ${failure.effect}`, failure.fields),
    fields: failure.fields,
    // Many tagged structs are only ever read.
    followsFromTags: direction === 'decode' && (!failure.needsKey || failure.onlyWhile === 'nil'),
    nilPointer: failure.onlyWhile === 'nil' ? failure.fields[0]?.field : undefined,
    finding: (witness, directions): Finding => ({
      ...failureFinding(evidence, encoder, failure, directions, witness),
      lacksWitness: direction === 'decode' && needsPrivateKey(failure),
    }),
  }));
}

/** Whether only input with a key that is named after an unexported type fails. No document is meant to have one. */
function needsPrivateKey({ needsKey, onlyWhile, fields }: Failure): boolean {
  return (
    needsKey === true &&
    onlyWhile === undefined &&
    fields.every(
      ({ field, tag, fate }) => fate.kind === 'keyed' && tag.name === undefined && !isExported(field.name),
    )
  );
}

/** The keys that the same embedded fields contest make one conflict. */
function contestedKeys(
  { subject }: Evidence,
  encoder: Encoder,
  plan: FieldPlan,
  operation: Operation,
): Conflict[] {
  if (plan.failures.some(isCertain)) return [];
  const twice = operation === 'encode' ? plan.shared : [];
  const lost = plan.fields.flatMap((each): (readonly EncodedField[])[] => {
    const { fate } = each;
    if (fate.kind === 'tie') return fate.among[0] === each ? [fate.among] : [];
    return fate.kind === 'lost' && (fate.because === 'earlier' || fate.because === 'later')
      ? [[fate.to, each]]
      : [];
  });
  const library = encoderName(encoder);
  const conflictOf = (
    fields: readonly EncodedField[],
    outcome: string,
    harmed: readonly EncodedField[],
  ): Conflict => ({
    identity: identityOf(
      'key',
      fields.toSorted((a, b) => fieldText(a).localeCompare(fieldText(b))),
    ),
    fields,
    followsFromTags: operation === encoder.mainOperation,
    finding: (witness): Finding => ({
      span: subject.span,
      message: withCure(
        `${membersText(fields.map(locate))} share the ${keysText(fields)} in ${subject.name}, so ${library} ${outcome}`,
        'give one of them another key',
      ),
      related: [
        ...declarationsOf(harmed.map(locate), 'has a key that is not its own'),
        ...witnessLinks(witness),
      ],
    }),
  });
  const embedded = (groups: readonly (readonly EncodedField[])[]): EncodedField[][] =>
    groupedByOrigin(groups.filter((group) => group.some(({ depth }) => depth > 0))).map((contests) =>
      contests.flat(),
    );
  return [
    ...embedded(twice).map((fields) => conflictOf(fields, 'writes duplicate keys', fields)),
    ...embedded(lost).map((fields) => {
      const losers = fields.filter(({ fate }) => fate.kind !== 'keyed');
      return conflictOf(
        fields,
        `never ${operation === 'encode' ? 'writes' : 'fills'} ${membersText(losers.map(locate))}`,
        losers,
      );
    }),
  ];
}

function droppedStructs(
  { context: { checker }, subject }: Evidence,
  encoder: Encoder,
  plan: FieldPlan,
  operation: Operation,
): Conflict[] {
  // Where a tag would flatten the struct, `missing-inline` says so.
  if (encoder.configured && operation === 'decode') return [];
  return plan.fields.flatMap((each): Conflict[] => {
    const { field, fate } = each;
    const isDelegated = fate.kind === 'delegated' && operation === 'encode';
    if (!field.embedded || !(fate.kind === 'unexported' || isDelegated)) return [];
    const inner = keysIn(fieldPlan(checker, dereference(field.type()), encoder, operation));
    const lost = inner.map((key) => ({ path: [...pathTo(each), field, ...key.path], member: key.field }));
    const [problem, cure] = isDelegated
      ? [
          `does not write the inlined ${field.name} of ${subject.name}, as its type has UnmarshalYAML, and loses`,
          `declare MarshalYAML on ${subject.name}`,
        ]
      : [`drops the unexported embedded ${field.name} from ${subject.name}, and with it`, 'export its type'];
    const finding = (witness: Witness): Finding => ({
      span: subject.span,
      message: withCure(`${encoderName(encoder)} ${problem} ${membersText(lost)}`, cure),
      related: [...declarationsOf(lost, 'is lost'), ...witnessLinks(witness)],
    });
    const followsFromTags =
      !isDelegated &&
      operation === encoder.mainOperation &&
      inner.some((key) => isTaggedFor(encoder, key.field));
    return lost.length > 0
      ? [{ identity: identityOf('dropped', [each]), fields: [each], followsFromTags, finding }]
      : [];
  });
}
