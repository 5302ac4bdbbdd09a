import { commands, type ExtensionContext, Uri, window, workspace } from 'vscode';
import { RULE_PAGES_FOLDER } from '../../../shared/messages';

const PAGE_SUFFIX = '.md';

/** Shows a rule's explanation beside the code. Without a code, as from the palette, the user picks one. */
export async function explainRule({ extensionUri }: ExtensionContext, given?: unknown): Promise<void> {
  const folder = Uri.joinPath(extensionUri, 'dist', RULE_PAGES_FOLDER);
  const codes = (await workspace.fs.readDirectory(folder)).map(([name]) =>
    name.slice(0, -PAGE_SUFFIX.length),
  );
  const code =
    codes.find((each) => each === given) ??
    (await window.showQuickPick(codes, { placeHolder: 'The rule to explain' }));
  if (code)
    await commands.executeCommand('markdown.showPreviewToSide', Uri.joinPath(folder, code + PAGE_SUFFIX));
}
