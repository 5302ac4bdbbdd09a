// gopls lists the compiler's errors in Problems. Beside it, ours are hints, which add only their explanation and fixes.

import { Disposable, extensions, workspace } from 'vscode';
import { type LanguageClient, State } from 'vscode-languageclient/node';
import type { GoplsState } from '../../../shared/messages';
import { GOPLS_NOTIFICATION } from '../../../shared/messages';

const GO_EXTENSION = 'golang.go';
const USE_GOPLS = 'go.useLanguageServer';

/** Keeps the server told whether gopls runs. */
export function watchGopls(client: LanguageClient): Disposable {
  const send = (): void => {
    if (!client.isRunning()) return;
    const isActive =
      extensions.getExtension(GO_EXTENSION)?.isActive === true &&
      workspace.getConfiguration().get(USE_GOPLS) !== false;
    client.sendNotification(GOPLS_NOTIFICATION, { isActive } satisfies GoplsState).catch(() => {});
  };
  const update = (): void => {
    send();
    // No event tells of another extension's start. It starts on the same files as we do, so this only waits for it.
    extensions.getExtension(GO_EXTENSION)?.activate().then(send, send);
  };
  return Disposable.from(
    client.onDidChangeState(({ newState }) => newState === State.Running && update()),
    extensions.onDidChange(update),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration(USE_GOPLS) && send()),
  );
}
