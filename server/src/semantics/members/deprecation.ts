import { docComment } from '../../syntax/comments';
import type { Member } from '../types/types';

/** The paragraph of a member's doc comment that starts with `Deprecated:`, on one line. */
export function deprecationOf({ declaration }: Member): string | undefined {
  const paragraphs = declaration ? docComment(declaration).split(/\n\s*\n/) : [];
  return paragraphs
    .map((paragraph) => paragraph.trim().replace(/\s+/g, ' '))
    .find((paragraph) => paragraph.startsWith('Deprecated:'));
}
