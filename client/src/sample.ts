import { type ExtensionContext, Uri, ViewColumn, window, workspace } from 'vscode';

/** Opens a file in a fresh copy of the walkthrough's sample, so that the user may edit it. */
export async function openSample(context: ExtensionContext, file: string): Promise<void> {
  const original = Uri.joinPath(context.extensionUri, 'client/walkthrough/sample');
  // The storage has a scheme of its own, and the server answers for plain files only.
  const copy = Uri.joinPath(Uri.file(context.globalStorageUri.fsPath), 'sample');
  await workspace.fs.copy(original, copy, { overwrite: true });
  await window.showTextDocument(Uri.joinPath(copy, file), { viewColumn: ViewColumn.Beside });
}
