// What broken code may declare. Such a name must hide an outer one, or an answer would be wrong.

import { startsHeader } from '../lexer/lines';
import { NAME } from '../lexer/scanner';
import { TokenList } from '../lexer/token-list';
import type { Token } from '../lexer/tokens';

/** The names in a list such as `a, b`, which is read from one of its ends. */
function listedNames(list: TokenList, first: number, step: 1 | -1): Token[] {
  const names: Token[] = [];
  for (let at = first; ; at += 2 * step) {
    const token = list.tokens[at];
    if (token?.kind === NAME && token.name !== '') names.push(token);
    if (token?.kind !== NAME || list.kind(at + step) !== ',') return names;
  }
}

/** The names that the token at `at` declares, if it is a `:=` or a keyword. */
function namesDeclaredBy(list: TokenList, at: number): Token[] {
  const kind = list.kind(at);
  if (kind === ':=') return listedNames(list, at - 1, -1);
  if (kind !== 'var' && kind !== 'const' && kind !== 'type') return [];
  const starts = [at + 1];
  for (
    let inner = at + 2;
    list.kind(at + 1) === '(' && inner < list.partner(at + 1);
    inner = list.after(inner)
  ) {
    if (inner === at + 2 || list.kind(inner - 1) === ';') starts.push(inner);
  }
  return starts.flatMap((start) => listedNames(list, start, 1));
}

/** The names that a broken statement may declare. */
export function namesDeclaredIn(tokens: readonly Token[]): Token[] {
  const list = new TokenList(tokens);
  const names = new Set<Token>();
  for (let at = 0; at < tokens.length; at = list.after(at)) {
    // A lone colon is a `:=` that is half typed.
    const declared = list.kind(at) === ':' ? listedNames(list, at - 1, -1) : namesDeclaredBy(list, at);
    for (const name of declared) names.add(name);
  }
  // A header that is no more than names so far may go on with `:=`.
  const listed = startsHeader(list.kind(0)) ? listedNames(list, 1, 1) : [];
  if (tokens.slice(2 * listed.length).every(({ isBad }) => isBad)) for (const name of listed) names.add(name);
  return [...names].sort((a, b) => a.start - b.start);
}

/** The names in a broken signature that may be parameters or results. */
export function parameterNamesIn(tokens: readonly Token[]): Token[] {
  return tokens.filter(
    ({ name }, at) =>
      name !== '' && /^[(,[]$/.test(tokens[at - 1]?.kind ?? '') && tokens[at + 1]?.kind !== '.',
  );
}

/** The names that flat tokens declare in any of their scopes. */
export function namesDeclaredAnywhereIn(tokens: readonly Token[]): Token[] {
  const list = new TokenList(tokens);
  const declared: Token[][] = [];
  let func: number | undefined;
  tokens.forEach(({ kind }, at) => {
    declared.push(namesDeclaredBy(list, at));
    if (kind === 'func') func ??= at;
    if (func === undefined || (kind !== '{' && kind !== ';')) return;
    if (kind === '{') declared.push(parameterNamesIn(tokens.slice(func, at)));
    func = undefined;
  });
  return declared.flat();
}
