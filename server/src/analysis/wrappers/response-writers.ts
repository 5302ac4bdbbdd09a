// An embedded http.ResponseWriter promotes its three methods, and none of the others that the writer within has.

import type { Checker } from '../../semantics/checker';
import { embeddingLevels, firstPathTo } from '../../semantics/members/embedding';
import { lookupMember } from '../../semantics/members/lookup';
import { ownerOf } from '../../semantics/members/owners';
import { lookupMethod } from '../../semantics/members/well-known';
import { underlying } from '../../semantics/types/declared-types';
import type { Field, Type, TypeName } from '../../semantics/types/types';
import { dereference } from '../../semantics/types/types';
import { methodsReachedFrom } from '../overrides/method-bodies';
import { ownMethods } from '../overrides/method-sets';
import type { DeclaredStruct } from '../struct-types';
import { neighbourBehind } from '../struct-types';

export interface WrappedWriter {
  readonly path: readonly Field[];
  readonly writer: TypeName;
  /** Those of `Flush` and `Hijack` that the wrapper lacks. */
  readonly hidden: readonly string[];
}

const OPTIONAL_METHODS: readonly string[] = ['Flush', 'Hijack'];

/** Nothing unless the wrapper hides one of the two, and has no `Unwrap` either. */
export function opaqueWriterOf(checker: Checker, subject: DeclaredStruct): WrappedWriter | undefined {
  const writer = partialWriterOf(checker, subject);
  const unwrap =
    writer && lookupMethod(checker, subject.type, 'Unwrap', /^func\(\) \(net\/http\.ResponseWriter\)$/);
  return unwrap?.kind === 'absent' ? writer : undefined;
}

/** Nothing unless the wrapper hides one of the two. */
export function partialWriterOf(checker: Checker, subject: DeclaredStruct): WrappedWriter | undefined {
  const { syntax, type, struct } = subject;
  const found = wrappedWriter(checker, type);
  const [first] = found?.path ?? [];
  if (!found || !first || (found.path.length > 1 && neighbourBehind(checker, subject, first)))
    return undefined;
  const lacks = (method: string): boolean => lookupMember(checker, type, method, undefined).kind === 'absent';
  const hidden = OPTIONAL_METHODS.filter((name) => lacks(name) && lacks(`${name}Error`));
  if (hidden.length === 0 || isVariant(checker, subject, hidden) || holdsResponseBack(checker, subject))
    return undefined;
  if (syntax.kind === 'structType' && struct.fields.every((field) => field.embedded)) return undefined;
  return { ...found, hidden };
}

/** The nearest embedded interface that is, or embeds, http.ResponseWriter, in a type that is a writer itself. */
function wrappedWriter(checker: Checker, type: Type): { path: Field[]; writer: TypeName } | undefined {
  const isWriter = ['WriteHeader', 'Write', 'Header'].every(
    (name) => lookupMember(checker, type, name, undefined).kind === 'found',
  );
  for (const { embeddings } of isWriter ? embeddingLevels(checker, type) : []) {
    for (const embedding of embeddings) {
      if (underlying(checker, embedding.type).kind !== 'interface') continue;
      const lookup = lookupMember(checker, embedding.type, 'WriteHeader', undefined);
      const writer = lookup.kind === 'found' ? ownerOf(checker, lookup.selection.member) : undefined;
      if (writer?.name === 'ResponseWriter' && writer.package?.importPath === 'net/http')
        return { path: firstPathTo(embedding), writer };
    }
  }
  return undefined;
}

/** A struct that embeds `http.Flusher` beside the writer is one of a set, each with the methods that it was given. */
function isVariant(checker: Checker, { struct }: DeclaredStruct, hidden: readonly string[]): boolean {
  const bringsOne = (field: Field): boolean =>
    OPTIONAL_METHODS.some(
      (name) => lookupMember(checker, dereference(field.type()), name, undefined).kind === 'found',
    );
  return (
    hidden.length < OPTIONAL_METHODS.length &&
    struct.fields.some((field) => field.embedded && bringsOne(field))
  );
}

/** A writer that keeps both the status and the body to itself must not let a flush through. */
export function holdsResponseBack(checker: Checker, { type }: DeclaredStruct): boolean {
  const writing = ownMethods(checker, type).filter(({ name }) => name === 'Write' || name === 'WriteHeader');
  return (
    writing.length === 2 &&
    writing.every(({ declaration }) =>
      methodsReachedFrom(checker, declaration, () => true).every(({ path }) => path.length === 0),
    )
  );
}
