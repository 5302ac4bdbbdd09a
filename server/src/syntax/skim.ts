import type { Declaration } from './declaration';
import { detached, END, matchEnd, NAME, Scanner, startOfLine } from './scanner';
import { Skipper, startsFunctionDeclaration } from './skipper';
import type { SourceFile } from './source-file';

type Draft = { -readonly [Key in keyof Declaration]: Declaration[Key] };
type SpecKeyword = 'type' | 'var' | 'const';

const INDENTATION = /[ \t]*/y;

/** Finds a file's top-level declarations without parsing them. */
export function skim(file: SourceFile): Declaration[] {
  return new Skim(file).read();
}

function isSpecKeyword(kind: string): kind is SpecKeyword {
  return kind === 'type' || kind === 'var' || kind === 'const';
}

/** Each method starts on the scanner's current token, and leaves it on the first that it did not use. */
class Skim {
  private readonly text: string;
  private readonly skipper: Skipper;
  private scanner: Scanner;
  private readonly found: Draft[] = [];
  /** The last ungrouped declaration whose keyword stood in the first column, as an index of `found`. */
  private lastFlushLeft: number | undefined;
  /** Whether the last declaration had an unclosed bracket. */
  private unclosed: boolean = false;
  /** Whether the last declaration had an `=`. */
  private hasValues: boolean = false;

  constructor(private readonly file: SourceFile) {
    this.text = file.text;
    this.skipper = new Skipper(this.text);
    this.scanner = new Scanner(this.text, 0);
  }

  read(): Declaration[] {
    this.scanner.next();
    while (this.scanner.kind !== END) {
      const { kind, start } = this.scanner;
      const count = this.found.length;
      let grouped = false;
      if (kind === ';') {
        this.scanner.next();
        continue;
      }
      if (kind === 'func') {
        this.readFunction();
      } else if (isSpecKeyword(kind)) {
        grouped = this.scanner.next() === '(';
        if (grouped) this.readGroup(kind);
        else this.readSpec(kind, this.text.length);
      } else if (kind === 'package' || kind === 'import') {
        this.scanner.next();
        this.readToEnd(this.draft('var'), this.text.length);
      } else {
        this.skipStrayText();
      }
      if (this.isFlushLeft(start))
        this.lastFlushLeft = !grouped && this.found.length > count ? count : undefined;
    }
    return this.found;
  }

  private draft(kind: Declaration['kind']): Draft {
    const { start, end } = this.scanner;
    const file = this.file;
    return {
      file,
      kind,
      start,
      end,
      names: [],
      receiver: undefined,
      bodyStart: undefined,
      iota: 0,
      repeats: undefined,
      damaged: false,
    };
  }

  private isFlushLeft(offset: number): boolean {
    return offset === 0 || this.text[offset - 1] === '\n';
  }

  private restartAt(offset: number, limit: number = this.text.length): void {
    this.scanner = new Scanner(this.text, offset, limit);
    this.scanner.next();
  }

  private endBefore(offset: number): number {
    let end = offset;
    while (this.text.charCodeAt(end - 1) <= 32) end--;
    return end;
  }

  private readFunction(): void {
    const { scanner } = this;
    const draft = this.draft('func');
    if (scanner.next() === '(') {
      draft.kind = 'method';
      draft.receiver = this.readReceiver();
    }
    if (scanner.kind === NAME) {
      draft.names = [detached(scanner.name)];
      this.found.push(draft);
    }
    this.readToEnd(draft, this.text.length);
  }

  private readReceiver(): string | undefined {
    const { scanner } = this;
    let typeName: string | undefined;
    let inTypeParameters = false;
    let depth = 0;
    do {
      const { kind } = scanner;
      if (kind === '(') depth++;
      else if (kind === ')') depth--;
      else if (kind === '[') inTypeParameters = true;
      else if (kind === NAME) typeName = inTypeParameters ? typeName : scanner.name;
      else if (kind !== '*' && kind !== ',' && kind !== ']' && kind !== '.') break;
      scanner.next();
    } while (depth > 0);
    return typeName && detached(typeName);
  }

  private readSpec(keyword: SpecKeyword, limit: number): Draft | undefined {
    const { scanner } = this;
    if (scanner.kind !== NAME) return undefined;
    const draft = this.draft(keyword);
    const names: string[] = [];
    do {
      names.push(detached(scanner.name));
      draft.end = scanner.end;
    } while (scanner.next() === ',' && keyword !== 'type' && scanner.next() === NAME);
    draft.names = names;
    this.found.push(draft);
    this.readToEnd(draft, limit);
    if (keyword === 'type' && this.hasValues) draft.kind = 'alias';
    return draft;
  }

  private readToEnd(draft: Draft, limit: number): void {
    const { scanner, text } = this;
    const isFunction = draft.kind === 'func' || draft.kind === 'method';
    this.hasValues = false;
    this.unclosed = false;
    for (let previous = END, kind = scanner.kind; ; previous = kind, kind = scanner.next()) {
      if (kind === ';' || kind === END || kind === ')' || isSpecKeyword(kind)) return;
      const { start } = scanner;
      if (kind === 'func' && this.isFlushLeft(start) && startsFunctionDeclaration(text, start)) return;
      if (kind === '=') this.hasValues = true;
      if (kind === '{' || kind === '(' || kind === '[') {
        if (isFunction && kind === '{' && previous !== 'struct' && previous !== 'interface') {
          draft.bodyStart ??= start;
        }
        const end = this.skipper.groupEnd(start, limit);
        if (end === undefined) {
          const next = limit < text.length ? limit : this.skipper.nextDeclaration(start);
          draft.end = this.endBefore(next);
          draft.damaged = true;
          this.unclosed = true;
          this.restartAt(next);
          return;
        }
        scanner.resume(end, ')');
      }
      draft.end = scanner.end;
    }
  }

  private readGroup(keyword: SpecKeyword): void {
    const open = this.scanner.start;
    const first = this.found.length;
    const specs: Spec[] = [];
    this.unclosed = false;
    this.scanner.next();
    while (!this.unclosed) {
      if (this.scanner.kind === ';') this.scanner.next();
      else if (!this.collectSpec(specs, keyword, this.text.length)) break;
    }
    const closer = this.scanner.start;
    if (this.unclosed || this.scanner.kind !== ')' || this.scanner.next() !== ';' || this.endsEarly(closer)) {
      this.found.length = first;
      specs.length = 0;
      this.readDamagedGroup(specs, keyword, open);
    }
    if (keyword === 'const') numberConstants(specs);
  }

  /** Whether a surplus parenthesis in a spec was taken for the group's, which is still to come. */
  private endsEarly(closer: number): boolean {
    if (this.isFlushLeft(closer)) return false;
    const following = new Scanner(this.text, closer + 1);
    return following.next() === ')' || (following.kind === NAME && !this.isFlushLeft(following.start));
  }

  /** Brackets cannot be trusted here, so a spec is whatever starts at the first spec's indentation. */
  private readDamagedGroup(specs: Spec[], keyword: SpecKeyword, open: number): void {
    const { text } = this;
    const next = this.skipper.nextDeclaration(open);
    const starts: number[] = [];
    let end = next;
    let column: number | undefined;
    const tokens = new Scanner(text, open + 1, next);
    for (let previousEnd = open + 1; tokens.next() !== END; previousEnd = tokens.end) {
      if (starts.length > 0 && !text.slice(previousEnd, tokens.start).includes('\n')) continue;
      if (tokens.kind === ')' && this.isFlushLeft(tokens.start)) end = tokens.start;
      if (tokens.kind !== NAME) continue;
      const lineStart = startOfLine(text, tokens.start);
      const indentation = matchEnd(INDENTATION, text, lineStart) - lineStart;
      if (lineStart > open) column ??= indentation;
      if (indentation <= (column ?? indentation) && tokens.start < end) starts.push(tokens.start);
    }
    starts.forEach((start, index) => {
      const limit = starts[index + 1] ?? end;
      this.restartAt(start, limit);
      const draft = this.collectSpec(specs, keyword, limit);
      if (draft) draft.damaged = true;
      if (this.scanner.kind === ';') this.scanner.next();
      if (draft && this.scanner.kind !== END) draft.end = this.endBefore(limit);
    });
    this.restartAt(next);
  }

  private collectSpec(specs: Spec[], keyword: SpecKeyword, limit: number): Draft | undefined {
    const draft = this.readSpec(keyword, limit);
    if (draft) specs.push({ draft, hasValues: this.hasValues });
    return draft;
  }

  /**
   * Indented text that ends in a closer is the rest of a declaration that a surplus closer cut
   * short. What passed for declarations in between was local to it.
   */
  private skipStrayText(): void {
    const { kind, start } = this.scanner;
    const next = this.skipper.nextDeclaration(start);
    const index = this.lastFlushLeft;
    const cutShort = index === undefined ? undefined : this.found[index];
    const holdsCloser = /\n[)}]/.test(this.text.slice(start - 1, next));
    const isRest = holdsCloser && (kind === '}' || kind === ')' || !this.isFlushLeft(start));
    if (index !== undefined && cutShort && isRest) {
      this.found.length = index + 1;
      cutShort.end = this.endBefore(next);
      cutShort.damaged = true;
    }
    this.restartAt(next);
  }
}

interface Spec {
  readonly draft: Draft;
  readonly hasValues: boolean;
}

function numberConstants(specs: readonly Spec[]): void {
  let lastWithValues: Declaration | undefined;
  specs.forEach(({ draft, hasValues }, iota) => {
    draft.iota = iota;
    if (hasValues) lastWithValues = draft;
    else draft.repeats = lastWithValues;
  });
}
