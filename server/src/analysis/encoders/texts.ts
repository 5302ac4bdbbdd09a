// Requests about source text, which spare parsing the declarations that cannot matter.

import { append, lazy } from '../../base/collections';
import type { Declaration } from '../../syntax/declaration';

/** How many declarations may lie between a type and one that uses it, as a field's type or a result. */
const NAMING_STEPS = 4;

const WORD = /[\p{L}_][\p{L}\d_]*/gu;

export function sourceOf({ file, start, end }: Declaration): string {
  return file.text.slice(start, end);
}

/** All but a function's body. A method is reached through its receiver, so that is left out too. */
export function headOf({ file, kind, start, bodyStart, end }: Declaration): string {
  const head = file.text.slice(start, bodyStart ?? end);
  return kind === 'method' ? head.slice(head.indexOf(')')) : head;
}

export function wordPattern(words: Iterable<string>): RegExp {
  return new RegExp(`(?<![\\p{L}\\d_])(?:${[...words].join('|')})(?![\\p{L}\\d_])`, 'u');
}

/** Gives the declarations whose text holds a word. The index is made for the first word. */
export function wordIndex(
  declarations: () => Iterable<Declaration>,
  textOf: (declaration: Declaration) => string,
): (word: string) => readonly Declaration[] {
  const index = lazy(() => {
    const byWord = new Map<string, Declaration[]>();
    for (const each of declarations())
      for (const word of new Set(textOf(each).match(WORD))) append(byWord, word, each);
    return byWord;
  });
  return (word): readonly Declaration[] => index().get(word) ?? [];
}

/** The names by which code can come by a value of a type: its own, and those of declarations that mention one. */
export function namesLeadingTo(
  declaration: Declaration,
  headsWith: (word: string) => readonly Declaration[],
): Set<string> {
  const names = new Set(declaration.names);
  for (let step = 0, known = 0; step < NAMING_STEPS; step++) {
    const fresh = [...names].slice(known);
    known = names.size;
    for (const each of fresh.flatMap(headsWith))
      for (const name of each.names) if (name !== '_') names.add(name);
  }
  return names;
}
