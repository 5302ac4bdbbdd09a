import type { Ambiguity } from '../semantics/members/lookup';
import { selectionText } from '../semantics/members/member-text';

/** `Lock is ambiguous at depth 1: Mutex.Lock, RWMutex.Lock`. */
export function ambiguityText(name: string, { candidates, depth, truncated }: Ambiguity): string {
  return `${name} is ambiguous at depth ${depth}: ${candidates.map(selectionText).join(', ')}${truncated ? ', and more' : ''}`;
}
