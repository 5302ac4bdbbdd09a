// `type U T` keeps the fields of `T` and not its methods, so what `T` overrides comes back.

import type { Checker } from '../../semantics/checker';
import { declaredMethods } from '../../semantics/declared-methods';
import { rightSide } from '../../semantics/declared-types';
import { identical } from '../../semantics/identity';
import { isInMethodSet, lookupMember, type Selection } from '../../semantics/lookup';
import { splitReceiver } from '../../semantics/scopes';
import { typeNameText } from '../../semantics/type-text';
import { isAccessible, isExported, type Method, type Named, type Type } from '../../semantics/types';
import type { TypeSpec } from '../../syntax/ast';
import { enclosing, textOf } from '../../syntax/walk';
import type { Action } from '../action';
import type { Rule } from '../diagnostics/rule';
import { Refusal } from '../rewrites/refusal';
import { addMethods, type NewMethod } from './new-methods';
import { declarationsOf, listText, membersText } from './phrases';
import { RENDERING_METHOD, visitStructs } from './subjects';
import { sourceOf, wordPattern } from './uses/texts';

interface Bypass {
  /** The method of `T`. */
  readonly lost: Method;
  /** What `U` has in its place. */
  readonly gained: Selection;
}

export const BYPASSED_OVERRIDE: Rule = {
  code: 'bypassed-override',
  visit: visitStructs(({ home, type, isDerived, name, span }, { checker, report }) => {
    if (!isDerived || home.kind !== 'typeSpec' || type.kind !== 'named') return;
    const base = rightSide(checker, home, type.args);
    const bypasses = base.kind === 'named' ? bypassesOf(checker, type, base) : [];
    if (base.kind !== 'named' || bypasses.length === 0 || shedsOnPurpose(checker, home, base, bypasses))
      return;
    const baseName = typeNameText(base.symbol, checker.packageOf(home));
    const gained = bypasses.map((each) => each.gained);
    const lost = bypasses.map((each) => ({ path: [], member: each.lost }));
    report({
      span,
      message: `${name} loses ${listText(lost.map(({ member }) => `${baseName}.${member.name}`))}, and silently gets the promoted ${membersText(gained)} instead`,
      related: [...declarationsOf(lost, `of ${baseName} is lost`), ...declarationsOf(gained, 'runs instead')],
      fixes: () => [forwardToBase(checker, home, type, base, bypasses)],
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
      write({ self, speller }): { signature: string; body: string } {
        if (!isPointer && lost.pointerReceiver)
          throw new Refusal(`${lost.name} has a pointer receiver, and would work on a copy`);
        const converted = isPointer ? `(*${speller.type(base)})(${self})` : `${speller.type(base)}(${self})`;
        const call = `${converted}.${lost.name}(${names.join(', ')}${signature.variadic ? '...' : ''})`;
        return {
          signature: speller.signature(signature, names),
          body: signature.results.length > 0 ? `return ${call}` : call,
        };
      },
    };
  });
  const title = `Forward ${listText(methods.map(({ name }) => name))} to ${base.symbol.name}`;
  return addMethods(checker, spec, title, methods, false);
}
