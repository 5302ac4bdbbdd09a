import { lazy } from '../../base/collections';
import type { Action } from '../../edits/action';
import { Imports } from '../../edits/imports/imports';
import { attempt, Refusal } from '../../edits/refusal';
import { planExpansion, promotedKeys } from '../../refactorings/literals/expand';
import { PROMOTED_KEYS_VERSION } from '../../refactorings/literals/keys';
import { expandAction } from '../../refactorings/literals/literal-rewrites';
import type { Checker } from '../../semantics/checker';
import { type Access, keyAccess } from '../../semantics/expressions/selections';
import { crossesPointer, type Selection } from '../../semantics/members/lookup';
import { pathText, selectionText } from '../../semantics/members/member-text';
import { typeText } from '../../semantics/types/type-text';
import type { CompositeLit } from '../../syntax/ast';
import { fileOf } from '../../syntax/walk';
import { declaredAt } from '../messages';
import type { Rule, RuleExplanation } from '../rule';

interface IllegalKey {
  readonly access: Access;
  readonly problem: string;
  readonly selections: readonly Selection[];
}

const EXPLANATION: RuleExplanation = {
  example: `package main

type Options struct{ Port int }

type Listener struct {
	*Options
	Host string
}

func main() {
	_ = Listener{Host: "localhost", Port: 8080}
}
`,
  problem: [
    'A promoted field is a legal key only from Go 1.27. Even then it must not lie behind a pointer, be',
    'ambiguous, or stand beside a key that encloses it:',
  ],
  findings: [
    'main.go:11:34: Port cannot be a key of Listener: it is promoted from Options, and Options is a pointer (promoted-key)',
  ],
  cure: [
    '[Expand literal](rewrites.md#expand-literal), which is safe unless it changes the order of',
    'evaluation. Where it is refused, the message says why.',
  ],
};

export const PROMOTED_KEY: Rule = {
  code: 'promoted-key',
  severity: 'error',
  summary: 'A promoted field is the key of a struct literal where Go forbids it.',
  explanation: EXPLANATION,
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
