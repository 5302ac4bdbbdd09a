import type { Selection } from '../../semantics/lookup';
import { identifierOf } from '../../semantics/owners';
import type { Related } from '../diagnostics/rule';
import { placeOf } from '../place';
import { selectionText } from '../wording';

/** The member's declaration, where it has one. */
export function declaredAt(selection: Pick<Selection, 'path' | 'member'>): Related[] {
  const name = identifierOf(selection.member);
  return name ? [{ place: placeOf(name), message: `${selectionText(selection)} is declared here` }] : [];
}
