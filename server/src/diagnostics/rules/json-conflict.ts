// Embedding that encoding/json reads otherwise than the selectors suggest.

import { mayBeNilWhenDecoded } from '../../analysis/encoders/allocation';
import type { Evidence, Witness } from '../../analysis/encoders/evidence';
import { isPlainData } from '../../analysis/encoders/lost-fields';
import { isForeign } from '../../analysis/encoders/uses/encoded-arguments';
import { isInTest } from '../../analysis/in-test';
import { ownMethods } from '../../analysis/overrides/method-sets';
import type { DeclaredStruct } from '../../analysis/struct-types';
import { embedsAnything } from '../../analysis/struct-types';
import { fieldText } from '../../semantics/encoding/descriptions';
import type { EncodedField } from '../../semantics/encoding/encoded-field';
import { isWithin, locate, pathTo } from '../../semantics/encoding/encoded-field';
import type { Direction } from '../../semantics/encoding/encoder';
import { DIRECTIONS } from '../../semantics/encoding/encoder';
import type { FieldPlan } from '../../semantics/encoding/fields';
import { fieldPlan } from '../../semantics/encoding/fields';
import { UNSETTABLE_POINTER } from '../../semantics/encoding/libraries/common';
import { JSON_V1 } from '../../semantics/encoding/libraries/json';
import { isCertain } from '../../semantics/encoding/model';
import { underlying } from '../../semantics/types/declared-types';
import type { Field, Struct } from '../../semantics/types/types';
import { dereference, isExported } from '../../semantics/types/types';
import { commentsIn } from '../../syntax/comments';
import { endOfLine } from '../../syntax/lexer/scanner';
import { fileOf } from '../../syntax/walk';
import { commonEmbedding, groupedByOrigin } from '../encoding/failures';
import {
  isRejectedElsewhere,
  JSON_ENCODERS,
  leakFindings,
  rejectionFindings,
  unwritableFindings,
  walkedDirections,
} from '../encoding/json-failures';
import { keysText, namingFix, unembedCures, withCure, witnessLinks } from '../encoding/reporting';
import { visitEncodedStructs } from '../encoding/visitor';
import { declarationsOf, membersText } from '../messages';
import type { Finding, Rule, RuleExplanation } from '../rule';

const EXPLANATION: RuleExplanation = {
  example: `package main

import (
	"encoding/json"
	"fmt"
)

type Sender struct{ ID int }
type Parcel struct{ ID, Grams int }

type Label struct {
	Sender
	Parcel
}

type User struct{ Name, Hash string }

type Profile struct {
	User
	Hash string \`json:"-"\`
}

type paging struct{ Page int }

type Query struct{ *paging }

func main() {
	data, _ := json.Marshal([]any{Label{}, Profile{User: User{"ann", "5f4d"}}})
	fmt.Println(string(data))
	var query Query
	fmt.Println(json.Unmarshal([]byte(\`{"Page":2}\`), &query) != nil)
}
`,
  problem: ['`Label` has no `ID` at all, `Profile` gives the hash away, and `Query` cannot be decoded:'],
  output: `[{"Grams":0},{"Name":"ann","Hash":"5f4d"}]
true
`,
  findings: [
    'main.go:11:6: Sender.ID and Parcel.ID share the JSON key "ID" at one depth, so encoding/json drops both from Label; give one of them another key (json-conflict)',
    'main.go:18:6: json:"-" on Hash does not hide User.Hash, which Profile still has in JSON under the key "Hash"; take the key with a field that is never written (json-conflict)',
    'main.go:25:6: decoding the JSON key "Page" into Query fails while paging is nil, as encoding/json cannot allocate an embedded pointer to an unexported struct; embed it by value, export its type, or set it first (json-conflict)',
  ],
  details: [
    'It also reports a promoted func or channel, which makes encoding fail; the untagged fields of a struct',
    'that is embedded for its methods, which are written by accident; and the embedded fields that',
    '`encoding/json/v2` rejects, where the struct is handed to v2. A tie in an exported struct of plain',
    'data, without methods of its own, is information where no witness is in sight.',
    '',
    '**Silent** where a shallower or a tagged field wins the key, which is often meant; where a',
    'marshaler takes over; and on a tie whose embedded field bears `//nolint:govet`. An embedded',
    'pointer is reported only if the struct is decoded into a new zero value, or if its package never',
    'sets the pointer. A struct in a test must be decoded.',
  ],
  cure: [
    'Give one of the fields another key, or a name to the embedded field. To hide a key, take it with a',
    'field that is never written: ``Hash *struct{} `json:"Hash,omitempty"` ``. Embed an unexported',
    'struct by value.',
  ],
};

export const JSON_CONFLICT: Rule = {
  code: 'json-conflict',
  severity: 'warning',
  summary: '`encoding/json` drops, exposes or cannot decode an embedded field.',
  explanation: EXPLANATION,
  visit: visitEncodedStructs(
    async (evidence) => {
      const { checker } = evidence.context;
      const plan = fieldPlan(checker, evidence.subject.type, JSON_V1, 'decode');
      if (plan.unresolved || plan.failures.some(isCertain)) return [];
      if (evidence.isAtUse && !isForeign(evidence.context, evidence.subject.syntax))
        return rejectionFindings(evidence);
      const unwritable = await unwritableFindings(evidence);
      return [
        ...(await tieFindings(evidence, plan)),
        ...(await coverFindings(evidence, plan)),
        ...(await pointerFindings(evidence, plan)),
        ...(unwritable.length > 0 ? unwritable : await leakFindings(evidence)),
        ...(await rejectionFindings(evidence)),
      ];
    },
    { isWorthALook: mayConflict, isExaminedAtUse: isRejectedElsewhere },
  ),
};

function mayConflict(struct: Struct): boolean {
  return embedsAnything(struct) || struct.fields.some(({ declaration }) => declaration.tag !== undefined);
}

/** What shows that the struct is encoded field by field, in one of the directions in which `fields` do harm. */
async function witnessFor(
  evidence: Evidence,
  fields: readonly EncodedField[],
  directions: readonly Direction[],
): Promise<Witness | undefined> {
  for (const encoder of JSON_ENCODERS) {
    const open = walkedDirections(evidence, encoder, directions);
    // A method for one direction may be the cure, and tags do not show that the other direction is used.
    const takesTags = encoder === JSON_V1 && open.length === directions.length;
    const tag = takesTags
      ? evidence.tag(
          encoder,
          fields.map(({ field }) => field),
        )
      : undefined;
    const witness = await evidence.useOrTag(encoder, open, tag);
    if (witness) return witness;
  }
  return undefined;
}

/** A conflict that lies wholly within one embedded struct is reported there, if it can be. */
async function isReportedWithin(
  evidence: Evidence,
  fields: readonly EncodedField[],
  directions: readonly Direction[],
): Promise<boolean> {
  const [first = [], ...others] = fields.map(pathTo);
  for (const [depth, step] of first.entries()) {
    const inner = others.every((path) => path[depth] === step) ? evidence.behind(step) : undefined;
    if (inner && (await witnessFor(inner, fields, directions))) return true;
  }
  return false;
}

async function ownWitnessFor(
  evidence: Evidence,
  fields: readonly EncodedField[],
  directions: readonly Direction[],
): Promise<Witness | undefined> {
  const witness = await witnessFor(evidence, fields, directions);
  return witness && !(await isReportedWithin(evidence, fields, directions)) ? witness : undefined;
}

async function tieFindings(evidence: Evidence, plan: FieldPlan): Promise<Finding[]> {
  const { context, subject } = evidence;
  const ties = new Set(
    plan.fields.flatMap(({ key, fate }) => (key !== undefined && fate.kind === 'tie' ? [fate.among] : [])),
  );
  const witnesses = new Map<readonly EncodedField[], Witness | undefined>();
  for (const among of ties) {
    if (isTestOfTie(subject, among) || among.some(isExcusedFromVet)) continue;
    const witness = await witnessFor(evidence, among, DIRECTIONS);
    const counts = witness
      ? !(await isReportedWithin(evidence, among, DIRECTIONS))
      : isLikelyEncoded(evidence, among);
    if (counts) witnesses.set(among, witness);
  }
  return groupedByOrigin([...witnesses.keys()]).map((contests) => {
    const fields = contests.flat();
    const members = fields.map(locate);
    const witness = contests.map((each) => witnesses.get(each)).find((each) => each !== undefined);
    const problem = `${membersText(members)} share the JSON ${keysText(fields)} at one depth, so encoding/json drops ${members.length === 2 ? 'both' : 'them all'} from ${subject.name}`;
    const [last] = fields.slice(-1).flatMap((each) => pathTo(each).slice(0, 1));
    return {
      span: subject.span,
      message: withCure(problem, 'give one of them another key'),
      related: [...declarationsOf(members, 'is dropped'), ...witnessLinks(witness)],
      fixes: () =>
        last?.embedded && !commonEmbedding(fields) ? namingFix(context, last, JSON_V1, last.name) : [],
      unembed: unembedCures(fields.map(pathTo), { format: JSON_V1.format }),
      lacksWitness: !witness,
    };
  });
}

function isLikelyEncoded(evidence: Evidence, among: readonly EncodedField[]): boolean {
  const { checker } = evidence.context;
  const isData = (field: Field): boolean => {
    const shape = underlying(checker, dereference(field.type()));
    return shape.kind === 'struct' && isPlainData(checker, shape);
  };
  return (
    evidence.mayBeMeantForJson &&
    // A type with behaviour, and no tag or use, was not written for JSON.
    ownMethods(checker, evidence.subject.type).length === 0 &&
    !commonEmbedding(among) &&
    walkedDirections(evidence, JSON_V1, DIRECTIONS).length === DIRECTIONS.length &&
    isPlainData(checker, evidence.subject.struct) &&
    among.flatMap(pathTo).every(isData)
  );
}

/** Nothing hides one key on two fields of one struct, so a test that writes it means to. */
function isTestOfTie({ syntax }: DeclaredStruct, fields: readonly EncodedField[]): boolean {
  return isInTest(syntax) && fields.every(({ depth }) => depth === 0);
}

/** `go vet` reports tags that tie, so whoever has silenced it in the field's comment knows of this one. */
function isExcusedFromVet(each: EncodedField): boolean {
  const { declaration } = pathTo(each)[0] ?? each.field;
  const { text } = fileOf(declaration);
  const comments = commentsIn(text, { start: declaration.end, end: endOfLine(text, declaration.end) });
  return comments.some(({ start, end }) => /^\/\/ ?nolint:[\w,]*\bgovet\b/.test(text.slice(start, end)));
}

async function coverFindings(evidence: Evidence, plan: FieldPlan): Promise<Finding[]> {
  const { name, span } = evidence.subject;
  const findings: Finding[] = [];
  for (const [cover, exposed] of failedCovers(plan)) {
    const witness = await ownWitnessFor(evidence, [cover, exposed], DIRECTIONS);
    if (!witness) continue;
    const problem = `json:"-" on ${fieldText(cover)} does not hide ${fieldText(exposed)}, which ${name} still has in JSON under the ${keysText([exposed])}`;
    findings.push({
      span,
      message: withCure(problem, 'take the key with a field that is never written'),
      related: [
        ...declarationsOf([locate(cover)], 'is left out'),
        ...declarationsOf([locate(exposed)], 'keeps its key'),
        ...witnessLinks(witness),
      ],
    });
  }
  return findings;
}

/** Each field tagged `json:"-"`, with a field whose Go name it hides and which is written all the same. */
function failedCovers({ fields }: FieldPlan): [EncodedField, EncodedField][] {
  const covers = fields.filter(({ fate, field }) => fate.kind === 'omitted' && isExported(field.name));
  return covers.flatMap((cover): [EncodedField, EncodedField][] => {
    const exposed = fields.find(
      (each) =>
        each.fate.kind === 'keyed' &&
        each.field.name === cover.field.name &&
        isWithin(each, cover.parent) &&
        each.depth > cover.depth,
    );
    return exposed ? [[cover, exposed]] : [];
  });
}

/** An embedded pointer to an unexported struct, with the fields that are decoded through it. */
async function pointerFindings(evidence: Evidence, plan: FieldPlan): Promise<Finding[]> {
  const { name, span } = evidence.subject;
  const pointers = plan.failures.flatMap(({ onlyWhile, fields }) => (onlyWhile === 'nil' ? fields : []));
  const findings: Finding[] = [];
  for (const pointer of pointers.filter((each) => !pointers.some((outer) => isWithin(each, outer)))) {
    const fields = plan.fields.filter(
      (each) => each.fate.kind === 'keyed' && (each === pointer || isWithin(each, pointer)),
    );
    const witness = fields.length > 0 && (await ownWitnessFor(evidence, [pointer, ...fields], ['decode']));
    if (!witness || !(await mayBeNilWhenDecoded(evidence, JSON_V1.format, pointer.field))) continue;
    const problem = `decoding the JSON ${keysText(fields)} into ${name} fails while ${fieldText(pointer)} is nil, as encoding/json ${UNSETTABLE_POINTER}`;
    findings.push({
      span,
      message: withCure(problem, 'embed it by value, export its type, or set it first'),
      related: [
        ...declarationsOf([locate(pointer)], 'cannot be allocated'),
        ...declarationsOf(fields.filter((each) => each !== pointer).map(locate), 'is decoded through it'),
        ...witnessLinks(witness),
      ],
    });
  }
  return findings;
}
