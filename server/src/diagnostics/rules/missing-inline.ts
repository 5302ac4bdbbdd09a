// An embedded field is nested under a key of its own, where flat was meant.

import type { Evidence, Witness } from '../../analysis/encoders/evidence';
import { isGivenByCaller } from '../../analysis/encoders/given-fields';
import { isPlainData } from '../../analysis/encoders/lost-fields';
import { isTaggedFor } from '../../analysis/encoders/tag-evidence';
import { isForeign } from '../../analysis/encoders/uses/encoded-arguments';
import type { EncoderUse } from '../../analysis/encoders/uses/encoder-uses';
import { isLibraryType } from '../../analysis/encoders/uses/library-calls';
import { passesFieldsBack } from '../../analysis/encoders/uses/types-met';
import { isMarker } from '../../analysis/fields/nilable-paths';
import { isInTest } from '../../analysis/in-test';
import { methodsOfInterface } from '../../analysis/overrides/method-sets';
import { append } from '../../base/collections';
import type { Checker } from '../../semantics/checker';
import type { EncodedField } from '../../semantics/encoding/encoded-field';
import type { Direction, Encoder } from '../../semantics/encoding/encoder';
import { DIRECTIONS, directionsOf, encoderName, operationOf } from '../../semantics/encoding/encoder';
import { fieldPlan } from '../../semantics/encoding/fields';
import { ENCODERS, encoderAt, HOOK_NAMES } from '../../semantics/encoding/libraries/encoders';
import { JSON_V1 } from '../../semantics/encoding/libraries/json';
import { TEXT } from '../../semantics/encoding/libraries/methods-only';
import { takeoverOf } from '../../semantics/encoding/model';
import { flatteningTag } from '../../semantics/encoding/retagging';
import type { Selection } from '../../semantics/members/lookup';
import { namedTypeId } from '../../semantics/symbol-id';
import { underlying } from '../../semantics/types/declared-types';
import type { Field, Struct } from '../../semantics/types/types';
import { dereference, isExported } from '../../semantics/types/types';
import { placeOf } from '../../syntax/place';
import { someNode } from '../../syntax/walk';
import { missingCommaFindings } from '../encoding/missing-commas';
import { namingFix, tagFix, withCure, witnessLinks } from '../encoding/reporting';
import { visitEncodedStructs } from '../encoding/visitor';
import type { Finding, Rule, RuleExplanation } from '../rule';

const EXPLANATION: RuleExplanation = {
  example: `package main

import (
	"encoding/json"
	"fmt"
)

type Labels map[string]string

type Probe struct {
	Target string \`json:"target"\`
	Labels
}

func main() {
	data, _ := json.Marshal(Probe{"db", Labels{"zone": "north"}})
	fmt.Println(string(data))
}
`,
  problem: ['`encoding/json` flattens only structs, so the labels end up under the name of their type:'],
  output: `{"target":"db","Labels":{"zone":"north"}}
`,
  findings: [
    'main.go:12:2: JSON nests the embedded Labels under the key "Labels" in Probe, as it flattens only structs; tag it json:",embed", or name the key in its tag (missing-inline)',
  ],
  details: [
    'The YAML libraries, mapstructure, viper and BSON nest an embedded struct too, and ignore flat input',
    "without a word. The witness is that library's tag on a field beside or within the embedded one, or",
    'a call that hands the struct to the library. A struct without such tags is reported at the call.',
    'Without a call, the finding is information where the embedded struct has tags, but none of that library,',
    'or has an exported function or channel without a tag.',
    'Tags within the embedded struct alone are no witness where the outer one has fields of its own without them.',
    'A tag that lacks its comma, such as `yaml:"inline"` or `json:"inline"`, names a key, and is reported too.',
    '',
    '**Silent** where a tag of any library names the field, so that nesting is meant; where a hook takes',
    'over; where all known uses go through libraries that flatten the struct; on a type of the library',
    'itself, such as `yaml.Node`; on a marker interface; where mapstructure meets a bare wrapper of a type with',
    'a text form; where it only decodes, and the code makes an untagged struct from parameters; and in a test',
    'that does not use the library.',
  ],
  cure: [
    'Add `yaml:",inline"`, `mapstructure:",squash"` or `bson:",inline"`, which the quick fix writes. Where',
    'nesting is meant, name the key in the tag.',
  ],
};

const NESTING_ENCODERS: readonly Encoder[] = ENCODERS.filter(
  ({ inlineOption }) => inlineOption !== undefined,
);

export const MISSING_INLINE: Rule = {
  code: 'missing-inline',
  severity: 'warning',
  summary: 'An encoder nests an embedded field that was meant to be flat.',
  explanation: EXPLANATION,
  visit: visitEncodedStructs(
    async (evidence) => {
      const findings: Finding[] = [];
      for (const field of evidence.subject.struct.fields) {
        if (!field.embedded || evidence.subject.isDerived) continue;
        const misspelt = missingCommaFindings(evidence, field);
        findings.push(...misspelt);
        if (misspelt.length > 0 || isNamedByTag(evidence.context.checker, field)) continue;
        const isStruct = underlying(evidence.context.checker, dereference(field.type())).kind === 'struct';
        findings.push(
          ...(await (isStruct ? nestedStruct(evidence, field) : nestedNonStruct(evidence, field))),
        );
      }
      return findings;
    },
    {
      // A search from every struct that embeds would cost too much, so those without tags are met at their uses.
      isExaminedAtUse: ({ encoder, origin }, { struct }) =>
        encoder.inlineOption !== undefined &&
        struct.fields.some(
          (field) => field.embedded && !taggedNeighbour(origin.checker, struct, field, encoder),
        ),
    },
  ),
};

/** Whoever nests a field by name for one library, or leaves it out, does not expect it flat in another. */
function isNamedByTag({ program }: Checker, field: Field): boolean {
  return (
    field.declaration.tag !== undefined &&
    ENCODERS.some((encoder) => {
      const { name, omitted } = encoder.readTag(field, program);
      return omitted || (encoder.nestsByName && name !== undefined);
    })
  );
}

/** A field with the library's tag, beside the embedded one or else within it. */
function taggedNeighbour(
  checker: Checker,
  struct: Struct,
  field: Field,
  encoder: Encoder,
): Field | undefined {
  const inner = underlying(checker, dereference(field.type()));
  return [...struct.fields, ...(inner.kind === 'struct' ? inner.fields : [])].find((each) =>
    isTaggedFor(encoder, each),
  );
}

/** The field as the library meets it, if it is nested and nothing else decides its form. */
function nestedIn(
  { context: { checker }, subject }: Evidence,
  field: Field,
  encoder: Encoder,
  direction: Direction,
): EncodedField | undefined {
  const plan = fieldPlan(checker, subject.type, encoder, operationOf(direction));
  const met = plan.fields.find((each) => each.depth === 0 && each.field.name === field.name);
  // mapstructure skips an unexported struct unless it is squashed.
  const isSkipped =
    met?.fate.kind === 'unexported' && encoder.configured !== undefined && direction === 'decode';
  if (!met || plan.unresolved || met.tag.name !== undefined || !(met.fate.kind === 'keyed' || isSkipped))
    return undefined;
  const outer = takeoverOf(checker, subject.type, encoder, direction);
  const isWalked = outer.method
    ? passesFieldsBack(checker, outer.method) && !mentions(outer.method, field)
    : !outer.unresolved;
  const inner = takeoverOf(
    checker,
    dereference(field.type()),
    encoder,
    direction === 'value' ? 'pointer' : direction,
  );
  return isWalked && !inner.method && !inner.unresolved ? met : undefined;
}

/** A hook that names the embedded field sees to it. */
function mentions({ member: { declaration } }: Selection, field: Field): boolean {
  return (
    declaration !== undefined &&
    someNode(declaration, (node) => node.kind === 'ident' && node.name === field.name)
  );
}

async function nestedStruct(evidence: Evidence, field: Field): Promise<Finding[]> {
  const { context, subject } = evidence;
  const { checker } = context;
  const isHarmed = (encoder: Encoder, direction: Direction): boolean =>
    nestedIn(evidence, field, encoder, direction) !== undefined &&
    !isLibraryType(namedTypeId(dereference(field.type())), encoder) &&
    !wrapsScalar(evidence, field, encoder) &&
    fieldPlan(checker, dereference(field.type()), encoder, 'decode').fields.some(
      (each) => each.key !== undefined && isExported(each.field.name),
    );
  const harmfulUse = async (
    accepts: (encoder: Encoder, direction: Direction) => boolean,
  ): Promise<EncoderUse | undefined> =>
    (await evidence.uses()).find(
      ({ encoder, direction }) =>
        encoder.inlineOption && accepts(encoder, direction) && isHarmed(encoder, direction),
    );
  const isLeftToCode = async ({ mainOperation }: Encoder): Promise<boolean> =>
    mainOperation === 'decode' && isGivenByCaller(context, field);
  if (evidence.isAtUse) {
    const isUnreported = (encoder: Encoder): boolean =>
      isForeign(context, subject.syntax) || !taggedNeighbour(checker, subject.struct, field, encoder);
    // Output without tags may be for a log or a hash, where its form does not matter.
    const hasForm = (encoder: Encoder): boolean =>
      [encoder, JSON_V1].some((each) => taggedNeighbour(checker, subject.struct, field, each));
    const use = await harmfulUse(
      (encoder, direction) =>
        isUnreported(encoder) &&
        (direction === 'decode' || hasForm(encoder)) &&
        (isExported(field.name) || !encoder.configured || hasForm(encoder)),
    );
    return use && !(await isLeftToCode(use.encoder))
      ? [structFinding(evidence, field, use.encoder, { kind: 'use', use })]
      : [];
  }
  const findings: Finding[] = [];
  for (const [tag, [encoder]] of groupedByTag()) {
    const neighbour = encoder && taggedNeighbour(checker, subject.struct, field, encoder);
    if (!neighbour || !DIRECTIONS.some((direction) => isHarmed(encoder, direction))) continue;
    const use = await harmfulUse((each) => each.tag === tag);
    const meant = evidence.meantByTag(encoder);
    // A test's tags may be there only for the code under test to read.
    const byTag = use || isInTest(subject.syntax) ? undefined : evidence.tag(encoder, [neighbour]);
    const isData = subject.struct.fields.includes(neighbour) || looksDecoded(evidence, neighbour);
    const counts =
      byTag &&
      isData &&
      meant.every(
        (each) => isHarmed(each, 'decode') && (each.mainOperation === 'decode' || isHarmed(each, 'pointer')),
      ) &&
      !(await evidence.uses()).some((each) => encoderAt(encoderName(each.encoder)));
    if ((use || counts) && (await isLeftToCode(encoder))) continue;
    if (use) findings.push(structFinding(evidence, field, use.encoder, { kind: 'use', use }));
    else if (counts)
      findings.push({
        ...structFinding(evidence, field, meant[0] ?? encoder, byTag),
        lacksWitness: isTaggedOnlyForOthers(checker, field, encoder) || takesCode(checker, field),
      });
  }
  return findings;
}

/** A struct that only wraps a type with a text form is a single value, for which a decoder has a hook. */
function wrapsScalar({ context: { checker }, subject }: Evidence, field: Field, encoder: Encoder): boolean {
  return (
    encoder.configured !== undefined &&
    subject.struct.fields.length === 1 &&
    !taggedNeighbour(checker, subject.struct, field, encoder) &&
    [JSON_V1, TEXT].some((each) => takeoverOf(checker, dereference(field.type()), each, 'decode').method)
  );
}

/** Such a struct was not written with this library in mind. */
function isTaggedOnlyForOthers(checker: Checker, field: Field, encoder: Encoder): boolean {
  const inner = underlying(checker, dereference(field.type()));
  const fields = inner.kind === 'struct' ? inner.fields : [];
  return (
    field.declaration.tag === undefined &&
    fields.some(({ declaration }) => declaration.tag) &&
    !fields.some((each) => isTaggedFor(encoder, each))
  );
}

/** A struct with an exported function or channel that no tag leaves out is filled by code, and not from a document. */
function takesCode(checker: Checker, field: Field): boolean {
  const inner = underlying(checker, dereference(field.type()));
  return (inner.kind === 'struct' ? inner.fields : []).some(
    (each) =>
      isExported(each.name) &&
      !each.declaration.tag &&
      ['signature', 'chan'].includes(underlying(checker, each.type()).kind),
  );
}

/** Tags within an embedded struct say little of a service, or of a template's data, that embeds its settings. */
function looksDecoded({ context: { checker }, subject, isPublic }: Evidence, inner: Field): boolean {
  const pkg = checker.packageOf(subject.syntax);
  const hasBehaviour = pkg.methodsOf(subject.name).some(({ names: [name = ''] }) => !HOOK_NAMES.has(name));
  // Whoever wrote the outer struct for the library would have tagged its own fields too.
  const hasOwnFields = subject.struct.fields.some(({ embedded, name }) => !embedded && isExported(name));
  return (
    isPublic &&
    inner.package === pkg &&
    !hasBehaviour &&
    !hasOwnFields &&
    isPlainData(checker, subject.struct)
  );
}

function groupedByTag(): Map<string | undefined, Encoder[]> {
  const groups = new Map<string | undefined, Encoder[]>();
  for (const encoder of NESTING_ENCODERS) append(groups, encoder.tag, encoder);
  return groups;
}

function structFinding(evidence: Evidence, field: Field, encoder: Encoder, witness: Witness): Finding {
  const { context, subject } = evidence;
  const { format, tag, inlineOption } = encoder;
  const isSkipped = !isExported(field.name) && encoder.configured !== undefined;
  const treatment = isSkipped
    ? `skips the embedded ${field.name}`
    : `nests the embedded ${field.name} under the key ${JSON.stringify(encoder.keyOf(field.name))}`;
  const option = `${tag}:",${inlineOption}"`;
  const cure = isForeign(context, subject.syntax)
    ? encoder.configured
      ? 'set Squash in the DecoderConfig'
      : 'use a library that flattens it, or a struct of your own'
    : `tag it ${option}`;
  return {
    span: placeOf(field.identifier),
    message: withCure(
      `${format} ${treatment} in ${subject.name}, so its fields are not read or written at the top level`,
      cure,
    ),
    related: witnessLinks(witness),
    fixes: () =>
      tagFix(
        context,
        field,
        `Add ${option} to ${field.name}`,
        flatteningTag(context.checker.program, field, encoder),
      ),
  };
}

/** A type's name is a likely key for a string or a number, and less so for a list. For a map it is seldom meant. */
async function nestedNonStruct(evidence: Evidence, field: Field): Promise<Finding[]> {
  const { context, subject } = evidence;
  const { checker } = context;
  const { kind } = underlying(checker, dereference(field.type()));
  if (!isExported(field.name) || evidence.isAtUse || !['map', 'slice', 'interface', 'basic'].includes(kind))
    return [];
  // A marker holds no data.
  const methods = methodsOfInterface(checker, field.type()) ?? [];
  if (methods.length > 0 && methods.every(isMarker)) return [];
  const siblings = subject.struct.fields.filter(
    (each) => each !== field && isExported(each.name) && !each.embedded,
  );
  const isNamed = (each: Field): boolean => JSON_V1.readTag(each, checker.program).name !== undefined;
  const isOddOneOut = siblings.length > 0 && siblings.every(isNamed);
  const asksForFlat = JSON_V1.readTag(field, checker.program).options.has('inline');
  if (!isOddOneOut && !asksForFlat && kind !== 'map') return [];
  // An interface is only ever written.
  const open = (kind === 'interface' ? directionsOf('encode') : DIRECTIONS).filter((each) =>
    nestedIn(evidence, field, JSON_V1, each),
  );
  const use = open.length > 0 ? await evidence.use(JSON_V1, open) : undefined;
  const isTagEnough = open.length === DIRECTIONS.length && (asksForFlat || (isOddOneOut && kind === 'map'));
  const witness = use ?? (isTagEnough ? evidence.tag(JSON_V1) : undefined);
  if (!witness) return [];
  const flat =
    kind === 'map' && checker.program.languageVersion(context.file) >= 27
      ? flatteningTag(checker.program, field, JSON_V1)
      : undefined;
  const option = `json:",${JSON_V1.namedInlineOption?.(checker.program)}"`;
  const problem = `JSON nests the embedded ${field.name} under the key ${JSON.stringify(field.name)} in ${subject.name}, as it flattens only structs`;
  return [
    {
      span: placeOf(field.identifier),
      message: withCure(
        problem,
        `${flat ? `tag it ${option}` : 'write a marshaler'}, or name the key in its tag`,
      ),
      related: witnessLinks(witness),
      fixes: () => [
        ...tagFix(context, field, `Add ${option} to ${field.name}`, flat),
        ...namingFix(context, field, JSON_V1, field.name),
      ],
    },
  ];
}
