// Un-embed: asks for the field's name, and shows the server's edit in the refactor preview.

import { ProgressLocation, Range, type WorkspaceEdit, window, workspace } from 'vscode';
import type { LanguageClient, Location, WorkspaceEdit as ProtocolEdit } from 'vscode-languageclient/node';
import { UNEMBED_REQUEST, type UnembedParams, type UnembedResult } from '../../shared/unembed';
import { withoutLinks } from './plain-text';
import { isRunningOrTell } from './server';

type Answer = UnembedResult<ProtocolEdit, Location>;

/** `params.name` is the suggestion. */
export async function unembed(client: LanguageClient, params: UnembedParams): Promise<void> {
  if (!isRunningOrTell(client)) return;
  const name = await window.showInputBox({
    title: 'Un-embed',
    prompt: 'The name of the field',
    value: params.name,
    validateInput: (text) =>
      /^\s*[\p{L}_][\p{L}\p{Nd}_]*\s*$/u.test(text) ? undefined : 'This is not a name in Go.',
  });
  const answer = name && (await request(client, { ...params, name: name.trim() }));
  if (!answer) return;
  if ('reason' in answer) return tellRefusal(client, answer.reason, answer.location);
  const edit = await client.protocol2CodeConverter.asWorkspaceEdit(answer.edit);
  askForPreview(client, edit, params);
  // The preview has no place for the title, which ends in what users may notice.
  if (answer.title.endsWith(')')) void window.showWarningMessage(withoutLinks(answer.title));
  await workspace.applyEdit(edit, { isRefactoring: true });
}

/** Nothing where the user cancels. */
function request(client: LanguageClient, params: UnembedParams): Thenable<Answer | undefined> {
  const options = { location: ProgressLocation.Notification, title: 'Un-embedding…', cancellable: true };
  return window.withProgress(options, async (_, token) => {
    try {
      return await client.sendRequest<Answer>(UNEMBED_REQUEST, params, token);
    } catch (error) {
      if (token.isCancellationRequested) return undefined;
      return { reason: error instanceof Error ? error.message : String(error) };
    }
  });
}

/**
 * VS Code previews a change only if one of its edits needs confirmation, and leaves that one unticked.
 * So an empty edit asks for it.
 */
function askForPreview(client: LanguageClient, edit: WorkspaceEdit, { uri, position }: UnembedParams): void {
  const start = client.protocol2CodeConverter.asPosition({ line: position.line, character: 0 });
  edit.replace(client.protocol2CodeConverter.asUri(uri), new Range(start, start), '', {
    label: 'Un-embed',
    needsConfirmation: true,
  });
}

async function tellRefusal(
  client: LanguageClient,
  reason: string,
  location: Location | undefined,
): Promise<void> {
  const message = withoutLinks(`Nothing was changed: ${reason}.`);
  const choice = await window.showErrorMessage(message, ...(location ? ['Go to Place'] : []));
  if (!choice || !location) return;
  const { uri, range } = client.protocol2CodeConverter.asLocation(location);
  await window.showTextDocument(uri, { selection: range });
}
