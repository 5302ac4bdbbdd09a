// A forwarder is a stack frame of its own, and a promoted method is not. Few methods can tell.

import type { Checker } from '../../semantics/checker';
import { builtinOf } from '../../semantics/expressions/calls';
import { entityOf } from '../../semantics/names';
import { symbolIdOf } from '../../semantics/symbol-id';
import type { Method } from '../../semantics/types/types';
import type { Call } from '../../syntax/ast';
import { textOf, walk } from '../../syntax/walk';

const STACK_READERS: ReadonlySet<string> = new Set(['runtime.Caller', 'runtime.Callers']);

/** `recover` stops a panic only in the function that was deferred, which would then be the forwarder. */
export function callsRecover(checker: Checker, method: Method): boolean {
  return callsOf(method, 'recover').some((call) => builtinOf(checker, call) === 'recover');
}

/** Whether the method itself asks who called it, as a logger does. */
export function readsCaller(checker: Checker, method: Method): boolean {
  return callsOf(method, 'Caller').some(({ callee }) => {
    const entity = entityOf(checker, callee);
    return entity?.kind === 'function' && STACK_READERS.has(symbolIdOf(checker, entity.declaration));
  });
}

/** The calls of the method's own frame. A body without the word is not parsed. */
function callsOf({ declaration }: Method, word: string): Call[] {
  const calls: Call[] = [];
  if (declaration?.kind !== 'funcDecl' || !textOf(declaration).includes(word)) return calls;
  walk(declaration, (node) => {
    if (node.kind === 'call') calls.push(node);
    return node.kind !== 'funcLit';
  });
  return calls;
}
