import type { Selector } from '../../syntax/ast';
import type { Checker } from '../checker';
import { perChecker } from '../per-checker';
import { underlying } from '../types/declared-types';
import type { Type } from '../types/types';
import { typeOf } from './expressions';
import type { Access } from './selections';
import { selectorAccess } from './selections';

/** The type, or the one that it points to, where that is a struct with an embedded field. Few are. */
export function embeddingRoot(checker: Checker, type: Type): Type | undefined {
  const inner = underlying(checker, type);
  const root = inner.kind === 'pointer' ? inner.element : type;
  const struct = underlying(checker, root);
  return struct.kind === 'struct' && struct.fields.some(({ embedded }) => embedded) ? root : undefined;
}

/** The access that a selector makes to a value whose struct embeds something. Most are spared the lookup. */
export function embeddingAccess(checker: Checker, selector: Selector): Access | undefined {
  const latest = latestOf(checker);
  if (latest.selector !== selector) {
    latest.access =
      embeddingRoot(checker, typeOf(checker, selector.operand)) && selectorAccess(checker, selector);
    latest.selector = selector;
  }
  return latest.access;
}

/** Several rules ask about one selector in turn. */
const latestOf: (checker: Checker) => { selector?: Selector; access?: Access | undefined } = perChecker(
  () => ({}),
);
