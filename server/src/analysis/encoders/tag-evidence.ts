// The libraries that a struct's tags point to.

import { remember } from '../../base/collections';
import type { Checker } from '../../semantics/checker';
import type { Encoder } from '../../semantics/encoding/encoder';
import { ENCODERS, encoderAt } from '../../semantics/encoding/libraries/encoders';
import { JSON_V1 } from '../../semantics/encoding/libraries/json';
import { tagValue } from '../../semantics/encoding/tags';
import { embeddingLevels } from '../../semantics/members/embedding';
import { perChecker } from '../../semantics/per-checker';
import { underlying } from '../../semantics/types/declared-types';
import type { Field, Type } from '../../semantics/types/types';
import type { SourceFile } from '../../syntax/source-file';
import type { Package } from '../../workspace/program';
import { isUnresolved } from '../../workspace/program';

/** Whether a field bears the library's tag. */
export function isTaggedFor(encoder: Encoder, field: Field): boolean {
  return encoder.tag !== undefined && tagValue(field, encoder.tag) !== undefined;
}

const importers: (checker: Checker) => Map<Package, Encoder[]> = perChecker(() => new Map());

/** The libraries that the file's package imports. */
export function importedEncoders(checker: Checker, file: SourceFile): Encoder[] {
  const pkg = checker.program.packageOf(file);
  return remember(importers(checker), pkg, () => {
    const imported = new Set(
      pkg.files.flatMap(({ header }) => header.imports.map(({ path }) => encoderAt(path))),
    );
    return ENCODERS.filter((encoder) => imported.has(encoder));
  });
}

/**
 * The libraries that may be meant by a tag in this file: those that its package imports, or else those
 * that its module can import, or else the most common one.
 */
export function encodersForTag(checker: Checker, file: SourceFile, tag: string): Encoder[] {
  const all = ENCODERS.filter((encoder) => encoder.tag === tag);
  const imported = importedEncoders(checker, file).filter((encoder) => encoder.tag === tag);
  // What a JSON tag means is never in doubt, and the second version is stricter than most code expects.
  if (all[0] === JSON_V1) return [JSON_V1];
  if (imported.length > 0) return imported;
  const available = all.filter(({ importPaths }) =>
    importPaths.some((path) => !isUnresolved(checker.program.resolveImport(file, path))),
  );
  return available.length > 0 ? available : all.slice(0, 1);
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
