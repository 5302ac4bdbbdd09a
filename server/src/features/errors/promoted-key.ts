import { lazy } from '../../base/collections';
import type { Checker } from '../../semantics/checker';
import { crossesPointer, type Selection } from '../../semantics/lookup';
import { type Access, keyAccess } from '../../semantics/selections';
import { typeText } from '../../semantics/type-text';
import type { CompositeLit } from '../../syntax/ast';
import { fileOf } from '../../syntax/walk';
import type { Action } from '../action';
import type { Rule } from '../diagnostics/rule';
import { expandAction } from '../rewrites/literal-rewrites';
import { planExpansion, promotedKeys } from '../rewrites/literals/expand';
import { PROMOTED_KEYS_VERSION } from '../rewrites/literals/keys';
import { attempt, Refusal } from '../rewrites/refusal';
import { Imports } from '../rewrites/spelling/imports';
import { pathText, selectionText } from '../wording';
import { declaredAt } from './declared-at';

interface IllegalKey {
  readonly access: Access;
  readonly problem: string;
  readonly selections: readonly Selection[];
}

export const PROMOTED_KEY: Rule = {
  code: 'promoted-key',
  visit: {
    compositeLit(literal, { checker, report }): void {
      const keys = illegalKeys(checker, literal);
      if (keys.length === 0) return;
      const plan = attempt(() => planExpansion(new Imports(checker, fileOf(literal)), literal));
      const noFix = plan instanceof Refusal ? `; there is no fix, because ${plan.message}` : '';
      const fixes = lazy((): Action[] => [expandAction(checker, literal)]);
      for (const { access, problem, selections } of keys)
        report({
          span: access.name,
          message: problem + noFix,
          related: selections.flatMap(declaredAt),
          fixes,
        });
    },
  },
};

/** The promoted keys that the compiler rejects. */
export function illegalKeys(checker: Checker, literal: CompositeLit): IllegalKey[] {
  const keys = promotedKeys(checker, literal);
  if (keys.length === 0) return [];
  const version = checker.program.languageVersion(fileOf(literal));
  const written = new Set(
    literal.elements.map((element) => {
      const lookup = element.kind === 'keyValue' ? keyAccess(checker, element)?.lookup : undefined;
      return lookup?.kind === 'found' ? selectionText(lookup.selection) : undefined;
    }),
  );
  return keys.flatMap((access): IllegalKey[] => {
    const { lookup, name, receiver } = access;
    const subject = `${name.name} cannot be a key of ${typeText(receiver, checker.packageOf(literal))}`;
    if (lookup.kind === 'ambiguous')
      return [
        { access, problem: `${subject}: several embedded fields promote it`, selections: lookup.candidates },
      ];
    if (lookup.kind !== 'found') return [];
    const { path } = lookup.selection;
    const illegal = (why: string): IllegalKey[] => [
      { access, problem: subject + why, selections: [lookup.selection] },
    ];
    const pointer = path.find((field) => crossesPointer([field]));
    if (pointer) return illegal(`: it is promoted from ${pathText(path)}, and ${pointer.name} is a pointer`);
    if (version < PROMOTED_KEYS_VERSION)
      return illegal(
        ` before Go 1.${PROMOTED_KEYS_VERSION}: it is promoted from ${pathText(path)}, and this file is Go 1.${version}`,
      );
    let prefix = '';
    const enclosing = path.find((field) => {
      prefix += (prefix && '.') + field.name;
      return written.has(prefix);
    });
    return enclosing ? illegal(` beside ${enclosing.name}, which encloses it`) : [];
  });
}
