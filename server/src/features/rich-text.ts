// Text with code and links, free of any markup: each face renders it, and escapes what it must.

import type { Node } from '../syntax/ast';
import { type Place, placeOf } from './place';

export interface Code {
  readonly code: string;
  readonly target: Place | undefined;
}

export type Inline = string | Code;

export type Line = readonly Inline[];

export function code(text: string, target?: Node): Code {
  return { code: text, target: target && placeOf(target) };
}

export function joinLines(parts: readonly Line[], separator: string): Line {
  return parts.flatMap((part, index) => (index === 0 ? part : [separator, ...part]));
}

export function plainText(line: Line): string {
  return line.map((inline) => (typeof inline === 'string' ? inline : inline.code)).join('');
}
