import type { Checker } from '../../semantics/checker';
import { underlying } from '../../semantics/declared-types';
import type { Type } from '../../semantics/types';

/** The type, or the one that it points to, where that is a struct with an embedded field. Few are. */
export function embeddingRoot(checker: Checker, type: Type): Type | undefined {
  const inner = underlying(checker, type);
  const root = inner.kind === 'pointer' ? inner.element : type;
  const struct = underlying(checker, root);
  return struct.kind === 'struct' && struct.fields.some(({ embedded }) => embedded) ? root : undefined;
}
