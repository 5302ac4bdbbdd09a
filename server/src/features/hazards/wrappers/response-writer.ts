// An embedded http.ResponseWriter promotes its three methods, and none of the others that the writer within has.

import type { Checker } from '../../../semantics/checker';
import { underlying } from '../../../semantics/declared-types';
import { embeddingLevels, firstPathTo } from '../../../semantics/embedding';
import { isInMethodSet, lookupMember } from '../../../semantics/lookup';
import { ownerOf } from '../../../semantics/owners';
import { dereference, type Field, type Type, type TypeName } from '../../../semantics/types';
import { lookupMethod } from '../../../semantics/well-known';
import type { TypeSpec } from '../../../syntax/ast';
import { textOf } from '../../../syntax/walk';
import type { Action } from '../../action';
import type { Finding } from '../../diagnostics/rule';
import { holdsLock } from '../../rewrites/forwarding/receiver';
import { writablePath } from '../../rewrites/member-paths';
import { Refusal } from '../../rewrites/refusal';
import { pathText } from '../../wording';
import { addMethods, type NewMethod } from '../new-methods';
import { declarationsOf, lastStep, listText } from '../phrases';
import { neighbourBehind, type Subject } from '../subjects';

const ABILITIES: readonly string[] = ['Flush', 'Hijack'];

export function hiddenAbilities(checker: Checker, subject: Subject): Finding[] {
  const { home, type, struct, name, span } = subject;
  const found = wrappedWriter(checker, type);
  const [first] = found?.path ?? [];
  if (!found || !first || (found.path.length > 1 && neighbourBehind(checker, subject, first))) return [];
  const lacks = (method: string): boolean => lookupMember(checker, type, method, undefined).kind === 'absent';
  const lost = ABILITIES.filter((ability) => lacks(ability) && lacks(`${ability}Error`));
  const unwrap = lookupMethod(checker, type, 'Unwrap', /^func\(\) \(net\/http\.ResponseWriter\)$/);
  if (lost.length === 0 || unwrap.kind !== 'absent' || isSelection(checker, subject, lost)) return [];
  if (home.kind === 'structType' && struct.fields.every((field) => field.embedded)) return [];
  return [
    {
      span,
      message: `${name} hides ${listText(lost)} of the writer in ${pathText(found.path)}, and has no Unwrap by which http.ResponseController could find ${lost.length > 1 ? 'them' : 'it'}`,
      related: declarationsOf(lastStep(found.path), 'promotes only the methods of its interface'),
      fixes: () =>
        home.kind === 'typeSpec' ? [addUnwrap(checker, home, type, found.path, found.writer)] : [],
    },
  ];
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

/** A struct that embeds `http.Flusher` beside the writer is one of a set, each with the abilities that it was given. */
function isSelection(checker: Checker, { struct }: Subject, lost: readonly string[]): boolean {
  const bringsAbility = (field: Field): boolean =>
    ABILITIES.some(
      (name) => lookupMember(checker, dereference(field.type()), name, undefined).kind === 'found',
    );
  return (
    lost.length < ABILITIES.length && struct.fields.some((field) => field.embedded && bringsAbility(field))
  );
}

function addUnwrap(
  checker: Checker,
  spec: TypeSpec,
  type: Type,
  path: readonly Field[],
  writer: TypeName,
): Action {
  const own = ['Write', 'WriteHeader'].flatMap((name) => {
    const lookup = lookupMember(checker, type, name, undefined);
    return lookup.kind === 'found' && lookup.selection.member.declaration?.kind === 'funcDecl'
      ? [lookup.selection]
      : [];
  });
  // A flush that passes a wrapper which holds its output back would send the response too early.
  const passesAllOn = own.every(
    ({ member }) =>
      member.declaration && textOf(member.declaration).includes(`.${path.at(-1)?.name}.${member.name}(`),
  );
  const needsPointer = own.some((selection) => !isInMethodSet(type, selection));
  const method: NewMethod = {
    name: 'Unwrap',
    isPointer: needsPointer || holdsLock(checker, type),
    names: [],
    write({ self, speller }): { signature: string; body: string } {
      if (lookupMember(checker, type, 'Unwrap', undefined).kind !== 'absent')
        throw new Refusal(`${spec.name.name} already has another Unwrap`);
      const names = writablePath(checker, type, path, checker.packageOf(spec));
      return {
        signature: `() ${speller.type({ kind: 'named', symbol: writer, args: [] })}`,
        body: `return ${[self, ...names].join('.')}`,
      };
    },
  };
  return addMethods(checker, spec, 'Add Unwrap', [method], passesAllOn);
}
