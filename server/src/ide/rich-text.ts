// Text with code and links, free of any markup: each face renders it, and escapes what it must.

import type { Node } from '../syntax/ast';
import { type Place, placeOf } from '../syntax/place';

export interface Code {
  readonly code: string;
  readonly target: Place | undefined;
}

/** At the start of a line, makes it an item of a nested list. The outermost level is 0. */
export interface Bullet {
  readonly level: number;
}

export type Inline = string | Code | Bullet;

export type Line = readonly Inline[];

export function code(text: string, target?: Node): Code {
  return { code: text, target: target && placeOf(target) };
}

export function joinLines(parts: readonly Line[], separator: string): Line {
  return parts.flatMap((part, index) => (index === 0 ? part : [separator, ...part]));
}

export function plainText(line: Line): string {
  return line
    .map((inline) =>
      typeof inline === 'string' ? inline : 'code' in inline ? inline.code : bulletText(inline),
    )
    .join('');
}

/** The same in plain text and in Markdown. */
export function bulletText({ level }: Bullet): string {
  return `${'  '.repeat(level)}- `;
}

/** The first `most` items, and how many more there are. A single one more is listed, as it takes no more room. */
export function shortList<Item>(items: readonly Item[], most: number, render: (item: Item) => Line): Line {
  const shown = items.length <= most + 1 ? items : items.slice(0, most);
  const rest = items.length - shown.length;
  return [...joinLines(shown.map(render), ', '), rest > 0 ? `, and ${rest} more` : ''];
}
