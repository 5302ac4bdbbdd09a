import { lazy } from '../base/collections';
import { LimitExceeded, refusalOr } from '../base/limits';
import type { Block, CompositeLit, FuncDecl, FuncType, Ident, Node, Param, Root } from './ast';
import { noteBodyRead } from './body-reads';
import { commentsIn } from './comments';
import type { Declaration } from './declaration';
import type { FuncHeader } from './parser/lowering/declarations';
import {
  type Parsed,
  parseBody,
  parseSignature,
  parseSpec,
  parseTableHead,
} from './parser/parse-declaration';
import { forEachChild } from './walk';

/** The syntax of one declaration, with its links to parents. A function's body and a long table's elements are parsed when they are needed. */
export class DeclarationTree implements Root {
  readonly kind: 'root' = 'root';
  readonly start: number;
  readonly end: number;
  parent: undefined;
  readonly content: Root['content'];
  readonly #headRepaired: boolean;
  readonly #table: (() => Parsed<CompositeLit['elements']>) | undefined;
  #repaired: boolean | undefined;

  constructor(readonly declaration: Declaration) {
    const { start, end, kind } = declaration;
    this.start = start;
    this.end = end;
    const table = parseTableHead(declaration);
    if (table) {
      this.content = table.spec;
      this.#headRepaired = false;
      adopt(this, table.spec);
      this.#table = deferElements(declaration, table.literal);
      return;
    }
    const { syntax, repaired } =
      kind === 'func' || kind === 'method' ? parseSignature(declaration) : parseSpec(declaration);
    this.#headRepaired = repaired || !syntax;
    if (syntax && !('kind' in syntax)) {
      this.content = new LazyFuncDecl(this, syntax);
    } else {
      this.content = syntax ?? { kind: 'badExpr', start, end, parent: undefined };
      adopt(this, this.content);
    }
  }

  get repaired(): boolean {
    this.#repaired ??= this.findRepair();
    return this.#repaired;
  }

  private findRepair(): boolean {
    const { content, declaration } = this;
    if (this.#headRepaired || declaration.damaged || this.#table?.().repaired) return true;
    if (content instanceof LazyFuncDecl && content.parsedBody()?.repaired) return true;
    const { text, code } = declaration.file;
    if (code !== text && code.slice(this.start, this.end) !== text.slice(this.start, this.end)) return true;
    if (!code.slice(this.start, this.end).includes('/*')) return false;
    return commentsIn(code, this).some(
      ({ start, end }) => text[start + 1] === '*' && !text.endsWith('*/', end),
    );
  }

  forgetBody(): void {
    if (this.content instanceof LazyFuncDecl) this.content.forgetBody();
  }
}

class LazyFuncDecl implements FuncDecl {
  readonly kind: 'funcDecl' = 'funcDecl';
  readonly start: number;
  readonly end: number;
  readonly receiver: Param | undefined;
  readonly name: Ident;
  readonly typeParams: readonly Param[];
  readonly type: FuncType;
  #body: Parsed<Block> | LimitExceeded | undefined;

  constructor(
    readonly parent: Root,
    { receiver, name, typeParams, type }: FuncHeader,
  ) {
    this.start = parent.start;
    this.end = parent.end;
    this.receiver = receiver;
    this.name = name;
    this.typeParams = typeParams;
    this.type = type;
    for (const part of [receiver, name, ...typeParams, type]) if (part) adopt(this, part);
  }

  get body(): Block | undefined {
    return this.parsedBody()?.syntax;
  }

  parsedBody(): Parsed<Block> | undefined {
    const { declaration } = this.parent;
    const { bodyStart, end } = declaration;
    if (bodyStart === undefined) return undefined;
    noteBodyRead(declaration);
    this.#body ??= refusalOr(() => {
      const body = parseBody(declaration, { start: bodyStart, end });
      adopt(this, body.syntax);
      return body;
    });
    if (this.#body instanceof LimitExceeded) throw this.#body;
    return this.#body;
  }

  forgetBody(): void {
    if (!(this.#body instanceof LimitExceeded)) this.#body = undefined;
  }
}

/** A use of a table asks only for its type, and a generated table can have megabytes of elements. */
function deferElements(
  declaration: Declaration,
  literal: CompositeLit,
): () => Parsed<CompositeLit['elements']> {
  const parse = lazy(() =>
    refusalOr(() => {
      const { syntax, repaired } = parseSpec(declaration);
      const [whole] = syntax?.kind === 'valueSpec' ? syntax.values : [];
      const elements = whole?.kind === 'compositeLit' ? whole.elements : undefined;
      for (const element of elements ?? []) adopt(literal, element);
      return { syntax: elements ?? [], repaired: repaired || !elements };
    }),
  );
  const parsed = (): Parsed<CompositeLit['elements']> => {
    const result = parse();
    if (result instanceof LimitExceeded) throw result;
    return result;
  };
  Object.defineProperty(literal, 'elements', { get: () => parsed().syntax });
  return parsed;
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
