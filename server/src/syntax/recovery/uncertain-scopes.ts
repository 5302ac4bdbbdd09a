// Where the ends of blocks are a guess, so are the scopes. These rewrites of flat tokens leave a name
// unknown wherever another guess would give it another meaning.

import { missingAt, synthetic, type Token } from '../lexer/tokens';
import { namesDeclaredAnywhereIn, parameterNamesIn } from './declared-names';

export function withoutUncertainNames(signature: readonly Token[], tokens: readonly Token[]): Token[] {
  const locals = namesDeclaredAnywhereIn(tokens).filter(({ name }) => name !== '_');
  const seen = new Set<string>();
  const repeated = new Set<string>();
  for (const { name } of [...parameterNamesIn(signature), ...locals])
    (seen.has(name) ? repeated : seen).add(name);
  const marked = tokens.map((token, at) => {
    const isMember = tokens[at - 1]?.kind === '.' || tokens[at + 1]?.kind === ':';
    return repeated.has(token.name) && !isMember ? { ...token, isBad: true } : token;
  });
  return signature.length > 0 && locals.length > 0 ? declaringAround(marked, locals) : marked;
}

/** `{ var a, b unknown; body }`: a local name whose block is taken to end too soon still hides the package's. */
function declaringAround(body: readonly Token[], names: readonly Token[]): Token[] {
  const start = body[0]?.start ?? 0;
  const list = names.flatMap((name) => [...synthetic(start, ','), { ...name, start, end: start }]).slice(1);
  const opening = [...synthetic(start, '{', 'var'), ...list, missingAt(start), ...synthetic(start, ';')];
  return [...opening, ...body, ...synthetic(body.at(-1)?.end ?? 0, '}')];
}
