// Parses the three parts that are asked for alone: a signature, a body and a spec.

import { LIMITS, LimitExceeded } from '../../base/limits';
import type { Span } from '../../base/span';
import type { Block, CompositeLit, TypeSpec, ValueSpec } from '../ast';
import type { Declaration } from '../declaration';
import { TokenList } from '../lexer/token-list';
import { nest, standIn, synthetic, type Token, tokenize } from '../lexer/tokens';
import { Skipper } from '../outline/skipper';
import { balance } from '../recovery/balance';
import { withoutUncertainNames } from '../recovery/uncertain-scopes';
import type { FuncHeader } from './lowering/declarations';
import { Lowering } from './lowering/statements';

/** In characters: the variables whose elements are worth parsing late, and the room for their name and type. */
const TABLE_LENGTH = 20_000;
const HEAD_LENGTH = 2000;

export interface Parsed<Syntax> {
  readonly syntax: Syntax;
  readonly repaired: boolean;
}

/** Lowers the tokens of a span. Their brackets are balanced first, unless they pair as they stand. */
function lowered<Syntax>(
  { file, start, bodyStart }: Declaration,
  tokens: readonly Token[],
  lower: (lowering: Lowering, nested: readonly Token[]) => Syntax,
): Parsed<Syntax> {
  const { code } = file;
  const lowering = new Lowering(code);
  const isBody = tokens[0]?.start === bodyStart;
  const paired = nest(tokens);
  if (paired && (!isBody || paired.length === 2)) {
    return { syntax: lower(lowering, paired), repaired: lowering.repaired };
  }
  const balanced = balance(code, tokens);
  const signature = isBody ? tokenize(code, { start, end: bodyStart ?? start }) : [];
  const trusted = balanced.isGuess ? withoutUncertainNames(signature, balanced.tokens) : balanced.tokens;
  return { syntax: lower(lowering, nest(trusted) ?? []), repaired: true };
}

export function parseSignature(declaration: Declaration): Parsed<FuncHeader | undefined> {
  const { file, start, bodyStart, end } = declaration;
  const tokens = tokensOf(file.code, { start, end: bodyStart ?? end });
  return lowered(declaration, tokens, (lowering, nested) => lowering.signature(nested));
}

export function parseBody(declaration: Declaration, span: Span): Parsed<Block> {
  return lowered(declaration, tokensOf(declaration.file.code, span), (lowering, [open]) => {
    const { start, end } = span;
    return {
      kind: 'block',
      start,
      end,
      parent: undefined,
      statements: lowering.statements(open?.content ?? []),
    };
  });
}

export function parseSpec(declaration: Declaration): Parsed<TypeSpec | ValueSpec | undefined> {
  const tokens = tokenize(declaration.file.code, declaration);
  return specOfTokens(
    declaration,
    tokens.length > LIMITS.declarationSize ? withoutBulk(tokens, declaration) : tokens,
  );
}

/** Parses a long `var name = T{...}` without its elements. Nothing for any other declaration. */
export function parseTableHead(
  declaration: Declaration,
): { spec: ValueSpec; literal: CompositeLit } | undefined {
  const { file, kind, start, end, damaged } = declaration;
  if (kind !== 'var' || damaged || end - start < TABLE_LENGTH) return undefined;
  const tokens = tokenize(file.code, { start, end: start + HEAD_LENGTH });
  const brace =
    tokens[1]?.kind === '=' && tokens[2]?.kind !== 'func' ? new TokenList(tokens).afterType(2) : 0;
  const open = tokens[brace];
  if (open?.kind !== '{' || new Skipper(file.code).groupEnd(open.start, end) !== end) return undefined;
  const closer = tokenize(file.code, { start: end - 1, end });
  const { syntax: spec, repaired } = specOfTokens(declaration, [...tokens.slice(0, brace + 1), ...closer]);
  if (repaired || spec?.kind !== 'valueSpec') return undefined;
  const [literal] = spec.values;
  return literal?.kind === 'compositeLit' ? { spec, literal } : undefined;
}

function specOfTokens(
  declaration: Declaration,
  tokens: readonly Token[],
): Parsed<TypeSpec | ValueSpec | undefined> {
  const { kind, start } = declaration;
  const keyword = synthetic(start, kind === 'alias' ? 'type' : kind);
  return lowered(declaration, keyword.concat(tokens), (lowering, nested) => {
    const [statement] = lowering.statements(nested);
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
  if (open?.kind !== '{' || new Skipper(file.code).groupEnd(open.start, end) !== end) throw tooLarge();
  const closer = tokenize(file.code, { start: end - 1, end });
  return [...tokens.slice(0, brace + 1), standIn({ start: open.end, end: end - 1 }), ...closer];
}

function tokensOf(text: string, span: Span): Token[] {
  const tokens = tokenize(text, span);
  if (tokens.length > LIMITS.declarationSize) throw tooLarge();
  return tokens;
}
