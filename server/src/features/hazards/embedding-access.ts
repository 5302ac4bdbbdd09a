import type { Checker } from '../../semantics/checker';
import { typeOf } from '../../semantics/expressions';
import { type Access, selectorAccess } from '../../semantics/selections';
import type { Selector } from '../../syntax/ast';
import { embeddingRoot } from '../errors/embedding-root';

/** The access that a selector makes to a value whose struct embeds something. Most are spared the lookup. */
export function embeddingAccess(checker: Checker, selector: Selector): Access | undefined {
  return embeddingRoot(checker, typeOf(checker, selector.operand)) && selectorAccess(checker, selector);
}
