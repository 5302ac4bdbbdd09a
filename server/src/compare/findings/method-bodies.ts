// Whether two methods of one name surely do the same, so that it does not matter which one runs.

import type { Checker } from '../../semantics/checker';
import { selectorAccess } from '../../semantics/expressions/selections';
import { selectionText } from '../../semantics/members/member-text';
import type { Located } from '../../semantics/members/paths';
import { namesIn } from '../../semantics/scopes';
import type { Member } from '../../semantics/types/types';
import type { Call, Expr, Stmt } from '../../syntax/ast';
import { fileOf, textOf, walk } from '../../syntax/walk';
import { codeOf, tokensOf } from '../code-text';

/** A method of one side, by its path from the type that is compared. */
interface LocatedMethod {
  readonly checker: Checker;
  readonly located: Located;
}

export function doTheSame(before: LocatedMethod, after: LocatedMethod): boolean {
  if (forwardsTo(after, before.located) || forwardsTo(before, after.located)) return true;
  const meaning = meaningOf(before);
  return meaning !== undefined && meaning === meaningOf(after);
}

/**
 * A method's code, with the whole path for each member that it selects on its receiver. It is equal for
 * an override that is a copy. Nothing unless the method uses its receiver, and only in that way.
 */
function meaningOf({ checker, located: { member, path } }: LocatedMethod): string | undefined {
  const { declaration } = member;
  if (member.kind !== 'method' || declaration?.kind !== 'funcDecl' || !declaration.body) return undefined;
  const receiver = declaration.receiver?.names[0]?.name;
  const selected: (string | undefined)[] = [];
  walk(declaration.body, (node) => {
    if (node.kind !== 'ident' || node.name !== receiver) return;
    const { parent } = node;
    if (parent?.kind === 'selector' && parent.member === node) return;
    const lookup = parent?.kind === 'selector' ? selectorAccess(checker, parent)?.lookup : undefined;
    const found = lookup?.kind === 'found' ? lookup.selection : undefined;
    selected.push(found && selectionText({ ...found, path: [...path, ...found.path] }));
  });
  if (selected.length === 0 || selected.includes(undefined)) return undefined;
  const tokens = tokensOf(fileOf(declaration), { start: declaration.type.start, end: declaration.end });
  const code = tokens.map((token, at) => (token === receiver && tokens[at - 1] !== '.' ? '' : token));
  return JSON.stringify([member.package?.importPath, member.pointerReceiver, selected, code]);
}

/** Whether a method does nothing but pass its parameters on to `target`, as in `return s.Base.Read(p)`. */
function forwardsTo({ checker, located: { member, path } }: LocatedMethod, target: Located): boolean {
  const { declaration } = member;
  if (declaration?.kind !== 'funcDecl') return false;
  const call = soleCallOf(declaration.body?.statements ?? []);
  if (!call) return false;
  const parameters = namesIn(declaration.type.params).map(({ name }) => name);
  if (`${call.args.map(textOf)}` !== `${parameters}`) return false;

  const steps: Member[] = [];
  let operand = call.callee;
  for (; operand.kind === 'selector'; operand = operand.operand) {
    const lookup = selectorAccess(checker, operand)?.lookup;
    if (lookup?.kind !== 'found') return false;
    steps.unshift(...lookup.selection.path, lookup.selection.member);
  }
  const isReceiver = operand.kind === 'ident' && operand.name === declaration.receiver?.names[0]?.name;
  return isReceiver && [...path, ...steps].map(({ name }) => name).join('.') === selectionText(target);
}

/** The call of a body that is `f()`, `return f()`, or `if err := f(); err != nil { return err }; return nil`. */
function soleCallOf([first, second, third]: readonly Stmt[]): Call | undefined {
  const soleCall = ([only, more]: readonly Expr[]): Call | undefined =>
    only?.kind === 'call' && !more ? only : undefined;
  if (!second && first?.kind === 'exprStmt') return soleCall([first.expr]);
  if (!second && first?.kind === 'return') return soleCall(first.results);
  if (first?.kind !== 'if' || first.init?.kind !== 'assign' || first.otherwise || !second || third)
    return undefined;
  const error = first.init.left.map(codeOf).join();
  const passesErrorOn =
    codeOf(first.condition) === `${error} != nil` &&
    codeOf(first.body) === `{ return ${error} }` &&
    codeOf(second) === 'return nil';
  return passesErrorOn ? soleCall(first.init.right) : undefined;
}
