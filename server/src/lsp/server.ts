import { pathToFileURL } from 'node:url';
import type { Connection, InitializeParams, InitializeResult } from 'vscode-languageserver';
import { version } from '../../../package.json';
import { readWasmFiles } from '../base/wasm-files';
import { loadParser } from '../syntax/parser/parser';
import { serveCodeActions } from './handlers/code-actions';
import { serveDiagnostics } from './handlers/diagnostics';
import { serveForwardPicker } from './handlers/forward-picker';
import { serveNavigation } from './handlers/navigation';
import { serveReferences } from './handlers/references';
import { serveSynchronization } from './handlers/synchronization';
import { serveTypeView } from './handlers/type-view';
import { readClientFeatures } from './protocol/client-features';
import { isRecord } from './protocol/settings';
import { connectToStandardStreams } from './protocol/transport';
import { noteMessage } from './session/background-pacer';
import { Session } from './session/session';
import { StatusReporter } from './session/status';
import { favourMemory } from './v8-flags';

/** Starts the language server on standard input and output. It runs until `exit` or the end of its input. */
export async function serve(): Promise<void> {
  const connection = connectToStandardStreams();
  favourMemory();
  // Messages wait in the pipe meanwhile, so every handler finds the parser ready.
  await loadParser(readWasmFiles());
  connection.onInitialize((params) => initialize(connection, params));
  connection.listen();
}

async function initialize(connection: Connection, params: InitializeParams): Promise<InitializeResult> {
  const session = new Session(connection, readClientFeatures(params));
  const options: unknown = params.initializationOptions;
  const { settings, trusted }: Readonly<Record<string, unknown>> = isRecord(options) ? options : {};
  session.configure(settings);
  session.changeFolders(foldersOf(params), []);
  process.on('uncaughtException', (error) => session.logFault(error));
  connection.onShutdown(() => {
    session.isShutDown = true;
  });
  process.stdin.on('data', noteMessage);
  serveForwardPicker(session);
  const capabilities = {
    ...serveSynchronization(session),
    ...serveNavigation(session),
    ...serveReferences(session),
    ...serveCodeActions(session),
    ...serveDiagnostics(session),
    ...serveTypeView(session, new StatusReporter(session)),
  };
  await session.workspace.askGo({ trusted: trusted !== false });
  return { capabilities, serverInfo: { name: 'embedsight', version } };
}

function foldersOf({ workspaceFolders, rootUri, rootPath }: InitializeParams): string[] {
  if (workspaceFolders?.length) return workspaceFolders.map(({ uri }) => uri);
  return rootUri ? [rootUri] : rootPath ? [pathToFileURL(rootPath).href] : [];
}
