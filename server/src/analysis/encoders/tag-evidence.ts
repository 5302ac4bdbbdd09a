// The libraries that a struct's tags point to.

import type { Checker } from '../../semantics/checker';
import type { Encoder } from '../../semantics/encoding/encoder';
import { ENCODERS } from '../../semantics/encoding/libraries/encoders';
import { JSON_V1 } from '../../semantics/encoding/libraries/json';
import { tagValue } from '../../semantics/encoding/tags';
import { embeddingLevels } from '../../semantics/members/embedding';
import { underlying } from '../../semantics/types/declared-types';
import type { Field, Type } from '../../semantics/types/types';
import type { SourceFile } from '../../syntax/source-file';
import { isUnresolved } from '../../workspace/program';

/** Whether a field bears the library's tag. */
export function isTaggedFor(encoder: Encoder, field: Field): boolean {
  return encoder.tag !== undefined && tagValue(field, encoder.tag) !== undefined;
}

/**
 * The libraries that may be meant by a tag in this file: those that its package imports, or else those
 * that its module can import, or else the most common one.
 */
export function encodersForTag(checker: Checker, file: SourceFile, tag: string): Encoder[] {
  const all = ENCODERS.filter((encoder) => encoder.tag === tag);
  const imports = new Set(
    checker.program.packageOf(file).files.flatMap(({ header }) => header.imports.map(({ path }) => path)),
  );
  const imported = all.filter(({ importPaths }) => importPaths.some((path) => imports.has(path)));
  if (imported.length > 0) return imported;
  const available = all.filter(({ importPaths }) =>
    importPaths.some((path) => !isUnresolved(checker.program.resolveImport(file, path))),
  );
  // The standard library is always at hand, so that says nothing for its second version.
  return available.length > 0 && available[0] !== JSON_V1 ? available : all.slice(0, 1);
}

/** One library for each tag on the struct's fields, and on those of the structs that it embeds. */
export function encodersByTags(checker: Checker, type: Type, file: SourceFile): Encoder[] {
  const fields = [...embeddingLevels(checker, type)]
    .flatMap(({ embeddings }) => embeddings.map((each) => underlying(checker, each.type)))
    .flatMap((shape) => (shape.kind === 'struct' ? shape.fields : []));
  const tags = new Set(
    ENCODERS.filter((encoder) => fields.some((field) => isTaggedFor(encoder, field))).map(({ tag }) => tag),
  );
  return [...tags].flatMap((tag) =>
    tag === undefined ? [] : encodersForTag(checker, file, tag).slice(0, 1),
  );
}
