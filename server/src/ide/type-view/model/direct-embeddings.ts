import type { Checker } from '../../../semantics/checker';
import { lookupRoot } from '../../../semantics/members/lookup';
import { underlying } from '../../../semantics/types/declared-types';
import type { Type } from '../../../semantics/types/types';
import type { Expr } from '../../../syntax/ast';

export interface DirectEmbedding {
  readonly type: Type;
  readonly syntax: Expr;
}

/** A struct's embedded fields, or the interfaces that an interface embeds. Unknown ones are among them. */
export function directEmbeddings(checker: Checker, type: Type): DirectEmbedding[] {
  const { root } = lookupRoot(checker, type);
  const inner = root && underlying(checker, root);
  if (inner?.kind === 'struct') {
    return inner.fields
      .filter(({ embedded }) => embedded)
      .map((field) => ({ type: field.type(), syntax: field.declaration.type }));
  }
  return (inner?.kind === 'interface' ? inner.elements : [])
    .flatMap((element) =>
      element.kind === 'embedded' ? [{ type: element.type(), syntax: element.syntax }] : [],
    )
    .filter((each) => mayBeInterface(checker, each.type));
}

/** Any other element of an interface is a term of a constraint. */
export function mayBeInterface(checker: Checker, type: Type): boolean {
  return ['interface', 'unknown'].includes(underlying(checker, type).kind);
}
