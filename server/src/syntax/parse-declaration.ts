import { LIMITS, LimitExceeded } from '../base/limits';
import type { Span } from '../base/span';
import type { BadExpr, Block, FuncDecl, FuncType, Ident, Node, Param, Root } from './ast';
import { balance } from './balance';
import type { Declaration } from './declaration';
import { Lowering, type Signature } from './lower-statements';
import { Skipper } from './skipper';
import { nest, phantoms, standIn, type Token, TokenList, tokenize } from './tokens';
import { forEachChild } from './walk';

export function parseDeclaration(declaration: Declaration): Root {
  const { start, end, kind } = declaration;
  const parsed = kind === 'func' || kind === 'method' ? parseFunction(declaration) : parseSpec(declaration);
  const content = parsed ?? ({ kind: 'badExpr', start, end, parent: undefined } satisfies BadExpr);
  const root: Root = { kind: 'root', start, end, parent: undefined, declaration, content };
  if (content instanceof LazyFuncDecl) content.parent = root;
  else adopt(root, content);
  return root;
}

function adopt(parent: Node, child: Node): void {
  let current = parent;
  const link = (node: Node): void => {
    const outer = current;
    node.parent = outer;
    current = node;
    forEachChild(node, link);
    current = outer;
  };
  link(child);
}

function tooLarge(): LimitExceeded {
  return new LimitExceeded(`the declaration has more than ${LIMITS.declarationSize} tokens`);
}

export class LazyFuncDecl implements FuncDecl {
  readonly kind: 'funcDecl' = 'funcDecl';
  readonly start: number;
  readonly end: number;
  parent: Node | undefined;
  readonly receiver: Param | undefined;
  readonly name: Ident;
  readonly typeParams: readonly Param[];
  readonly type: FuncType;
  readonly #declaration: Declaration;
  #body: Block | LimitExceeded | undefined;

  constructor(declaration: Declaration, { receiver, name, typeParams, type }: Signature) {
    this.start = declaration.start;
    this.end = declaration.end;
    this.receiver = receiver;
    this.name = name;
    this.typeParams = typeParams;
    this.type = type;
    this.#declaration = declaration;
    for (const part of [receiver, name, ...typeParams, type]) if (part) adopt(this, part);
  }

  get body(): Block | undefined {
    const { file, bodyStart, end } = this.#declaration;
    if (bodyStart === undefined) return undefined;
    this.#body ??= refusalOr(() => {
      const body = parseBody(file.text, { start: bodyStart, end });
      adopt(this, body);
      return body;
    });
    if (this.#body instanceof LimitExceeded) throw this.#body;
    return this.#body;
  }

  forgetBody(): void {
    if (!(this.#body instanceof LimitExceeded)) this.#body = undefined;
  }
}

/** Gives a refusal as a value, so that it can be remembered. */
export function refusalOr<Result>(make: () => Result): Result | LimitExceeded {
  try {
    return make();
  } catch (error) {
    if (error instanceof LimitExceeded) return error;
    throw error;
  }
}

function parseFunction(declaration: Declaration): FuncDecl | undefined {
  const { file, start, bodyStart, end } = declaration;
  const tokens = tokensOf(file.text, { start, end: bodyStart ?? end });
  const signature = new Lowering(file.text).signature(nested(file.text, tokens));
  return signature && new LazyFuncDecl(declaration, signature);
}

function parseBody(text: string, span: Span): Block {
  const tokens = tokensOf(text, span);
  const braces = nest(tokens);
  const [open] = braces?.length === 2 ? braces : (nest(balance(text, tokens)) ?? []);
  return {
    kind: 'block',
    ...span,
    parent: undefined,
    statements: new Lowering(text).statements(open?.content ?? []),
  };
}

function parseSpec(declaration: Declaration): Root['content'] | undefined {
  const { file, kind, start } = declaration;
  let tokens = tokenize(file.text, declaration);
  if (tokens.length > LIMITS.declarationSize) tokens = withoutBulk(tokens, declaration);
  const line = phantoms(start, kind === 'alias' ? 'type' : kind).concat(tokens);
  const [statement] = new Lowering(file.text).statements(nested(file.text, line));
  return statement?.kind === 'declStmt' ? statement.specs[0] : undefined;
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
