import { pathToFileURL } from 'node:url';
import type { InitializeParams, InitializeResult } from 'vscode-languageserver';
import { version } from '../../../package.json';
import { lazy } from '../base/collections';
import { readWasmFiles } from '../base/wasm-files';
import { loadParser } from '../syntax/parser/parser';
import { serveNavigation } from './handlers/navigation';
import { serveSynchronization } from './handlers/synchronization';
import { capabilitiesFor } from './protocol/capabilities';
import { readClientFeatures } from './protocol/client-features';
import { isRecord } from './protocol/settings';
import { connectToStandardStreams } from './protocol/transport';
import { noteMessage } from './session/background-pacer';
import type { WorkspaceEvent } from './session/session';
import { Session } from './session/session';
import { favourMemory } from './v8-flags';

/** The messages that are answered before the later features are loaded. Any other loads them at once. */
const EARLY_MESSAGE =
  /^(initialized?|exit|\$\/.*|textDocument\/(didOpen|hover|definition|declaration)|workspace\/didChangeConfiguration)$/;
/** Without such a message they load after this long, by when a first hover has been answered. */
const LATER_MILLISECONDS = 100;

/** Starts the language server on standard input and output. It runs until `exit` or the end of its input. */
export async function serve(): Promise<void> {
  let loadLaterFeatures: (() => Promise<void>) | undefined;
  const connection = connectToStandardStreams((method) =>
    EARLY_MESSAGE.test(method) ? undefined : loadLaterFeatures?.(),
  );
  favourMemory();
  // Messages wait in the pipe meanwhile, so every handler finds the parser ready.
  await loadParser(readWasmFiles());
  connection.onInitialize(async (params) => {
    const session = new Session(connection, readClientFeatures(params));
    const load = laterFeaturesOf(session);
    loadLaterFeatures = async (): Promise<void> => {
      await load();
      loadLaterFeatures = undefined;
    };
    const result = await initialize(session, params);
    setTimeout(load, LATER_MILLISECONDS).unref();
    return result;
  });
  connection.listen();
}

async function initialize(session: Session, params: InitializeParams): Promise<InitializeResult> {
  const options: unknown = params.initializationOptions;
  const { settings, trusted }: Readonly<Record<string, unknown>> = isRecord(options) ? options : {};
  session.configure(settings);
  session.changeFolders(foldersOf(params), []);
  process.on('uncaughtException', (error) => session.logFault(error));
  session.connection.onShutdown(() => {
    session.isShutDown = true;
  });
  process.stdin.on('data', noteMessage);
  serveSynchronization(session);
  serveNavigation(session);
  await session.workspace.askGo({ trusted: trusted !== false });
  return { capabilities: capabilitiesFor(session.client), serverInfo: { name: 'embedsight', version } };
}

/** Gives the function that loads them, once. They then learn of the changes that they have missed. */
function laterFeaturesOf(session: Session): () => Promise<void> {
  let missed: WorkspaceEvent[] | undefined = [];
  session.onChange((change) => missed?.push(change));
  return lazy(async () => {
    (await import('./later-features')).serveLaterFeatures(session);
    const changes = missed ?? [];
    missed = undefined;
    for (const change of changes) session.changed(change);
  });
}

function foldersOf({ workspaceFolders, rootUri, rootPath }: InitializeParams): string[] {
  if (workspaceFolders?.length) return workspaceFolders.map(({ uri }) => uri);
  return rootUri ? [rootUri] : rootPath ? [pathToFileURL(rootPath).href] : [];
}
