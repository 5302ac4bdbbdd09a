import { LimitExceeded, refusalOr } from '../base/limits';
import type { Block, FuncDecl, FuncType, Ident, Node, Param, Root } from './ast';
import { noteBodyRead } from './body-reads';
import { commentsIn } from './comments';
import type { Declaration } from './declaration';
import type { FuncHeader } from './parser/lowering/declarations';
import { type Parsed, parseBody, parseSignature, parseSpec } from './parser/parse-declaration';
import { forEachChild } from './walk';

/** The syntax of one declaration, with its links to parents. A function's body is parsed when it is needed. */
export class DeclarationTree implements Root {
  readonly kind: 'root' = 'root';
  readonly start: number;
  readonly end: number;
  parent: undefined;
  readonly content: Root['content'];
  readonly #headRepaired: boolean;
  #repaired: boolean | undefined;

  constructor(readonly declaration: Declaration) {
    const { start, end, kind } = declaration;
    this.start = start;
    this.end = end;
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
    if (this.#headRepaired || declaration.damaged) return true;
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
    noteBodyRead(declaration.file.path);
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
