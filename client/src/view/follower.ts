// Keeps the view in step with the cursor and with edits. While the view is hidden, nothing is asked.

import { Disposable, type Location, languages, window, workspace } from 'vscode';
import { type LanguageClient, State } from 'vscode-languageclient/node';
import type { TypeAnchor } from '../../../shared/messages';
import { GO_DOCUMENTS } from '../server';
import { affectsSettings, readSettings } from '../settings';
import type { EmbeddingView } from './embedding-view';

const SETTLE_MILLISECONDS = 200;

export function cursorAnchor(client: LanguageClient): TypeAnchor | undefined {
  const editor = window.activeTextEditor;
  if (!editor || !languages.match(GO_DOCUMENTS, editor.document)) return undefined;
  const { textDocument, position } = client.code2ProtocolConverter.asTextDocumentPositionParams(
    editor.document,
    editor.selection.active,
  );
  return { uri: textDocument.uri, position };
}

export class Follower {
  private readonly disposable: Disposable;
  private timer: NodeJS.Timeout | undefined;
  private hasMoved = true;
  private isStale = false;
  private ignored: Location | undefined;

  constructor(
    private readonly client: LanguageClient,
    private readonly view: EmbeddingView,
  ) {
    const moved = (): void => {
      this.hasMoved = true;
      this.schedule();
    };
    const changed = (): void => {
      this.isStale = true;
      this.schedule();
    };
    const watcher = workspace.createFileSystemWatcher('**/{*.go,go.mod,go.work}');
    this.disposable = Disposable.from(
      watcher,
      watcher.onDidChange(changed),
      watcher.onDidCreate(changed),
      watcher.onDidDelete(changed),
      workspace.onDidRenameFiles(changed),
      workspace.onDidDeleteFiles(changed),
      window.onDidChangeTextEditorSelection(moved),
      window.onDidChangeActiveTextEditor(moved),
      view.tree.onDidChangeVisibility(() => this.schedule()),
      workspace.onDidChangeTextDocument((edit) => {
        if (edit.contentChanges.length === 0 || !languages.match(GO_DOCUMENTS, edit.document)) return;
        view.noteEdit(edit);
        changed();
      }),
      workspace.onDidChangeConfiguration((change) => {
        if (!affectsSettings(change)) return;
        changed();
        if (change.affectsConfiguration('embedsight.view')) moved();
      }),
      client.onDidChangeState(({ newState }) => newState === State.Running && changed()),
    );
  }

  /** The user has chosen a type, which wins over where the cursor happens to stand. */
  stay(): void {
    this.hasMoved = false;
  }

  /** A click in the view moves the cursor, and must not take the view away from under the pointer. */
  ignore(location: Location): void {
    this.ignored = location;
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.disposable.dispose();
  }

  private schedule(): void {
    clearTimeout(this.timer);
    if (this.view.tree.visible) this.timer = setTimeout(() => void this.catchUp(), SETTLE_MILLISECONDS);
  }

  private async catchUp(): Promise<void> {
    const { client, view, hasMoved, isStale } = this;
    if (!client.isRunning()) return;
    this.hasMoved = false;
    this.isStale = false;
    const anchor =
      hasMoved && readSettings().view.followCursor && !this.isIgnored ? cursorAnchor(client) : undefined;
    if (anchor) await view.show(anchor);
    if (isStale) await view.reload();
  }

  private get isIgnored(): boolean {
    const editor = window.activeTextEditor;
    const { uri, range } = this.ignored ?? {};
    return (
      editor !== undefined &&
      editor.document.uri.toString() === uri?.toString() &&
      range?.isEqual(editor.selection) === true
    );
  }
}
