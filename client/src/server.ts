import { commands, type LogOutputChannel, window, workspace } from 'vscode';
import { DidChangeConfigurationNotification, LanguageClient } from 'vscode-languageclient/node';
import {
  type ChangedConfiguration,
  type InitializationOptions,
  REVEAL_TYPE_COMMAND,
} from '../../shared/messages';
import { SETTINGS_SECTION } from '../../shared/settings';
import { COMMANDS } from './commands';
import { readSettings } from './settings';

export const GO_DOCUMENTS = [
  { language: 'go', scheme: 'file' },
  { language: 'go', scheme: 'untitled' },
];

/** After this many crashes within three minutes, the language client gives up and tells the user. */
const MOST_RESTARTS = 3;

/** For a command that needs the server. Where that is down, the user is told, and offered a restart. */
export function isRunningOrTell(client: LanguageClient): boolean {
  if (client.isRunning()) return true;
  void window
    .showWarningMessage('Embedsight is not running.', 'Restart')
    .then((choice) => choice && commands.executeCommand(COMMANDS.restart));
  return false;
}

/** The language server's process, and the connection to it. */
export class Server {
  readonly client: LanguageClient;
  private lastChange: Promise<void> = Promise.resolve();

  constructor(bundle: string, log: LogOutputChannel) {
    // VS Code's own executable serves as Node, so that the user needs none.
    // Node reads extra certificates before anything else, which takes as long as a first hover, and the server needs none.
    const options = { env: { ...process.env, ELECTRON_RUN_AS_NODE: '1', NODE_EXTRA_CA_CERTS: undefined } };
    this.client = new LanguageClient(
      SETTINGS_SECTION,
      'Embedsight',
      { command: process.execPath, args: [bundle, 'lsp', '--stdio'], options },
      {
        documentSelector: GO_DOCUMENTS,
        outputChannel: log,
        markdown: { isTrusted: { enabledCommands: [REVEAL_TYPE_COMMAND] } },
        connectionOptions: { maxRestartCount: MOST_RESTARTS },
        initializationOptions: (): InitializationOptions => ({
          settings: readSettings(),
          trusted: workspace.isTrusted,
          extension: true,
        }),
      },
    );
  }

  /** Starts a server, in place of the one that may be running. */
  restart(): Promise<void> {
    return this.inTurn(async () => {
      // A server that hangs fails to stop in time, and is then ended by force.
      if (this.client.isRunning()) await this.client.stop().catch((error) => this.log(error));
      await this.client.start();
    });
  }

  stop(): Promise<void> {
    return this.inTurn(async () => {
      if (this.client.isRunning()) await this.client.stop();
    });
  }

  sendSettings(): Promise<void> {
    return this.inTurn(async () => {
      if (!this.client.isRunning()) return;
      const settings: ChangedConfiguration = { [SETTINGS_SECTION]: readSettings() };
      await this.client.sendNotification(DidChangeConfigurationNotification.type, { settings });
    });
  }

  /** The language client refuses to stop while it starts, and to start while it stops. */
  private inTurn(change: () => Promise<void>): Promise<void> {
    this.lastChange = this.lastChange.then(change).catch((error) => this.log(error));
    return this.lastChange;
  }

  private log(error: unknown): void {
    this.client.outputChannel.error(String(error));
  }
}
