// The title of an un-embed, and the name to suggest.

import type { EmbeddedField } from '../../analysis/promotion/embedded-field';
import { lookupMember } from '../../semantics/members/lookup';
import { enumeration } from '../enumeration';
import { isMutex } from '../methods/receiver';
import type { Unembedding } from './request';

const LISTED_MEMBERS = 12;

/** `Un-embed Mutex`. Once the change is known, what users may notice follows in parentheses. */
export function unembedTitle(
  embedded: EmbeddedField,
  { effects = [], losses = [] }: Partial<Unembedding> = {},
): string {
  const [loss, ...others] = losses;
  const also =
    others.length === 0
      ? ''
      : others.length === 1
        ? `, as does ${others[0]?.type}`
        : `, as do ${others.length} more types`;
  const notes = [
    ...effects.map(({ text }) => text),
    ...(loss ? [`${loss.type} loses ${enumeration(loss.members, LISTED_MEMBERS)}${also}`] : []),
  ];
  return `Un-embed ${embedded.name}${notes.length > 0 ? ` (${notes.join('; ')})` : ''}`;
}

/** `mu` for a mutex, unless the struct has one already. Any other field keeps its name. */
export function suggestedName({ context: { checker }, field, holder }: EmbeddedField): string {
  return isMutex(field.type()) && lookupMember(checker, holder, 'mu', field.package).kind === 'absent'
    ? 'mu'
    : field.name;
}
