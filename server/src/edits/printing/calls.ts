// The call by which a function hands on its parameters and its results.

import type { Signature } from '../../semantics/types/types';

export function callText(callee: string, { variadic }: Signature, names: readonly string[]): string {
  return `${callee}(${names.join(', ')}${variadic ? '...' : ''})`;
}

/** The call as a statement, with `return` where it has results. */
export function forwardingStatement(callee: string, signature: Signature, names: readonly string[]): string {
  return `${signature.results.length > 0 ? 'return ' : ''}${callText(callee, signature, names)}`;
}
