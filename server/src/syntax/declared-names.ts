import { NAME } from './scanner';
import { type Token, TokenList } from './tokens';

/** The names that a broken statement may declare. */
export function namesDeclaredIn(tokens: readonly Token[]): Token[] {
  const list = new TokenList(tokens);
  const names = new Set<Token>();
  const addList = (first: number, step: 1 | -1): void => {
    for (let at = first; ; at += 2 * step) {
      const token = tokens[at];
      if (token?.kind === NAME && token.name !== '') names.add(token);
      if (token?.kind !== NAME || list.kind(at + step) !== ',') return;
    }
  };
  for (let at = 0; at < tokens.length; at = list.after(at)) {
    const kind = list.kind(at);
    // A lone colon is a `:=` that is half typed.
    if (kind === ':=' || kind === ':') addList(at - 1, -1);
    if (kind !== 'var' && kind !== 'const' && kind !== 'type') continue;
    addList(at + 1, 1);
    if (list.kind(at + 1) !== '(') continue;
    for (let inner = at + 2; inner < list.partner(at + 1); inner = list.after(inner)) {
      if (inner === at + 2 || list.kind(inner - 1) === ';') addList(inner, 1);
    }
  }
  return [...names].sort((a, b) => a.start - b.start);
}
