import { commands, type ExtensionContext, window, workspace } from 'vscode';
import { PEEK_LOCATIONS_COMMAND } from '../../shared/lenses';
import type { DocumentPosition } from '../../shared/messages';
import { FORWARD_METHODS_COMMAND } from '../../shared/messages';
import { UNEMBED_COMMAND } from '../../shared/unembed';
import { COMMANDS } from './commands';
import { watchGopls } from './findings/beside-gopls';
import { explainRule } from './findings/explain-rule';
import { showHintsInHover } from './findings/hint-hover';
import { showSilentChanges } from './findings/silent-changes';
import { forwardMethods } from './forward-methods';
import { goToOwner } from './go-to-owner';
import { peekLocations } from './peek-locations';
import { openSample } from './sample';
import { Server } from './server';
import { affectsSettings } from './settings';
import { showStatus } from './status';
import { unembed } from './unembed';
import { registerView } from './view/view-commands';

let server: Server | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const log = window.createOutputChannel('Embedsight', { log: true });
  const started = new Server(context.asAbsolutePath('dist/embedsight.js'), log);
  server = started;

  context.subscriptions.push(
    log,
    showStatus(started.client),
    registerView(started.client),
    watchGopls(started.client),
    showHintsInHover(),
    commands.registerCommand(COMMANDS.explainRule, () => explainRule(context)),
    commands.registerCommand(UNEMBED_COMMAND, (params) => unembed(started.client, params)),
    commands.registerCommand(PEEK_LOCATIONS_COMMAND, (params) => peekLocations(started.client, params)),
    commands.registerCommand(COMMANDS.goToOwner, () => goToOwner(started.client)),
    commands.registerCommand(FORWARD_METHODS_COMMAND, (place: DocumentPosition) =>
      forwardMethods(started.client, place),
    ),
    commands.registerCommand(COMMANDS.showSilentChanges, (revision?: unknown) =>
      showSilentChanges(started.client, revision),
    ),
    commands.registerCommand(COMMANDS.openSample, () => openSample(context, 'main.go')),
    commands.registerCommand(COMMANDS.openBug, () => openSample(context, 'login/login.go')),
    commands.registerCommand(COMMANDS.restart, () => started.restart()),
    commands.registerCommand(COMMANDS.showLog, () => log.show()),
    workspace.onDidGrantWorkspaceTrust(() => started.restart()),
    workspace.onDidChangeConfiguration((change) => affectsSettings(change) && started.sendSettings()),
  );
  await started.restart();
}

export function deactivate(): Promise<void> | undefined {
  return server?.stop();
}
