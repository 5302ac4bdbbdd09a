// Embedding that encoding/json reads otherwise than the selectors suggest.

import { mayBeNilWhenDecoded } from '../../analysis/encoders/allocation';
import { directionsEncoded, usesIn } from '../../analysis/encoders/evidence';
import { isInTest } from '../../analysis/in-test';
import { type DeclaredStruct, embedsAnything, neighbourBehind } from '../../analysis/struct-types';
import { append } from '../../base/collections';
import type { Checker } from '../../semantics/checker';
import { DIRECTIONS, type Direction, JSON_FORMAT } from '../../semantics/encoding/formats';
import { type JsonField, jsonPath } from '../../semantics/encoding/json/fields';
import { type JsonModel, jsonModel } from '../../semantics/encoding/json/model';
import { selectionText } from '../../semantics/members/member-text';
import type { Located } from '../../semantics/members/paths';
import { type Field, isExported, type Struct } from '../../semantics/types/types';
import { endOfLine } from '../../syntax/lexer/scanner';
import { fileOf } from '../../syntax/walk';
import { declarationsOf, listText, membersText } from '../messages';
import type { Finding, Rule, RuleExplanation } from '../rule';
import { visitStructs } from '../struct-visitor';

interface Conflict {
  /** The fields involved. Their tags are evidence that the struct is encoded. */
  readonly fields: readonly JsonField[];
  /** The directions in which it does harm. */
  readonly directions: readonly Direction[];
}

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
    'main.go:11:6: Sender.ID and Parcel.ID share the JSON key "ID" at one depth, so encoding/json drops both from Label (json-conflict)',
    'main.go:18:6: json:"-" on Hash does not hide User.Hash, which Profile still has in JSON under the key "Hash" (json-conflict)',
    'main.go:25:6: decoding the JSON key "Page" into Query fails while paging is nil, as encoding/json cannot allocate an embedded pointer to an unexported struct (json-conflict)',
  ],
  details: [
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
  visit: visitStructs((subject, { checker, report }) => {
    const model = jsonModel(checker, subject.type);
    if (model.unresolved || model.refused) return;
    const matters = (conflict: Conflict): boolean =>
      shows(checker, subject, model, conflict) && !isReportedWithin(checker, subject, conflict);
    const dropped = ties(model).filter(
      (fields) =>
        !isTestOfTie(subject, fields) &&
        !fields.some(isExcusedFromVet) &&
        matters({ fields, directions: DIRECTIONS }),
    );
    for (const group of byOrigin(dropped)) report(tieFinding(subject, group));
    for (const [cover, exposed] of failedCovers(model)) {
      if (matters({ fields: [cover, exposed], directions: DIRECTIONS }))
        report(coverFinding(subject, cover, exposed));
    }
    for (const [pointer, fields] of unsettablePointers(model)) {
      const isHarmful = matters({ fields: [pointer, ...fields], directions: ['decode'] });
      if (isHarmful && mayBeNilWhenDecoded(checker, subject, pointer.field))
        report(pointerFinding(subject, pointer, fields));
    }
  }, mayConflict),
};

function mayConflict(struct: Struct): boolean {
  return embedsAnything(struct) || struct.fields.some(({ declaration }) => declaration.tag !== undefined);
}

/** Whether the struct shows evidence of being encoded field by field, in a way that the conflict harms. */
function shows(
  checker: Checker,
  subject: DeclaredStruct,
  model: JsonModel,
  { fields, directions }: Conflict,
): boolean {
  const methods = { value: model.valueMarshaler, pointer: model.pointerMarshaler, decode: model.unmarshaler };
  const open = directions.filter((direction) => !methods[direction]);
  // A method for one direction may be the cure, and tags do not show that the other direction is used.
  if (open.length < directions.length)
    return (
      open.length > 0 &&
      usesIn(checker, subject, JSON_FORMAT).some(({ direction }) => open.includes(direction))
    );
  const affected = fields.map(({ field }) => field);
  return directionsEncoded(checker, subject, JSON_FORMAT, open, affected).length > 0;
}

/** A conflict that lies wholly within one embedded struct is reported there, if it can be. */
function isReportedWithin(checker: Checker, subject: DeclaredStruct, conflict: Conflict): boolean {
  const [first = [], ...others] = conflict.fields.map(jsonPath);
  return first.some((step, depth) => {
    const inner = others.every((path) => path[depth] === step) && neighbourBehind(checker, subject, step);
    return inner && shows(checker, inner, jsonModel(checker, inner.type), conflict);
  });
}

function ties({ fields }: JsonModel): (readonly JsonField[])[] {
  const keyed = fields.filter(({ key }) => key !== undefined);
  return [...new Set(keyed.flatMap(({ fate }) => (fate.kind === 'tie' ? [fate.among] : [])))];
}

/** Nothing hides one key on two fields of one struct, so a test that writes it means to. */
function isTestOfTie({ syntax }: DeclaredStruct, fields: readonly JsonField[]): boolean {
  return isInTest(syntax) && fields.every(({ depth }) => depth === 0);
}

/** `go vet` reports tags that tie, so whoever has silenced it on the field knows of this one. */
function isExcusedFromVet(each: JsonField): boolean {
  const { declaration } = jsonPath(each)[0] ?? each.field;
  const { text } = fileOf(declaration);
  return /\/\/ ?nolint:[\w,]*\bgovet\b/.test(text.slice(declaration.end, endOfLine(text, declaration.end)));
}

/** The keys that the same embedded fields contest make one finding. */
function byOrigin(contests: readonly (readonly JsonField[])[]): Iterable<(readonly JsonField[])[]> {
  const groups = new Map<string, (readonly JsonField[])[]>();
  for (const among of contests)
    append(groups, among.map((each) => (jsonPath(each)[0] ?? each.field).name).join(), among);
  return groups.values();
}

/** Each field tagged `json:"-"`, with a field whose Go name it hides and which is written all the same. */
function failedCovers({ fields }: JsonModel): [JsonField, JsonField][] {
  const covers = fields.filter(({ fate, field }) => fate.kind === 'omitted' && isExported(field.name));
  return covers.flatMap((cover): [JsonField, JsonField][] => {
    const exposed = fields.find(
      (each) =>
        each.fate.kind === 'written' &&
        each.field.name === cover.field.name &&
        (cover.parent === undefined || ancestorsOf(each).includes(cover.parent)) &&
        each.depth > cover.depth,
    );
    return exposed ? [[cover, exposed]] : [];
  });
}

/** Each embedded pointer to an unexported struct, with the fields that are decoded through it. */
function unsettablePointers({ fields }: JsonModel): Map<JsonField, JsonField[]> {
  const isUnsettable = (field: Field): boolean => !isExported(field.name) && field.type().kind === 'pointer';
  const behind = new Map<JsonField, JsonField[]>();
  for (const each of fields) {
    if (each.fate.kind !== 'written') continue;
    const pointer = [each, ...ancestorsOf(each)].findLast(({ field }) => isUnsettable(field));
    if (pointer) append(behind, pointer, each);
  }
  return behind;
}

function ancestorsOf({ parent }: JsonField): JsonField[] {
  return parent ? [parent, ...ancestorsOf(parent)] : [];
}

function located(each: JsonField): Located {
  return { path: jsonPath(each), member: each.field };
}

function keysText(fields: readonly JsonField[]): string {
  const keys = [...new Set(fields.map(({ key }) => JSON.stringify(key)))];
  return `${keys.length > 1 ? 'keys' : 'key'} ${listText(keys)}`;
}

function tieFinding({ name, span }: DeclaredStruct, contests: readonly (readonly JsonField[])[]): Finding {
  const fields = contests.flat();
  const members = fields.map(located);
  return {
    span,
    message: `${membersText(members)} share the JSON ${keysText(fields)} at one depth, so encoding/json drops ${members.length === 2 ? 'both' : 'them all'} from ${name}`,
    related: declarationsOf(members, 'is dropped'),
  };
}

function coverFinding({ name, span }: DeclaredStruct, cover: JsonField, exposed: JsonField): Finding {
  return {
    span,
    message: `json:"-" on ${selectionText(located(cover))} does not hide ${selectionText(located(exposed))}, which ${name} still has in JSON under the ${keysText([exposed])}`,
    related: [
      ...declarationsOf([located(cover)], 'is left out'),
      ...declarationsOf([located(exposed)], 'keeps its key'),
    ],
  };
}

function pointerFinding(
  { name, span }: DeclaredStruct,
  pointer: JsonField,
  fields: readonly JsonField[],
): Finding {
  return {
    span,
    message: `decoding the JSON ${keysText(fields)} into ${name} fails while ${selectionText(located(pointer))} is nil, as encoding/json cannot allocate an embedded pointer to an unexported struct`,
    related: [
      ...declarationsOf([located(pointer)], 'cannot be allocated'),
      ...declarationsOf(fields.filter((each) => each !== pointer).map(located), 'is decoded through it'),
    ],
  };
}
