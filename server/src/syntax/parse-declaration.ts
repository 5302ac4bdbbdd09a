import { LIMITS, LimitExceeded } from '../base/limits';
import type { Span } from '../base/span';
import type { BadExpr, Block, FuncDecl, FuncType, Ident, Node, Param, Root, Stmt } from './ast';
import { balance } from './balance';
import type { Declaration } from './declaration';
import { Lowering, type Signature } from './lower-statements';
import { mend, moveReceiverBehind } from './mends';
import { type ParseNode, parseTokens } from './parser';
import { Repair } from './repair';
import { Skipper } from './skipper';
import { phantoms, spanOfTokens, standIn, type Token, TokenList, tokenize } from './tokens';
import { forEachChild } from './walk';

export function parseDeclaration(declaration: Declaration): Root {
  const { start, end, kind } = declaration;
  const parse = new Parse(declaration.file.text);
  const parsed = kind === 'func' || kind === 'method' ? parse.function(declaration) : parse.spec(declaration);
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
      const body = new Parse(file.text).body({ start: bodyStart, end });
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

interface Parsed {
  readonly tree: ParseNode;
  readonly lowering: Lowering;
}

/** The parse of one signature, body or spec, with all its attempts under one time limit. */
class Parse {
  private readonly deadline: number = performance.now() + LIMITS.parseSeconds * 1000;

  constructor(private readonly text: string) {}

  function(declaration: Declaration): FuncDecl | undefined {
    const { start, bodyStart, end } = declaration;
    const tokens = this.tokens({ start, end: bodyStart ?? end });
    const list = new TokenList(tokens);
    const parsed = list.isBalanced ? this.exactly(moveReceiverBehind(list)) : undefined;
    if (!parsed?.tree.children.every((child) => child.type === 'function_declaration')) return undefined;
    return new LazyFuncDecl(declaration, parsed.lowering.signature(parsed.tree));
  }

  body(span: Span): Block {
    const body = this.statement(this.tokens(span));
    if (body?.kind === 'block') return body;
    const statements: Stmt[] = [{ kind: 'badStmt', ...span, parent: undefined, names: [] }];
    return { kind: 'block', ...span, parent: undefined, statements };
  }

  spec(declaration: Declaration): Root['content'] | undefined {
    const { kind, start } = declaration;
    let tokens = tokenize(this.text, declaration);
    if (tokens.length > LIMITS.declarationSize) tokens = this.withoutBulk(tokens, declaration);
    const statement = this.statement(phantoms(start, kind === 'alias' ? 'type' : kind).concat(tokens));
    return statement?.kind === 'declStmt' ? statement.specs[0] : undefined;
  }

  /** A table that is too large to parse still has a type: the declared one, or its literal's. */
  private withoutBulk(tokens: readonly Token[], { kind, names, end }: Declaration): Token[] {
    const equals = tokens.findIndex((token) => token.kind === '=');
    const value = tokens[equals + 1];
    if (kind !== 'var' || equals < 0 || !value) throw tooLarge();
    if (equals >= names.length * 2)
      return [...tokens.slice(0, equals + 1), standIn({ start: value.start, end })];
    const brace = new TokenList(tokens).afterType(value.kind === '&' ? equals + 2 : equals + 1);
    const open = tokens[brace];
    if (open?.kind !== '{' || new Skipper(this.text).groupEnd(open.start, end) !== end) throw tooLarge();
    const closer = tokenize(this.text, { start: end - 1, end });
    return [...tokens.slice(0, brace + 1), standIn({ start: open.end, end: end - 1 }), ...closer];
  }

  private tokens(span: Span): Token[] {
    const tokens = tokenize(this.text, span);
    if (tokens.length > LIMITS.declarationSize) throw tooLarge();
    return tokens;
  }

  private statement(tokens: readonly Token[]): Stmt | undefined {
    let parsed = this.exactly(tokens);
    if (parsed?.tree.children.length !== 1) parsed = this.exactly(this.repaired(tokens));
    const node = parsed?.tree.children[0];
    return node && parsed?.lowering.statement(node);
  }

  private repaired(tokens: readonly Token[]): Token[] {
    const list = new TokenList(tokens);
    const closesEarly = list.kind(0) === '{' && list.after(0) < tokens.length;
    const balanced = list.isBalanced && !closesEarly ? tokens : balance(this.text, tokens);
    return new Repair(this.text, (attempt) => this.exactly(attempt) !== undefined).statements(balanced);
  }

  private exactly(tokens: readonly Token[]): Parsed | undefined {
    const list = new TokenList(tokens);
    if (!list.isBalanced) return undefined;
    const mended = mend(this.text, list);
    if (mended.at(-1)?.kind !== ';') mended.push(...phantoms(spanOfTokens(tokens).end, ';'));
    const tree = parseTokens(mended, this.deadline);
    return tree && { tree, lowering: new Lowering(this.text, mended) };
  }
}
