// Keeps the session in step with the client's documents, folders, files and settings.

import type { WorkspaceFolder } from 'vscode-languageserver';
import { SETTINGS_SECTION } from '../../../../shared/settings';
import { DidChangeWatchedFilesNotification } from '../protocol/library';
import { isRecord } from '../protocol/settings';
import { pathOf } from '../session/documents';
import type { Session } from '../session/session';

const WATCHED = '**/{*.go,go.mod,go.sum,go.work,modules.txt,.embedsight.json}';

export function serveSynchronization(session: Session): void {
  const { connection, documents, client } = session;
  const surroundingsChanged = (): void => session.changed({ kind: 'surroundings' });
  const configure = (settings: unknown): void => {
    session.configure(settings);
    surroundingsChanged();
    // The new settings may name another go command.
    session.workspace.askGo().then((hasRun) => hasRun && surroundingsChanged(), logFault);
  };
  const initial = session.settings;
  /** An empty answer means that the user has set nothing, or nothing any more. */
  const pullConfiguration = async (ifEmpty: () => void): Promise<void> => {
    const settings: unknown = await connection.workspace.getConfiguration(SETTINGS_SECTION);
    if (isRecord(settings) && Object.keys(settings).length > 0) configure(settings);
    else ifEmpty();
  };
  const logFault = (error: unknown): void => session.logFault(error);
  // Our extension pushes its settings, since it fills them in from the Go extension's.
  const pullsConfiguration = client.answersConfiguration && !client.extension;

  connection.onDidOpenTextDocument(({ textDocument }) => {
    documents.didOpen(textDocument);
    session.changed({ kind: 'open', uri: textDocument.uri });
  });
  connection.onDidChangeTextDocument(({ textDocument: { uri, version }, contentChanges }) => {
    documents.didChange(uri, version, contentChanges);
    session.changed({ kind: 'edit', uri });
  });
  connection.onDidCloseTextDocument(({ textDocument: { uri } }) => {
    documents.didClose(uri);
    session.changed({ kind: 'close', uri });
  });
  const filesChanged = (files: unknown): void => {
    const uris = (Array.isArray(files) ? files : []).map((file: unknown) => isRecord(file) && file.uri);
    session.changed({
      kind: 'surroundings',
      paths: uris.filter((uri) => typeof uri === 'string').map(pathOf),
    });
  };
  connection.onDidSaveTextDocument((params) => filesChanged([params?.textDocument]));
  connection.onDidChangeWatchedFiles((params) => filesChanged(params?.changes));
  connection.onDidChangeConfiguration(({ settings }) => {
    if (isRecord(settings) && SETTINGS_SECTION in settings) configure(settings[SETTINGS_SECTION]);
    else if (pullsConfiguration) pullConfiguration(() => configure(initial)).catch(logFault);
  });
  connection.onNotification('workspace/didChangeWorkspaceFolders', ({ event }: FolderChange) => {
    session.changeFolders(event.added.map(uriOf), event.removed.map(uriOf));
    surroundingsChanged();
  });
  connection.onInitialized(() => {
    // The first answer has nothing to reset, and may arrive after settings that were pushed.
    if (pullsConfiguration) pullConfiguration(() => {}).catch(logFault);
    if (!client.watchesFiles) return;
    connection.client
      .register(DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern: WATCHED }] })
      .catch(logFault);
  });
}

interface FolderChange {
  readonly event: Readonly<Record<'added' | 'removed', readonly WorkspaceFolder[]>>;
}

function uriOf({ uri }: WorkspaceFolder): string {
  return uri;
}
