// Recognises a promoted method that only stands in for one which the embedder is meant to write.

import { withinLimits } from '../../base/limits';
import type { Checker } from '../../semantics/checker';
import { builtinOf } from '../../semantics/expressions/calls';
import { signatureOf } from '../../semantics/members/declared-methods';
import type { Selection } from '../../semantics/members/lookup';
import { ownerOf } from '../../semantics/members/owners';
import { identical } from '../../semantics/types/identity';
import { ANY, ERROR } from '../../semantics/types/universe';
import type { FuncDecl } from '../../syntax/ast';
import { textOf, walk } from '../../syntax/walk';

/** In the name of a type, an error or a status code, or in a message. */
const UNIMPLEMENTED = /un_?implemented|not[ _]?(yet )?(implemented|supported)|unsupported|ENOSYS/i;

/** `ends in a stub: UnimplementedStoreServer`, where the method does nothing but fail. */
export function stubNote(checker: Checker, { member }: Selection): string | undefined {
  const { declaration } = member;
  const owner = declaration?.kind === 'funcDecl' ? ownerOf(checker, member)?.name : undefined;
  if (!owner || declaration?.kind !== 'funcDecl') return undefined;
  const isStub = UNIMPLEMENTED.test(owner) || withinLimits(() => onlyFails(checker, declaration));
  return isStub ? `ends in a stub: ${owner}` : undefined;
}

function onlyFails(checker: Checker, method: FuncDecl): boolean {
  const text = textOf(method);
  if (!text.includes('panic') && !UNIMPLEMENTED.test(text)) return false;
  const [statement, second] = method.body?.statements ?? [];
  if (second) return false;
  if (statement?.kind === 'exprStmt')
    return statement.expr.kind === 'call' && builtinOf(checker, statement.expr) === 'panic';
  const result = statement?.kind === 'return' ? statement.results.at(-1) : undefined;
  if (!result || !identical(checker, signatureOf(checker, method).results.at(-1)?.type() ?? ANY, ERROR))
    return false;
  let saysSo = false;
  walk(result, (node) => {
    saysSo ||= (node.kind === 'ident' || node.kind === 'basicLit') && UNIMPLEMENTED.test(textOf(node));
  });
  return saysSo;
}
