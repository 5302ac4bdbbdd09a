// encoding/xml flattens every embedded struct, and takes the name of the first that has one for the outer element.

import type { Evidence, Witness } from '../../analysis/encoders/evidence';
import { importedEncoders, isTaggedFor } from '../../analysis/encoders/tag-evidence';
import { fieldText } from '../../semantics/encoding/descriptions';
import type { EncodedField } from '../../semantics/encoding/encoded-field';
import { isWithin, locate, pathTo } from '../../semantics/encoding/encoded-field';
import { DIRECTIONS } from '../../semantics/encoding/encoder';
import { fieldPlan } from '../../semantics/encoding/fields';
import { XML, XML_NAME, xmlLocalName } from '../../semantics/encoding/libraries/xml';
import { takeoverOf } from '../../semantics/encoding/model';
import { lookupMember } from '../../semantics/members/lookup';
import { declarationsOf } from '../messages';
import type { Finding } from '../rule';
import { commonEmbedding } from './failures';
import { unembedCures, withCure, witnessLinks } from './reporting';

export async function xmlNameFindings(evidence: Evidence): Promise<Finding[]> {
  const { context, subject } = evidence;
  // A plan lists every path, which diamonds make exponential.
  const mayHaveName =
    subject.struct.fields.some((field) => field.embedded && isTaggedFor(XML, field)) ||
    lookupMember(context.checker, subject.struct, XML_NAME, undefined).kind !== 'absent';
  if (!mayHaveName) return [];
  const { fields, unresolved } = fieldPlan(context.checker, subject.type, XML, 'encode');
  const names = fields.filter(({ field, tag }) => field.name === XML_NAME && tag.name !== undefined);
  const named = fields.filter(
    ({ depth, fate, tag }) => depth === 0 && fate.kind === 'inlined' && tag.name !== undefined,
  );
  if (unresolved || names.length + named.length === 0) return [];
  if (DIRECTIONS.some((each) => takeoverOf(context.checker, subject.type, XML, each).method)) return [];
  const hasOwnName = fields.some(({ depth, field }) => depth === 0 && field.name === XML_NAME);
  const promoted = hasOwnName ? [] : await promotedNameFindings(evidence, names);
  if (promoted.length > 0 || evidence.isAtUse) return promoted;
  // Forks of the library read the same tags.
  const isUsed =
    importedEncoders(context.checker, context.file).includes(XML) || (await evidence.use(XML, DIRECTIONS));
  if (!isUsed) return [];
  // A name that repeats the embedded struct's own says nothing about nesting.
  const ignored = named.filter(
    (each) => !names.some((name) => isWithin(name, each) && !hasOwnName && name.tag.name === each.tag.name),
  );
  return ignored.map(({ field, tag }) => ({
    span: subject.span,
    message: withCure(
      `encoding/xml ignores the name ${JSON.stringify(tag.name)} on the embedded ${field.name}, whose fields stay flat in ${subject.name}`,
      'give the field a name',
    ),
    related: witnessLinks({ kind: 'tag', field, tag: 'xml' }),
    unembed: unembedCures([[field]], { format: XML.format }),
  }));
}

/** One promoted name is how an element is extended. A second shows that they were meant as children. */
async function promotedNameFindings(evidence: Evidence, names: readonly EncodedField[]): Promise<Finding[]> {
  const { name, span } = evidence.subject;
  const outermost = names.filter(
    (each) => !names.some((other) => other.depth < each.depth && isWithin(each, other.parent)),
  );
  const [first] = outermost;
  if (!first || (commonEmbedding(outermost) && outermost.length > 1)) return [];
  const rival = outermost.find(({ tag }) => tag.name !== first.tag.name);
  const use = await evidence.use(XML, DIRECTIONS);
  const renamed = rival ? undefined : await useUnderAnotherName(evidence, first);
  const witness = rival ? (use ?? evidence.tag(XML, [first.field])) : renamed;
  if (!witness) return [];
  const problem = `${name} takes the element name ${JSON.stringify(first.tag.name)} from the promoted ${fieldText(first)}, so encoding/xml writes it under that name and decodes no other`;
  return [
    {
      span,
      message: withCure(
        problem,
        `give the embedded ${rival ? 'fields names' : 'field a name'}, or ${name} an XMLName`,
      ),
      related: [
        ...declarationsOf([locate(first)], 'names the element'),
        ...declarationsOf(rival ? [locate(rival)] : [], 'is ignored'),
        ...witnessLinks(witness),
      ],
      unembed: unembedCures(outermost.map(pathTo), { format: XML.format }),
    },
  ];
}

/** A use as the value of a field that asks for another element. */
async function useUnderAnotherName(evidence: Evidence, { tag }: EncodedField): Promise<Witness | undefined> {
  const use = (await evidence.uses()).find(({ encoder, field, isInlined, origin }) => {
    const wanted =
      encoder === XML && field && !isInlined ? XML.readTag(field, origin.checker.program).name : undefined;
    return wanted !== undefined && xmlLocalName(wanted).split('>').at(-1) !== xmlLocalName(tag.name ?? '');
  });
  return use && { kind: 'use', use };
}
