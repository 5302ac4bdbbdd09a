import { LimitExceeded, refusalOr } from '../base/limits';
import { LineIndex } from '../base/line-index';
import { touches } from '../base/span';
import type { Root } from './ast';
import type { Declaration, Header } from './declaration';
import { readHeader } from './outline/header';
import { type Skimmed, skim } from './outline/skim';
import { DeclarationTree } from './tree';

/** Where a file's text can be had again, so that it need not be kept. */
export interface TextSource {
  /** Tells that the file is skimmed and holds its text, on which `forgetText` may now be called. */
  mayForget(file: SourceFile): void;
  /** Gives the very same text, or throws. */
  readAgain(): string;
}

/** One revision of a file. All that is known about it is worked out on first use. */
export class SourceFile {
  readonly length: number;
  #text: string | undefined;
  #header: Header | undefined;
  #skimmed: Skimmed | undefined;
  #lines: LineIndex | undefined;
  #editorLines: LineIndex | undefined;
  readonly #trees: Map<Declaration, DeclarationTree | LimitExceeded> = new Map();
  readonly #source: TextSource | undefined;

  constructor(
    readonly path: string,
    text: string,
    source?: TextSource,
  ) {
    this.length = text.length;
    this.#text = text;
    this.#source = source;
  }

  get text(): string {
    return this.#text ?? this.readAgain();
  }

  get header(): Header {
    this.#header ??= readHeader(this.text);
    return this.#header;
  }

  get isSkimmed(): boolean {
    return this.#skimmed !== undefined;
  }

  /** In source order. */
  get declarations(): readonly Declaration[] {
    return this.skimmed.declarations;
  }

  /** The text as it is parsed. It differs only where a raw string or a comment was found to be unclosed. */
  get code(): string {
    return this.skimmed.recoveredText ?? this.text;
  }

  private get skimmed(): Skimmed {
    if (!this.#skimmed) {
      this.#skimmed = skim(this);
      this.#source?.mayForget(this);
    }
    return this.#skimmed;
  }

  get lines(): LineIndex {
    this.#lines ??= new LineIndex(this.text);
    return this.#lines;
  }

  get editorLines(): LineIndex {
    this.#editorLines ??= new LineIndex(this.text, 'editor');
    return this.#editorLines;
  }

  declarationAt(offset: number): Declaration | undefined {
    const declaration = this.declarations.findLast(({ start }) => start <= offset);
    return declaration && touches(declaration, offset) ? declaration : undefined;
  }

  /** Gives the same nodes each time. Throws `LimitExceeded`. */
  parse(declaration: Declaration): Root {
    const tree = this.#trees.get(declaration) ?? this.parseAnew(declaration);
    if (tree instanceof LimitExceeded) throw tree;
    return tree;
  }

  private parseAnew(declaration: Declaration): DeclarationTree | LimitExceeded {
    const tree = refusalOr(() => new DeclarationTree(declaration));
    this.#trees.set(declaration, tree);
    return tree;
  }

  /** Frees function bodies and initialised variables. Their nodes are new when next asked for. */
  forgetBodies(declarations: Iterable<Declaration> = this.#trees.keys()): void {
    for (const declaration of declarations) {
      const tree = this.#trees.get(declaration);
      if (!(tree instanceof DeclarationTree)) continue;
      const { content } = tree;
      tree.forgetBody();
      if (declaration.kind === 'var' && content.kind === 'valueSpec' && content.values.length > 0) {
        this.#trees.delete(declaration);
      }
    }
  }

  /** Only where nothing holds a node of the file. */
  forgetTrees(declarations: Iterable<Declaration> = this.#trees.keys()): void {
    for (const declaration of declarations) {
      const tree = this.#trees.get(declaration);
      if (!(tree instanceof DeclarationTree)) continue;
      // An old tree would keep its young body alive until the next full garbage collection.
      tree.forgetBody();
      this.#trees.delete(declaration);
    }
  }

  forgetText(): void {
    this.#text = undefined;
    this.#lines = undefined;
    this.#editorLines = undefined;
  }

  private readAgain(): string {
    if (!this.#source) throw new Error(`the text of ${this.path} was forgotten, and has no source`);
    const text = this.#source.readAgain();
    this.#text = text;
    this.#source.mayForget(this);
    return text;
  }
}
