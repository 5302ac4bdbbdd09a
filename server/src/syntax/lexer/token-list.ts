import { END, NAME, STRING } from './scanner';
import { isCloser, isOpener, type Token } from './tokens';

/** Nested tokens with their brackets paired, for looking ahead by index. */
export class TokenList {
  private partners: number[] | undefined;

  constructor(readonly tokens: readonly Token[]) {}

  kind(index: number): string {
    return this.tokens[index]?.kind ?? END;
  }

  /** The other bracket of a pair, and any other token itself. */
  partner(index: number): number {
    this.partners ??= this.pair();
    return this.partners[index] ?? index;
  }

  private pair(): number[] {
    const partners = new Array<number>(this.tokens.length);
    const open: number[] = [];
    for (let index = 0; index < partners.length; index++) {
      const kind = this.kind(index);
      const partner = isCloser(kind) ? (open.pop() ?? index) : index;
      if (isOpener(kind)) open.push(index);
      partners[partner] = index;
      partners[index] = partner;
    }
    return partners;
  }

  /** The index behind a token, or behind the whole group that it opens. */
  after(index: number): number {
    return Math.max(this.partner(index), index) + 1;
  }

  /** Whether a type that no name could spell starts here. */
  startsTypeLiteral(index: number): boolean {
    const kind = this.kind(index);
    if (kind === '[') return !this.endsOperand(index - 1) || this.kind(index + 1) === ']';
    if (kind === '<-') return this.kind(index + 1) === 'chan';
    return kind === 'map' || kind === 'func' || kind === 'struct' || kind === 'interface' || kind === 'chan';
  }

  /** The index behind the type that starts at `index`, or `index` where none does. */
  afterType(index: number): number {
    for (let at = index; ; ) {
      const kind = this.kind(at);
      if (kind === NAME) {
        const afterName = this.kind(at + 1) === '.' ? at + 3 : at + 1;
        return this.kind(afterName) === '[' ? this.after(afterName) : afterName;
      }
      if (kind === '(') return this.after(at);
      if (kind === 'struct' || kind === 'interface') return this.after(at + 1);
      if (kind === 'func' || kind === 'map') at = this.after(at + 1);
      else if (kind === '[' || kind === '*' || kind === 'chan') at = this.after(at);
      else if (kind === '<-' && (this.kind(at + 1) === 'chan' || this.kind(at - 1) === 'chan')) at++;
      else return at;
    }
  }

  /** The `{` that ends the header of the `if`, `for`, `switch` or `select` at `keyword`. */
  blockOf(keyword: number): number | undefined {
    let semicolons = 0;
    for (let at = keyword + 1; at < this.tokens.length && semicolons <= 2; ) {
      const kind = this.kind(at);
      if (kind === '{') return at;
      if (kind === 'if' || kind === 'for' || kind === 'switch') break;
      if (kind === ';') semicolons++;
      if (kind !== '<-' && this.startsTypeLiteral(at)) {
        at = this.afterType(at);
        if (this.kind(at) === '{') at = this.after(at);
      } else {
        at = this.after(at);
      }
    }
    return undefined;
  }

  private endsOperand(index: number): boolean {
    const kind = this.kind(index);
    return kind === NAME || kind === STRING || isCloser(kind);
  }
}
