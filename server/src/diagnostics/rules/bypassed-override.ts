// `type U T` keeps the fields of `T` and not its methods, so what `T` overrides comes back.

import { sourceOf, wordPattern } from '../../analysis/encoders/texts';
import { RENDERING_METHOD } from '../../analysis/struct-types';
import type { Action } from '../../edits/action';
import { Refusal } from '../../edits/refusal';
import { addMethods, type NewMethod } from '../../refactorings/methods/new-methods';
import type { Checker } from '../../semantics/checker';
import { declaredMethods } from '../../semantics/members/declared-methods';
import { isInMethodSet, lookupMember, type Selection } from '../../semantics/members/lookup';
import { splitReceiver } from '../../semantics/scopes';
import { rightSide } from '../../semantics/types/declared-types';
import { identical } from '../../semantics/types/identity';
import { typeNameText } from '../../semantics/types/type-text';
import { isAccessible, isExported, type Method, type Named, type Type } from '../../semantics/types/types';
import type { TypeSpec } from '../../syntax/ast';
import { enclosing, textOf } from '../../syntax/walk';
import { declarationsOf, listText, membersText } from '../messages';
import type { Rule, RuleExplanation } from '../rule';
import { visitStructs } from '../struct-visitor';

interface Bypass {
  /** The method of `T`. */
  readonly lost: Method;
  /** What `U` has in its place. */
  readonly gained: Selection;
}

const EXPLANATION: RuleExplanation = {
  example: `package main

import "fmt"

type Account struct{ cents int }

func (a *Account) Withdraw(cents int) { a.cents -= cents }

type Guarded struct{ Account }

func (g *Guarded) Withdraw(cents int) { g.Account.Withdraw(min(cents, g.cents)) }

type Savings Guarded

func main() {
	var savings Savings
	savings.Withdraw(30)
	fmt.Println(savings.cents)
}
`,
  problem: [
    '`Savings` has the fields of `Guarded` and none of its methods, so the call reaches',
    '`Account.Withdraw`:',
  ],
  output: `-30
`,
  findings: [
    'main.go:13:6: Savings loses Guarded.Withdraw, and silently gets the promoted Account.Withdraw instead (bypassed-override)',
  ],
  details: [
    '**Silent** where `U` declares the method itself; where the two signatures differ, as then a call',
    'does not compile; and where `U` sheds the methods on purpose: it is declared in a marshaler or a',
    'method of `T`, or the lost method or a marshaler of `T` uses it. Where the methods of `U` convert',
    'to `T`, its author knows the difference, so only what others call counts: the exported methods of',
    'an exported `U`, and those by which encoders and `fmt` render it.',
  ],
  cure: ['Embed the type (`type Savings struct{ Guarded }`), or forward the methods, as the quick fix does.'],
};

export const BYPASSED_OVERRIDE: Rule = {
  code: 'bypassed-override',
  severity: 'warning',
  summary: "`type U T` loses a method of `T`, and gets the embedded type's method of that name.",
  explanation: EXPLANATION,
  visit: visitStructs(({ syntax, type, isDerived, name, span }, { checker, report }) => {
    if (!isDerived || syntax.kind !== 'typeSpec' || type.kind !== 'named') return;
    const base = rightSide(checker, syntax, type.args);
    const bypasses = base.kind === 'named' ? bypassesOf(checker, type, base) : [];
    if (base.kind !== 'named' || bypasses.length === 0 || shedsOnPurpose(checker, syntax, base, bypasses))
      return;
    const baseName = typeNameText(base.symbol, checker.packageOf(syntax));
    const gained = bypasses.map((each) => each.gained);
    const lost = bypasses.map((each) => ({ path: [], member: each.lost }));
    report({
      span,
      message: `${name} loses ${listText(lost.map(({ member }) => `${baseName}.${member.name}`))}, and silently gets the promoted ${membersText(gained)} instead`,
      related: [...declarationsOf(lost, `of ${baseName} is lost`), ...declarationsOf(gained, 'runs instead')],
      fixes: () => [forwardToBase(checker, syntax, type, base, bypasses)],
    });
  }),
};

function bypassesOf(checker: Checker, type: Named, base: Named): Bypass[] {
  const from = type.symbol.package;
  const converts = new RegExp(`\\b${base.symbol.name}\\)?\\(`);
  const isFacade = from?.methodsOf(type.symbol.name).some((method) => converts.test(sourceOf(method)));
  // The author of a type whose methods convert to its base knows the difference. Other packages and encoders do not.
  const maySurprise = ({ name }: Method): boolean =>
    !isFacade || (isExported(name) && (isExported(type.symbol.name) || RENDERING_METHOD.test(name)));
  return declaredMethods(checker, base).flatMap((lost) => {
    const lookup =
      lost && isAccessible(lost, from) && maySurprise(lost)
        ? lookupMember(checker, type, lost.name, from)
        : undefined;
    if (!lost || lookup?.kind !== 'found') return [];
    const { path, member } = lookup.selection;
    // With another signature nothing is silent: the calls do not compile.
    const isBypass =
      path.length > 0 && member.kind === 'method' && identical(checker, member.type(), lost.type());
    return isBypass ? [{ lost, gained: lookup.selection }] : [];
  });
}

/** A type that the methods of `T` declare or use is there to get away from them. */
function shedsOnPurpose(checker: Checker, spec: TypeSpec, base: Named, bypasses: readonly Bypass[]): boolean {
  const receiver = enclosing(spec, 'funcDecl')?.receiver;
  if (receiver) return textOf(splitReceiver(receiver).base) === base.symbol.name;
  const pkg = checker.packageOf(spec);
  const mentions = wordPattern([spec.name.name]);
  return (pkg === base.symbol.package ? pkg.methodsOf(base.symbol.name) : []).some(
    (method) =>
      method.names.some(
        (name) => RENDERING_METHOD.test(name) || bypasses.some(({ lost }) => lost.name === name),
      ) && mentions.test(sourceOf(method)),
  );
}

/** Not safe unread: the methods may have been shed on purpose. */
function forwardToBase(
  checker: Checker,
  spec: TypeSpec,
  type: Type,
  base: Named,
  bypasses: readonly Bypass[],
): Action {
  const methods = bypasses.map(({ lost, gained }): NewMethod => {
    const signature = lost.type();
    const names = signature.params.map((_, index) => `arg${index + 1}`);
    // A value must keep every method that it has.
    const isPointer = !isInMethodSet(type, gained);
    return {
      name: lost.name,
      isPointer,
      names,
      write({ self, printer }): { signature: string; body: string } {
        if (!isPointer && lost.pointerReceiver)
          throw new Refusal(`${lost.name} has a pointer receiver, and would work on a copy`);
        const converted = isPointer ? `(*${printer.type(base)})(${self})` : `${printer.type(base)}(${self})`;
        const call = `${converted}.${lost.name}(${names.join(', ')}${signature.variadic ? '...' : ''})`;
        return {
          signature: printer.signature(signature, names),
          body: signature.results.length > 0 ? `return ${call}` : call,
        };
      },
    };
  });
  const title = `Forward ${listText(methods.map(({ name }) => name))} to ${base.symbol.name}`;
  return addMethods(checker, spec, title, methods, false);
}
