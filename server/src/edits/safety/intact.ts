import type { Node } from '../../syntax/ast';
import { nest, tokenize } from '../../syntax/lexer/tokens';
import { fileOf, rootOf, walk } from '../../syntax/walk';
import { Refusal } from '../refusal';

export function syntaxError(): Refusal {
  return new Refusal('the code has a syntax error');
}

/** Error recovery guesses at half-typed code, and no edit may move text that it guessed at. */
export function requireIntact(node: Node): void {
  if (!rootOf(node).repaired) return;
  walk(node, (part) => {
    const isMissing = part.kind === 'ident' && part.start === part.end;
    if (isMissing || part.kind === 'badExpr' || part.kind === 'badStmt' || ('broken' in part && part.broken))
      throw syntaxError();
  });
  if (!nest(tokenize(fileOf(node).text, node))) throw syntaxError();
}
