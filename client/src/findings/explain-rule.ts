import { commands, type ExtensionContext, Uri, window, workspace } from 'vscode';
import { RULE_PAGES_FOLDER } from '../../../shared/messages';

const PAGE_SUFFIX = '.md';

/** Lets the user pick a rule, and shows its explanation beside the code. */
export async function explainRule({ extensionUri }: ExtensionContext): Promise<void> {
  const folder = Uri.joinPath(extensionUri, 'dist', RULE_PAGES_FOLDER);
  const codes = (await workspace.fs.readDirectory(folder)).map(([name]) =>
    name.slice(0, -PAGE_SUFFIX.length),
  );
  const code = await window.showQuickPick(codes, { placeHolder: 'The rule to explain' });
  if (code)
    await commands.executeCommand('markdown.showPreviewToSide', Uri.joinPath(folder, code + PAGE_SUFFIX));
}
