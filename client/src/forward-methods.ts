// "Forward methods…": the user picks the methods, and the server writes them in one edit.

import { type QuickPickItem, QuickPickItemKind, window, workspace } from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import type {
  DocumentPosition,
  ForwardableMethod,
  ForwardChoice,
  ForwardParams,
} from '../../shared/messages';
import { FORWARD_REQUEST, FORWARDABLE_REQUEST } from '../../shared/messages';
import { withoutLinks } from './plain-text';
import { isRunningOrTell } from './server';

type MethodItem = QuickPickItem & { readonly selector?: string };

export async function forwardMethods(client: LanguageClient, place: DocumentPosition): Promise<void> {
  if (!isRunningOrTell(client)) return;
  const document = await workspace.openTextDocument(client.protocol2CodeConverter.asUri(place.uri));
  const { version } = document;
  const selectors = await pickMethods(
    (await client.sendRequest<ForwardableMethod[] | null>(FORWARDABLE_REQUEST, place)) ?? [],
  );
  if (selectors.length === 0) return;
  const params: ForwardParams = { ...place, selectors };
  const edit = await pickEdit(
    (await client.sendRequest<ForwardChoice[] | null>(FORWARD_REQUEST, params)) ?? [],
  );
  if (!edit) return;
  const converted = await client.protocol2CodeConverter.asWorkspaceEdit(edit);
  if (document.version !== version || !(await workspace.applyEdit(converted, { isRefactoring: true })))
    void window.showWarningMessage('No method was forwarded, because the file changed meanwhile.');
}

async function pickMethods(methods: readonly ForwardableMethod[]): Promise<string[]> {
  if (methods.length === 0) {
    void window.showInformationMessage('No promoted method is left to forward here.');
    return [];
  }
  const items = methods.flatMap(({ selector, name, path, signature, note }, at): MethodItem[] => [
    ...(path === methods[at - 1]?.path ? [] : [{ label: path, kind: QuickPickItemKind.Separator }]),
    { selector, label: name, description: signature, detail: note },
  ]);
  const picked = await window.showQuickPick(items, {
    title: 'Forward methods',
    placeHolder: 'Choose the promoted methods to write out',
    canPickMany: true,
  });
  return picked?.flatMap(({ selector }) => selector ?? []) ?? [];
}

/** The user is asked again only where there is a second way, or a warning to read. */
async function pickEdit(choices: readonly ForwardChoice[]): Promise<object | undefined> {
  const offered = choices.flatMap((choice) =>
    'edit' in choice ? [{ label: choice.title, edit: choice.edit }] : [],
  );
  const [first, second] = offered;
  if (!first) {
    const reason =
      choices.find((choice) => 'reason' in choice)?.reason ?? 'the struct is too large to examine';
    void window.showErrorMessage(withoutLinks(`No method was forwarded: ${reason}.`));
    return undefined;
  }
  if (!second && !first.label.endsWith(')')) return first.edit;
  return (await window.showQuickPick(offered, { title: 'Forward methods', placeHolder: 'Confirm the edit' }))
    ?.edit;
}
