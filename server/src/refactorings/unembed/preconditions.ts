// What must hold before an un-embed is worked out. Each function throws a `Refusal`.

import { typeOfDeclaration } from '../../analysis/index/all-embedders';
import type { EmbeddedField } from '../../analysis/promotion/embedded-field';
import { isBroken } from '../../analysis/promotion/holders';
import { selectionsOf } from '../../edits/printing/member-paths';
import { syntaxError } from '../../edits/safety/intact';
import { lookupByName, memberName } from '../../edits/safety/member-table';
import { ownProtectionOf } from '../../edits/safety/protected-files';
import { buildsOfType } from '../../edits/safety/type-builds';
import { embeddingLevels } from '../../semantics/members/embedding';
import { ownMembers } from '../../semantics/members/lookup';
import { selectionText } from '../../semantics/members/member-text';
import { identifierOf } from '../../semantics/members/owners';
import { dereference } from '../../semantics/types/types';
import { NAME } from '../../syntax/lexer/scanner';
import { tokenize } from '../../syntax/lexer/tokens';
import { rootOf } from '../../syntax/walk';
import { unresolvedText } from '../../workspace/program';
import { PlacedRefusal } from './request';
import type { Renaming } from './rewrite/spelling';
import type { Survey } from './survey';
import { hasOwn } from './survey';

const IDENTIFIER = String.raw`^[\p{L}_][\p{L}\p{Nd}_]*$`;

/** Why a text cannot be the name of a field, where it cannot. */
export function nameProblem(name: string): string | undefined {
  const isName =
    new RegExp(IDENTIFIER, 'u').test(name) &&
    tokenize(name, { start: 0, end: name.length })[0]?.kind === NAME;
  if (!isName) return `${JSON.stringify(name)} is not a name in Go`;
  return name === '_' ? 'a field named _ cannot be used' : undefined;
}

/** All that can be told without a search. */
export function requireEditable({ context, field, name }: EmbeddedField): void {
  const { analysis, checker, file } = context;
  const at = field.identifier;
  const protection = ownProtectionOf(analysis.snapshot, file.path);
  if (protection) throw new PlacedRefusal(at, protection);
  if (isBroken(rootOf(at).declaration)) throw new PlacedRefusal(at, syntaxError().message);
  for (const { embeddings } of embeddingLevels(checker, dereference(field.type()))) {
    for (const { type } of embeddings) {
      const { unresolved } = ownMembers(checker, type);
      if (unresolved)
        throw new PlacedRefusal(at, `it is not known what ${name} promotes: ${unresolvedText(unresolved)}`);
    }
  }
}

/** No type that has the field may have another member of the new name, in any build. */
export async function requireFreeName({ embedded, name }: Renaming, { types }: Survey): Promise<void> {
  if (name === embedded.name) return;
  const wanted = memberName(name, embedded.field.package);
  for (const declared of types) {
    if (!hasOwn(embedded, declared.checker, typeOfDeclaration(declared.checker, declared.node))) continue;
    for (const build of await buildsOfType(declared, [wanted])) {
      const rival = selectionsOf(lookupByName(build, wanted)).find(
        ({ path }) => !embedded.liesOn(build.checker, path),
      );
      if (rival)
        throw new PlacedRefusal(
          identifierOf(rival.member) ?? embedded.field.identifier,
          `the name ${name} is taken by the ${rival.member.kind} ${selectionText(rival)}`,
        );
    }
  }
}
