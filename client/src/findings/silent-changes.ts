// Show Silent Changes. The server compares and publishes, so this only picks the revision and tells the outcome.

import { commands, ProgressLocation, type QuickPickItem, window, workspace } from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import {
  REVISIONS_REQUEST,
  SILENT_CHANGES_REQUEST,
  type SilentChangesParams,
  type SilentChangesSummary,
} from '../../../shared/silent-changes';
import { withoutLinks } from '../plain-text';
import { isRunningOrTell } from '../server';

const HEAD: QuickPickItem = { label: 'HEAD', description: 'the last commit' };

/** A key binding or another extension may give the revision. */
export async function showSilentChanges(client: LanguageClient, given?: unknown): Promise<void> {
  if (!workspace.isTrusted) {
    void window
      .showWarningMessage('Embedsight does not run git in an untrusted workspace.', 'Manage Workspace Trust')
      .then((choice) => choice && commands.executeCommand('workbench.trust.manage'));
    return;
  }
  if (!isRunningOrTell(client)) return;
  const revision = typeof given === 'string' ? given : await pickRevision(client);
  if (revision === undefined) return;
  const summary = await window.withProgress(
    {
      location: ProgressLocation.Notification,
      title: withoutLinks(`Comparing with ${revision}`),
      cancellable: true,
    },
    (_, token) =>
      client
        .sendRequest<SilentChangesSummary>(
          SILENT_CHANGES_REQUEST,
          { revision } satisfies SilentChangesParams,
          token,
        )
        .catch((error: unknown) => {
          if (!token.isCancellationRequested) throw error;
        }),
  );
  if (!summary) return;
  const { findings, problems } = summary;
  for (const problem of problems) client.outputChannel.appendLine(problem);
  const more = problems.length > 1 ? ` The log has ${problems.length - 1} more.` : '';
  if (problems[0])
    void window.showWarningMessage(withoutLinks(`Not everything was compared: ${problems[0]}.${more}`));
  if (findings > 0) await commands.executeCommand('workbench.panel.markers.view.focus');
  else if (problems.length === 0)
    void window.showInformationMessage(withoutLinks(`No silent changes since ${revision}.`));
}

/** Offers the branches and tags, and takes any other name that is typed. */
function pickRevision(client: LanguageClient): Promise<string | undefined> {
  const picker = window.createQuickPick();
  let known = [HEAD];
  const update = (): void => {
    const typed = picker.value.trim();
    const isOffered = typed === '' || known.some(({ label }) => label === typed);
    picker.items = isOffered ? known : [...known, { label: typed, description: 'as typed' }];
  };
  picker.placeholder = 'The revision to compare with: a branch, a tag, a commit or HEAD~1';
  picker.onDidChangeValue(update);
  update();
  picker.show();
  client.sendRequest<string[]>(REVISIONS_REQUEST).then(
    (names) => {
      known = [HEAD, ...names.map((label) => ({ label }))];
      update();
    },
    (error: unknown) => client.outputChannel.appendLine(String(error)),
  );
  return new Promise<string | undefined>((resolve) => {
    picker.onDidAccept(() => resolve(picker.selectedItems[0]?.label));
    picker.onDidHide(() => resolve(undefined));
  }).finally(() => picker.dispose());
}
