import type { Declaration, PartialDeclaration } from '../declaration';
import { indentationAt } from '../lexer/indentation';
import { detached, END, ILLEGAL, NAME, Scanner } from '../lexer/scanner';
import { withLiteralsTerminated } from '../recovery/unterminated-literals';
import type { SourceFile } from '../source-file';
import { Skipper, startsFunctionDeclaration } from './skipper';
import { numberConstants, type Spec, specsByIndentation } from './spec-groups';

type SpecKeyword = 'type' | 'var' | 'const';

export interface Skimmed {
  readonly declarations: readonly Declaration[];
  /** Set where the skim had to read another text than the file's. */
  readonly recoveredText: string | undefined;
  /** The end of the first part that could not be followed. */
  readonly damageEnd: number | undefined;
}

/** Finds a file's top-level declarations without parsing them. */
export function skim(file: SourceFile): Skimmed {
  const plain = new Skim(file, file.text).read();
  if (plain.damageEnd === undefined) return plain;
  for (const code of withLiteralsTerminated(file.text, plain.damageEnd)) {
    const rewritten = new Skim(file, code).read();
    if (rewritten.damageEnd === undefined) return { ...rewritten, recoveredText: code };
  }
  return plain;
}

function isSpecKeyword(kind: string): kind is SpecKeyword {
  return kind === 'type' || kind === 'var' || kind === 'const';
}

/** Each method starts on the scanner's current token, and leaves it on the first that it did not use. */
class Skim {
  private readonly skipper: Skipper;
  private scanner: Scanner;
  private readonly found: PartialDeclaration[] = [];
  /** The last ungrouped declaration whose keyword stood at the margin, as an index of `found`. */
  private lastAtMargin: number | undefined;
  private lastFunction: number | undefined;
  private damageEnd: number | undefined;
  /** Whether the last declaration had an unclosed bracket. */
  private unclosed: boolean = false;
  /** Whether the last declaration had an `=`. */
  private hasValues: boolean = false;

  constructor(
    private readonly file: SourceFile,
    private readonly text: string,
  ) {
    this.scanner = new Scanner(text, 0);
    this.scanner.next();
    this.skipper = new Skipper(text, indentationAt(text, this.scanner.start));
  }

  read(): Skimmed {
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
      const index = !grouped && this.found.length > count ? count : undefined;
      if (this.skipper.isAtMargin(start)) this.lastAtMargin = index;
      if (kind === 'func') this.lastFunction = index ?? this.lastFunction;
    }
    return { declarations: this.found, recoveredText: undefined, damageEnd: this.damageEnd };
  }

  private draft(kind: Declaration['kind']): PartialDeclaration {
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

  /** Gives up on all before `offset`. */
  private recoverAt(offset: number): void {
    this.damageEnd ??= offset;
    this.restartAt(offset);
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

  private readSpec(keyword: SpecKeyword, limit: number): PartialDeclaration | undefined {
    const { scanner } = this;
    if (scanner.kind !== NAME) return undefined;
    const draft = this.draft(keyword);
    const names: string[] = [];
    do {
      names.push(detached(scanner.name));
      draft.end = scanner.end;
    } while (scanner.next() === ',' && keyword !== 'type' && scanner.next() === NAME);
    // A copy has its capacity trimmed.
    draft.names = names.slice();
    this.found.push(draft);
    this.readToEnd(draft, limit);
    if (keyword === 'type' && this.hasValues) draft.kind = 'alias';
    return draft;
  }

  private readToEnd(draft: PartialDeclaration, limit: number): void {
    const { scanner, text } = this;
    const isFunction = draft.kind === 'func' || draft.kind === 'method';
    this.hasValues = false;
    this.unclosed = false;
    for (let previous = END, kind = scanner.kind; ; previous = kind, kind = scanner.next()) {
      if (kind === ';' || kind === END || kind === ')' || isSpecKeyword(kind)) return;
      const { start } = scanner;
      if (kind === 'func' && this.startsNextFunction(start)) return;
      if (kind === ILLEGAL || draft.bodyStart !== undefined) this.damageEnd ??= scanner.end;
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
          if (isFunction) draft.bodyStart ??= this.skipper.braceEndingLine(start);
          this.recoverAt(next);
          return;
        }
        scanner.resume(end, ')');
      }
      draft.end = scanner.end;
    }
  }

  private startsNextFunction(keyword: number): boolean {
    return this.skipper.isAtMargin(keyword) && startsFunctionDeclaration(this.text, keyword);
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
    if (this.skipper.isAtMargin(closer)) return false;
    const following = new Scanner(this.text, closer + 1);
    return following.next() === ')' || (following.kind === NAME && !this.skipper.isAtMargin(following.start));
  }

  private readDamagedGroup(specs: Spec[], keyword: SpecKeyword, open: number): void {
    const next = this.skipper.nextDeclaration(open);
    const { starts, end } = specsByIndentation(this.text, this.skipper, open, next);
    starts.forEach((start, index) => {
      const limit = starts[index + 1] ?? end;
      this.restartAt(start, limit);
      const draft = this.collectSpec(specs, keyword, limit);
      if (draft) draft.damaged = true;
      if (this.scanner.kind === ';') this.scanner.next();
      if (draft && this.scanner.kind !== END) draft.end = this.endBefore(limit);
    });
    this.recoverAt(next);
  }

  private collectSpec(specs: Spec[], keyword: SpecKeyword, limit: number): PartialDeclaration | undefined {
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
    const index = this.hasUnindentedBody(this.lastFunction) ? this.lastFunction : this.lastAtMargin;
    const cutShort = index === undefined ? undefined : this.found[index];
    const looksInner = kind === '}' || kind === ')' || !this.skipper.isAtMargin(start);
    const isRest =
      (looksInner || this.hasUnindentedBody(index)) && this.skipper.hasCloserAtMargin(start, next);
    if (index !== undefined && cutShort && isRest) {
      this.found.length = index + 1;
      cutShort.end = this.endBefore(next);
      cutShort.damaged = true;
    }
    this.recoverAt(next);
  }

  /** In such a function, a statement or a local declaration looks like one at the top level. */
  private hasUnindentedBody(index: number | undefined): boolean {
    const bodyStart = index === undefined ? undefined : this.found[index]?.bodyStart;
    if (bodyStart === undefined) return false;
    const first = new Scanner(this.text, bodyStart + 1);
    return first.next() !== '}' && this.skipper.isAtMargin(first.start);
  }
}
