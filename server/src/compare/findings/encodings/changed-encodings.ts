// Hooks that take over or let go, and keys that change, in the encoders that a type is used with.

import type { NodeContext } from '../../../analysis/analysis';
import { encodersByTags, isTaggedFor } from '../../../analysis/encoders/tag-evidence';
import type { EncoderUse } from '../../../analysis/encoders/uses/encoder-uses';
import type { Related } from '../../../diagnostics/rule';
import { CHANGED_ENCODING } from '../../../diagnostics/rules/changed-encoding';
import type { CheckedType } from '../../../edits/safety/member-table';
import type { Encoder } from '../../../semantics/encoding/encoder';
import { DIRECTIONS, type Direction, OPERATIONS, operationOf } from '../../../semantics/encoding/encoder';
import { IS_ZERO } from '../../../semantics/encoding/hooks';
import { ENCODERS, HOOK_NAMES } from '../../../semantics/encoding/libraries/encoders';
import { FMT } from '../../../semantics/encoding/libraries/methods-only';
import { takeoverOf } from '../../../semantics/encoding/model';
import { embeddingLevels } from '../../../semantics/members/embedding';
import { selectionText } from '../../../semantics/members/member-text';
import { underlying } from '../../../semantics/types/declared-types';
import type { Field } from '../../../semantics/types/types';
import { isExported } from '../../../semantics/types/types';
import { placeOf } from '../../../syntax/place';
import { isTestFile } from '../../../workspace/packages/folder-build';
import type { AffectedType } from '../../changes/affected-types';
import type { MemberEdit } from '../../changes/member-edits';
import type { ChangeEffect, EffectContext } from '../effect';
import { typeLabel } from '../effect';
import { encoderUsesOfType } from '../use-search';
import { callbackDifference, encodingDifferences, VERBS } from './encoding-differences';

/** One way in which a type meets a library, with the evidence for it. */
interface EncoderEvidence {
  readonly encoder: Encoder;
  readonly direction: Direction;
  readonly places: Related[];
  /** Set where no call shows this direction. */
  readonly isAssumed: boolean;
}

export async function encodingEffectsOf(context: EffectContext, type: AffectedType): Promise<ChangeEffect[]> {
  if (!mayChangeEncoding(type)) return [];
  const met = await encoderUsesOfType(context, type);
  const uses = met.filter(
    (use) => use.encoder.format !== FMT.format && !use.isInlined && wasHandedOver(context, use.origin),
  );
  const label = typeLabel(context, type);
  const effects: ChangeEffect[] = [];
  for (const { encoder, direction, places, isAssumed } of evidenceOf(context, type, uses)) {
    // Whoever imports a tagged struct may encode it in any direction.
    const lacksWitness = isAssumed && !(isImportable(type) && tagsOf(type, encoder).length > 0);
    // Without a witness a hook is still worth knowing of. A key is only if it is lost, and importers may need it.
    const mayBeUsedElsewhere = isImportable(type) && met.every((use) => use.encoder.tag !== encoder.tag);
    for (const { isMinor, isKey, ...difference } of encodingDifferences(
      context,
      type,
      label,
      encoder,
      direction,
    )) {
      if (!isKey || !lacksWitness || (mayBeUsedElsewhere && !isMinor))
        effects.push({
          ...difference,
          code: CHANGED_ENCODING.code,
          uses: places,
          lacksWitness: lacksWitness || isMinor,
        });
    }
  }
  return [...effects, ...uses.flatMap((use) => omissionEffect(context, type, label, use) ?? [])];
}

/** Spares most types the search for their uses. */
function mayChangeEncoding(type: AffectedType): boolean {
  const { edits, ownEdits, before, after } = type;
  const differs = (encoder: Encoder): boolean =>
    DIRECTIONS.some((direction) => {
      const [old, now] = [before, after].map(
        (side) => takeoverOf(side.checker, side.type, encoder, direction).method,
      );
      return (old && selectionText(old)) !== (now && selectionText(now));
    });
  if (before.checker.program.release !== after.checker.program.release && ENCODERS.some(differs)) return true;
  const isOwnField = (edit: MemberEdit): boolean =>
    ownEdits.includes(edit) &&
    [edit.before, edit.after].every((each) => each?.kind !== 'field' || !each.embedded);
  return edits.some((edit) =>
    [edit.before, edit.after].some((member) => {
      if (!member || HOOK_NAMES.has(member.name)) return member !== undefined;
      if (member.kind === 'method' || !(member.embedded || isExported(member.name))) return false;
      return !isOwnField(edit) || [before, after].some(hasPromotedField);
    }),
  );
}

function hasPromotedField({ checker, type }: CheckedType): boolean {
  return [...embeddingLevels(checker, type)].slice(1).some(({ embeddings }) =>
    embeddings.some((each) => {
      const struct = underlying(checker, each.type);
      return struct.kind === 'struct' && struct.fields.some(({ name }) => isExported(name));
    }),
  );
}

/** What is encoded for the first time has not changed. */
export function wasHandedOver({ counterparts }: EffectContext, origin: NodeContext): boolean {
  const { parent } = origin.node;
  if (parent?.kind !== 'call' || parent.callee === origin.node) return counterparts.hadDeclaration(origin);
  // Either the function or its argument may have been edited. A variable's name alone is also written elsewhere.
  const name = parent.callee.kind === 'selector' ? parent.callee.member : parent.callee;
  const parts = origin.node.kind === 'ident' ? [name] : [name, origin.node];
  return parts.some((node) => counterparts.nodeBefore({ ...origin, node }));
}

function evidenceOf(
  context: EffectContext,
  type: AffectedType,
  uses: readonly EncoderUse[],
): EncoderEvidence[] {
  const found: EncoderEvidence[] = [];
  for (const { encoder, direction, origin } of uses) {
    const place = {
      place: placeOf(origin.node),
      message: `it is ${VERBS[direction]} as ${encoder.format} here`,
    };
    const known = found.find((each) => each.encoder === encoder && each.direction === direction);
    if (known) known.places.push(place);
    else found.push({ encoder, direction, places: [place], isAssumed: false });
  }
  if (!context.isOwn(type.after.file)) return found;

  const [earlier, later] = [type.before, type.after].map((side) =>
    encodersByTags(side.checker, side.type, side.file),
  );
  const tagged = (earlier ?? []).filter(
    (each) => later?.includes(each) && found.every(({ encoder }) => encoder.tag !== each.tag),
  );
  const assumed = [...new Set([...found.map(({ encoder }) => encoder), ...tagged])].flatMap((encoder) => {
    const own = found.filter((each) => each.encoder === encoder);
    const tags = tagsOf(type, encoder).map((field) => ({
      place: placeOf(field.identifier),
      message: `${field.name} is tagged for ${encoder.format}`,
    }));
    const places = [...own.flatMap((each) => each.places), ...tags.slice(0, 1)];
    return OPERATIONS.filter((operation) =>
      own.every(({ direction }) => operationOf(direction) !== operation),
    ).map(
      (operation): EncoderEvidence => ({
        encoder,
        direction: operation === 'decode' ? 'decode' : 'pointer',
        places,
        isAssumed: true,
      }),
    );
  });
  return [...found, ...assumed];
}

function tagsOf({ after: { checker, type } }: AffectedType, encoder: Encoder): Field[] {
  const struct = underlying(checker, type);
  return struct.kind === 'struct' ? struct.fields.filter((field) => isTaggedFor(encoder, field)) : [];
}

function isImportable({ after: { node, file } }: AffectedType): boolean {
  return (
    node.kind === 'typeSpec' &&
    node.parent?.kind === 'root' &&
    isExported(node.name.name) &&
    !isTestFile(file.path)
  );
}

/** `IsZero` decides whether a field of the type is written at all, where its tag asks for that. */
function omissionEffect(
  context: EffectContext,
  type: AffectedType,
  label: string,
  use: EncoderUse,
): ChangeEffect | undefined {
  const { encoder, direction, origin, field } = use;
  if (!field || direction === 'decode') return undefined;
  const { options } = encoder.readTag(field, origin.checker.program);
  if (!encoder.zeroOptions?.some((option) => options.has(option))) return undefined;
  const difference = callbackDifference(context, type, label, encoder, IS_ZERO);
  const uses = [
    { place: placeOf(origin.node), message: `it is written as ${encoder.format} here` },
    { place: placeOf(field.identifier), message: `${field.name} is left out when it is zero` },
  ];
  return difference && { ...difference, code: CHANGED_ENCODING.code, uses, lacksWitness: difference.isMinor };
}
