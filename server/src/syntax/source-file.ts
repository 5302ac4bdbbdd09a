import { remember } from '../base/collections';
import { LimitExceeded } from '../base/limits';
import { LineIndex } from '../base/line-index';
import { touches } from '../base/span';
import type { Root } from './ast';
import type { Declaration, Header } from './declaration';
import { readHeader } from './header';
import { refusalOr } from './parse-declaration';
import { type Skimmed, skim } from './skim';
import { Tree } from './tree';

/** One revision of a file. All that is known about it is worked out on first use. */
export class SourceFile {
  #header: Header | undefined;
  #skimmed: Skimmed | undefined;
  #lines: LineIndex | undefined;
  readonly #trees: Map<Declaration, Tree | LimitExceeded> = new Map();

  constructor(
    readonly path: string,
    readonly text: string,
  ) {}

  get header(): Header {
    this.#header ??= readHeader(this.text);
    return this.#header;
  }

  /** In source order. */
  get declarations(): readonly Declaration[] {
    return this.skimmed.declarations;
  }

  /** The text as it is parsed. It differs only where a raw string or a comment was found to be unclosed. */
  get code(): string {
    return this.skimmed.code;
  }

  private get skimmed(): Skimmed {
    this.#skimmed ??= skim(this);
    return this.#skimmed;
  }

  get lines(): LineIndex {
    this.#lines ??= new LineIndex(this.text);
    return this.#lines;
  }

  declarationAt(offset: number): Declaration | undefined {
    const declaration = this.declarations.findLast(({ start }) => start <= offset);
    return declaration && touches(declaration, offset) ? declaration : undefined;
  }

  /** Gives the same nodes each time. Throws `LimitExceeded`. */
  parse(declaration: Declaration): Root {
    const tree = remember(this.#trees, declaration, () => refusalOr(() => new Tree(declaration)));
    if (tree instanceof LimitExceeded) throw tree;
    return tree;
  }

  /** Frees function bodies and initialised variables. Their nodes are new when next asked for. */
  forgetBodies(): void {
    for (const [declaration, tree] of this.#trees) {
      if (tree instanceof LimitExceeded) continue;
      const { content } = tree;
      tree.forgetBody();
      if (declaration.kind === 'var' && content.kind === 'valueSpec' && content.values.length > 0) {
        this.#trees.delete(declaration);
      }
    }
  }
}
