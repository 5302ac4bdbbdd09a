// A quick scan for the names that a file may embed, or define a type by. It finds too many rather than
// too few: the checker confirms each one when it is asked about.

import type { Pacer } from '../../base/cancellation';
import { append } from '../../base/collections';
import {
  commentEnd,
  END,
  endOfLine,
  NAME,
  NUMBER,
  quotedEnd,
  Scanner,
  STRING,
} from '../../syntax/lexer/scanner';
import type { SourceFile } from '../../syntax/source-file';

export interface Mention {
  /** A slice, which keeps the whole text alive. */
  readonly name: string;
  readonly offset: number;
  readonly isQualified: boolean;
}

/** What the scan waits for: a spec's name, the rest of its header, a type's name, or the line's end. */
type Expecting = 'spec' | 'header' | 'type' | 'nothing';

/** The inside of a pair of brackets. */
interface BracketFrame {
  readonly atLineStart: Expecting;
  expecting: Expecting;
}

const LANDMARK = /\/[/*]|["'`]|\b(?:struct|interface|type)\b/g;
const ENDS_TYPE_NAME: ReadonlySet<string> = new Set([';', '}', ')', '[', STRING, END]);

/** Steps between two pauses, which take some tens of microseconds. */
const STRIDE = 200;

/** Fills `found`, and yields now and then so that a large file can be scanned in slices. */
export function* scanMentions(text: string, found: Mention[]): Generator<void> {
  const scanner = new Scanner(text, 0);
  const reader = new TypeReader(scanner, found);
  for (let steps = 1; ; steps++) {
    if (steps % STRIDE === 0) yield;
    if (reader.isIdle) {
      LANDMARK.lastIndex = scanner.end;
      const landmark = LANDMARK.exec(text);
      if (!landmark) return;
      const isKeyword = landmark[0].length > 2;
      scanner.resume(isKeyword ? landmark.index : endOfLiteral(text, landmark.index), ';');
      if (!isKeyword) continue;
    }
    reader.read(scanner.next());
    if (scanner.kind === END) return;
  }
}

function endOfLiteral(text: string, at: number): number {
  return text[at] === '/' ? commentEnd(text, at) : (quotedEnd(text, at) ?? endOfLine(text, at));
}

/** Follows type declarations and the bodies of structs and interfaces, a token at a time. */
class TypeReader {
  private frame: BracketFrame = { atLineStart: 'nothing', expecting: 'nothing' };
  private readonly outer: BracketFrame[] = [];
  private previous = '';
  /** A name where a type may start, until the next token tells whether it is a field's. */
  private pending: Mention | undefined;
  private wasIndexed = false;

  constructor(
    private readonly scanner: Scanner,
    private readonly found: Mention[],
  ) {}

  get isIdle(): boolean {
    return this.outer.length === 0 && this.frame.expecting === 'nothing' && !this.pending && !this.isAtBody;
  }

  private get isAtBody(): boolean {
    return this.previous === 'struct' || this.previous === 'interface';
  }

  read(kind: string): void {
    // `Items []T` and `Digest [32]byte` are no instantiations.
    if (this.wasIndexed && (kind === ']' || kind === NUMBER)) this.found.pop();
    this.wasIndexed = false;
    if (!this.continuesName(kind)) this.advance(kind);
    this.previous = kind;
  }

  private continuesName(kind: string): boolean {
    const { pending } = this;
    if (!pending) return false;
    if (kind === '.') return true;
    if (kind === NAME && this.previous === '.') {
      this.pending = this.mention(true);
      return true;
    }
    if (ENDS_TYPE_NAME.has(kind)) this.found.push(pending);
    this.wasIndexed = kind === '[';
    this.pending = undefined;
    return false;
  }

  private advance(kind: string): void {
    const { frame } = this;
    const { expecting } = frame;
    frame.expecting = 'nothing';
    switch (kind) {
      case 'type':
        frame.expecting = 'spec';
        break;
      case ';':
        frame.expecting = frame.atLineStart;
        break;
      case NAME:
        if (expecting === 'spec') frame.expecting = 'header';
        else if (expecting !== 'nothing') this.pending = this.mention(false);
        break;
      case '=':
      case '*':
        if (expecting === 'header' || expecting === 'type') frame.expecting = 'type';
        break;
      case '[':
        if (expecting === 'header') frame.expecting = 'header';
        this.open('nothing');
        break;
      case '(':
        this.open(expecting === 'header' ? 'type' : expecting);
        break;
      case '{':
        this.open(this.isAtBody ? 'type' : 'nothing');
        break;
      case ')':
      case ']':
      case '}':
        this.frame = this.outer.pop() ?? frame;
        break;
    }
  }

  private open(atLineStart: Expecting): void {
    this.outer.push(this.frame);
    this.frame = { atLineStart, expecting: atLineStart };
  }

  private mention(isQualified: boolean): Mention {
    return { name: this.scanner.name, offset: this.scanner.start, isQualified };
  }
}

const mentionsByFile: WeakMap<SourceFile, Map<string, Mention[]>> = new WeakMap();

/** A file's mentions by name. Each revision of a file is scanned once. */
export async function mentionsIn(file: SourceFile, pacer: Pacer): Promise<Map<string, Mention[]>> {
  const known = mentionsByFile.get(file);
  if (known) return known;
  const mentions: Mention[] = [];
  for (const _ of scanMentions(file.text, mentions)) await pacer.yield();
  const byName = new Map<string, Mention[]>();
  for (const mention of mentions) append(byName, mention.name, mention);
  mentionsByFile.set(file, byName);
  return byName;
}
