// The line that tells where an embedded field is flat, and where it is nested.

import { encodersByTags } from '../../analysis/encoders/tag-evidence';
import type { Checker } from '../../semantics/checker';
import { placementText } from '../../semantics/encoding/descriptions';
import { encoderAt } from '../../semantics/encoding/libraries/encoders';
import { JSON_V1 } from '../../semantics/encoding/libraries/json';
import { underlying } from '../../semantics/types/declared-types';
import { dereference, isExported, type Type } from '../../semantics/types/types';
import type { FieldDecl } from '../../syntax/ast';
import { fileOf } from '../../syntax/walk';
import type { Line } from '../rich-text';

/**
 * A hover does not wait for the uses of a type, so it goes by its tags, and by the libraries that its file
 * imports. JSON is what people expect of the others, and so is always compared.
 */
export function placementLines(checker: Checker, holder: Type, declaration: FieldDecl): Line[] {
  const shape = underlying(checker, holder);
  const field =
    shape.kind === 'struct' ? shape.fields.find((each) => each.declaration === declaration) : undefined;
  if (!field) return [];
  const file = fileOf(declaration);
  const inner = underlying(checker, dereference(field.type()));
  const holdsData = inner.kind === 'struct' && inner.fields.some(({ name }) => isExported(name));
  const imported = holdsData ? file.header.imports.flatMap(({ path }) => encoderAt(path) ?? []) : [];
  const tagged = encodersByTags(checker, holder, file).filter(({ tag }) =>
    imported.every((each) => each.tag !== tag),
  );
  const encoders = [...tagged, ...imported];
  const json = encoders.some(({ format }) => format === JSON_V1.format) ? [] : [JSON_V1];
  const text =
    encoders.length > 0 && placementText(checker, holder, field, [...new Set([...json, ...encoders])]);
  return text ? [[text]] : [];
}
