// The links, words and quick fixes that the rules about encoders share.

import type { Cure } from '../../../../shared/unembed';
import type { FileContext } from '../../analysis/analysis';
import type { Witness } from '../../analysis/encoders/evidence';
import { isForeign } from '../../analysis/encoders/uses/encoded-arguments';
import type { Action } from '../../edits/action';
import { formatted } from '../../edits/format/draft';
import { changeOf } from '../../edits/source-change';
import type { EncodedField } from '../../semantics/encoding/encoded-field';
import type { Direction, Encoder } from '../../semantics/encoding/encoder';
import { OPERATIONS, operationOf } from '../../semantics/encoding/encoder';
import { FMT } from '../../semantics/encoding/libraries/methods-only';
import { namingTag } from '../../semantics/encoding/retagging';
import type { Field } from '../../semantics/types/types';
import { placeOf } from '../../syntax/place';
import { fileOf, rootOf } from '../../syntax/walk';
import { listText } from '../messages';
import type { Finding, Related } from '../rule';

export function witnessLinks(witness: Witness | undefined): Related[] {
  if (!witness) return [];
  if (witness.kind === 'tag') {
    const { field, tag } = witness;
    return [
      {
        place: placeOf(field.declaration.tag ?? field.identifier),
        message: `${field.name} has a ${tag} tag`,
      },
    ];
  }
  const { origin, direction, encoder } = witness.use;
  const verb = encoder.format === FMT.format ? 'printed' : direction === 'decode' ? 'decoded' : 'encoded';
  return [{ place: placeOf(origin.node), message: `it is ${verb} here` }];
}

/** `encoding`, `decoding`, or both. */
export function actionText(directions: readonly Direction[]): string {
  const operations = OPERATIONS.filter((each) =>
    directions.some((direction) => operationOf(direction) === each),
  );
  return listText(operations.map((each) => (each === 'encode' ? 'encoding' : 'decoding')));
}

export function keysText(fields: readonly EncodedField[]): string {
  const keys = [...new Set(fields.map(({ key }) => JSON.stringify(key)))];
  return `${keys.length > 1 ? 'keys' : 'key'} ${listText(keys)}`;
}

/** Ends a message with its cure. */
export function withCure(problem: string, cure: string | undefined): string {
  return cure ? `${problem}; ${cure.charAt(0).toLowerCase()}${cure.slice(1)}` : problem;
}

/** Writes a field's tag. It changes what is encoded, and so is never safe. Nothing for a field of another's. */
export function tagFix(context: FileContext, field: Field, title: string, tag: string | undefined): Action[] {
  const { declaration } = field;
  const struct = declaration.parent;
  if (tag === undefined || struct?.kind !== 'structType' || declaration.names.length > 1) return [];
  if (field.package.origin === 'standard' || isForeign(context, struct) || rootOf(struct).repaired) return [];
  const literal = /[`\r]/.test(tag) ? JSON.stringify(tag) : `\`${tag}\``;
  const { start, end } = declaration.tag ?? { start: declaration.type.end, end: declaration.type.end };
  const file = fileOf(declaration);
  const edits = formatted(file, [{ start, end, text: declaration.tag ? literal : ` ${literal}` }]);
  return [{ title, change: changeOf(file, edits), safe: false }];
}

/** Gives an embedded field a key of its own, or leaves it out with `-`. */
export function namingFix(context: FileContext, field: Field, encoder: Encoder, key: string): Action[] {
  const title =
    key === '-'
      ? `Leave ${field.name} out of ${encoder.format}`
      : `Nest ${field.name} under ${JSON.stringify(key)} in ${encoder.format}`;
  return key === '-' || encoder.nestsByName
    ? tagFix(context, field, title, namingTag(field, encoder, key))
    : [];
}

/** Offers Un-embed for the outermost field of each path, giving up what `cure` names. */
export function unembedCures(paths: readonly (readonly Field[])[], cure: Cure): Finding['unembed'] {
  const fields = new Set(paths.flatMap((path) => path.slice(0, 1)));
  return [...fields].filter(({ embedded }) => embedded).map((field) => ({ field, ...cure }));
}
