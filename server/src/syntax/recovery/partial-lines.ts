// The parts of a line that are worth having when the whole cannot be parsed.

import type { TokenLine } from '../lexer/lines';
import { NAME } from '../lexer/scanner';
import { TokenList } from '../lexer/token-list';
import { missingAt, synthetic } from '../lexer/tokens';
import { parameterNamesIn } from './declared-names';

/** Each costs a parse. */
const MOST_SIGNATURES = 8;

/** Each runs from `func` to the braces of its body. */
export function functionLiteralsIn(line: TokenLine): TokenLine[] {
  const literals: TokenLine[] = [];
  let keyword: number | undefined;
  line.forEach(({ kind }, at) => {
    const previous = line[at - 1]?.kind;
    if (kind === 'func') keyword ??= at;
    if (keyword === undefined || kind !== '{' || previous === 'struct' || previous === 'interface') return;
    literals.push(line.slice(keyword, at + 2));
    keyword = undefined;
  });
  return literals;
}

/**
 * A broken signature with ever fewer of its parameters. The names in the rest become parameters of an
 * unknown type, and the result is unknown too.
 */
export function shorterSignatures(tokens: TokenLine): TokenLine[] {
  const list = new TokenList(tokens);
  const name = list.kind(1) === '(' ? list.after(1) : 1;
  const open = list.kind(name + 1) === '[' ? list.after(name + 1) : name + 1;
  if (list.kind(name) !== NAME || list.kind(open) !== '(') return [];
  const ends = [open];
  for (let at = open + 1; at <= list.partner(open); at = list.after(at)) {
    if (list.kind(at) === ',' || at === list.partner(open)) ends.push(at);
  }
  const { end } = tokens.at(-1) ?? { end: 0 };
  return [open, ...ends.slice(1).slice(-MOST_SIGNATURES)].reverse().map((cut) => {
    const kept = [...tokens.slice(0, cut), ...synthetic(tokens[cut]?.start ?? end, cut === open ? '(' : ',')];
    const lost = parameterNamesIn(tokens.slice(cut)).flatMap((each) => [each, ...synthetic(each.end, ',')]);
    return [...kept, ...lost, missingAt(end), missingAt(end), ...synthetic(end, ')'), missingAt(end)];
  });
}
