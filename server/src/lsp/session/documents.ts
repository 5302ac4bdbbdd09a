// The open documents, and the one mapping between the protocol's URIs and positions and our paths and offsets.

import { readFileSync } from 'node:fs';
import type {
  Location,
  Position,
  Range,
  TextDocumentContentChangeEvent,
  TextDocumentItem,
} from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { URI } from 'vscode-uri';
import type { Span } from '../../base/span';
import type { Place } from '../../syntax/place';
import type { SourceFile } from '../../syntax/source-file';
import type { Workspace } from '../../workspace/workspace';

const BYTE_ORDER_MARK = '\ufeff';

/** A document that is no file, such as an untitled one, goes by its URI. */
export function pathOf(uri: string): string {
  const parsed = URI.parse(uri);
  return parsed.scheme === 'file' ? parsed.fsPath : uri;
}

export class Documents {
  /** By path. Each keeps the URI as the client spelled it. */
  private readonly open: Map<string, TextDocument> = new Map();

  constructor(private readonly workspace: Workspace) {}

  get uris(): string[] {
    return [...this.open.values()].map(({ uri }) => uri);
  }

  isOpen(path: string): boolean {
    return this.open.has(path);
  }

  /** Whether an open document has the text of its file. */
  isSaved(path: string): boolean {
    try {
      return this.open.get(path)?.getText() === readFileSync(path, 'utf8');
    } catch {
      return false;
    }
  }

  versionOf(uri: string): number | undefined {
    return this.open.get(pathOf(uri))?.version;
  }

  didOpen({ uri, languageId, version, text }: TextDocumentItem): void {
    this.open.set(pathOf(uri), TextDocument.create(uri, languageId, version, text));
    this.workspace.setBuffer(pathOf(uri), text);
  }

  didChange(uri: string, version: number, changes: TextDocumentContentChangeEvent[]): void {
    const document = this.open.get(pathOf(uri));
    if (document)
      this.workspace.setBuffer(pathOf(uri), TextDocument.update(document, changes, version).getText());
  }

  didClose(uri: string): void {
    this.open.delete(pathOf(uri));
    this.workspace.closeBuffer(pathOf(uri));
  }

  uriOf(path: string): string {
    // The module cache's `@` is spelled as gopls does, for the clients that merge two answers by their text.
    return this.open.get(path)?.uri ?? URI.file(path).toString().replaceAll('%40', '@');
  }

  offsetAt(file: SourceFile, { line, character }: Position): number {
    return file.editorLines.offsetAt({ line, column: character + this.hiddenUnits(file, line) });
  }

  spanAt(file: SourceFile, { start, end }: Range): Span {
    return { start: this.offsetAt(file, start), end: this.offsetAt(file, end) };
  }

  positionAt(file: SourceFile, offset: number): Position {
    const { line, column } = file.editorLines.positionAt(offset);
    return { line, character: Math.max(0, column - this.hiddenUnits(file, line)) };
  }

  rangeOf(file: SourceFile, { start, end }: Span): Range {
    return { start: this.positionAt(file, start), end: this.positionAt(file, end) };
  }

  locationOf(place: Place): Location {
    return { uri: this.uriOf(place.file.path), range: this.rangeOf(place.file, place) };
  }

  /** An editor drops a file's byte-order mark when it opens it. */
  private hiddenUnits(file: SourceFile, line: number): number {
    return line === 0 && file.text.startsWith(BYTE_ORDER_MARK) && !this.open.has(file.path) ? 1 : 0;
  }
}
