// Parses the three parts that are asked for alone: a signature, a body and a spec.

import { LIMITS, LimitExceeded } from '../base/limits';
import type { Span } from '../base/span';
import type { Block, TypeSpec, ValueSpec } from './ast';
import { balance } from './balance';
import type { Declaration } from './declaration';
import { Lowering, type Signature } from './lower-statements';
import { Skipper } from './skipper';
import { nest, phantoms, standIn, type Token, TokenList, tokenize } from './tokens';

export interface Parsed<Syntax> {
  readonly syntax: Syntax;
  readonly repaired: boolean;
}

function lowered<Syntax>(text: string, lower: (lowering: Lowering) => Syntax): Parsed<Syntax> {
  const lowering = new Lowering(text);
  return { syntax: lower(lowering), repaired: lowering.repaired };
}

export function parseSignature({ file, start, bodyStart, end }: Declaration): Parsed<Signature | undefined> {
  const tokens = nested(file.text, tokensOf(file.text, { start, end: bodyStart ?? end }));
  return lowered(file.text, (lowering) => lowering.signature(tokens));
}

export function parseBody(text: string, span: Span): Parsed<Block> {
  const tokens = tokensOf(text, span);
  const braces = nest(tokens);
  const [open] = braces?.length === 2 ? braces : (nest(balance(text, tokens)) ?? []);
  return lowered(text, (lowering) => {
    return {
      kind: 'block',
      ...span,
      parent: undefined,
      statements: lowering.statements(open?.content ?? []),
    };
  });
}

export function parseSpec(declaration: Declaration): Parsed<TypeSpec | ValueSpec | undefined> {
  const { file, kind, start } = declaration;
  let tokens = tokenize(file.text, declaration);
  if (tokens.length > LIMITS.declarationSize) tokens = withoutBulk(tokens, declaration);
  const line = nested(file.text, phantoms(start, kind === 'alias' ? 'type' : kind).concat(tokens));
  return lowered(file.text, (lowering) => {
    const [statement] = lowering.statements(line);
    return statement?.kind === 'declStmt' ? statement.specs[0] : undefined;
  });
}

function tooLarge(): LimitExceeded {
  return new LimitExceeded(`the declaration has more than ${LIMITS.declarationSize} tokens`);
}

/** A table that is too large to parse still has a type: the declared one, or its literal's. */
function withoutBulk(tokens: readonly Token[], { file, kind, names, end }: Declaration): Token[] {
  const equals = tokens.findIndex((token) => token.kind === '=');
  const value = tokens[equals + 1];
  if (kind !== 'var' || equals < 0 || !value) throw tooLarge();
  if (equals >= names.length * 2)
    return [...tokens.slice(0, equals + 1), standIn({ start: value.start, end })];
  const brace = new TokenList(tokens).afterType(value.kind === '&' ? equals + 2 : equals + 1);
  const open = tokens[brace];
  if (open?.kind !== '{' || new Skipper(file.text).groupEnd(open.start, end) !== end) throw tooLarge();
  const closer = tokenize(file.text, { start: end - 1, end });
  return [...tokens.slice(0, brace + 1), standIn({ start: open.end, end: end - 1 }), ...closer];
}

function tokensOf(text: string, span: Span): Token[] {
  const tokens = tokenize(text, span);
  if (tokens.length > LIMITS.declarationSize) throw tooLarge();
  return tokens;
}

function nested(text: string, tokens: readonly Token[]): Token[] {
  return nest(tokens) ?? nest(balance(text, tokens)) ?? [];
}
