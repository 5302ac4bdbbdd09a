import { type QuickPickItem, QuickPickItemKind, window } from 'vscode';
import type { EncoderChoice } from '../../../shared/messages';

/** Gives the import path of the library that the user picks. The choices may take a search of the workspace. */
export async function pickEncoder(
  choices: Promise<readonly EncoderChoice[] | null>,
): Promise<string | undefined> {
  const items = choices.then((known) => [
    ...group(
      'used with this type, or named by its tags',
      known?.filter(({ isSuggested }) => isSuggested),
    ),
    ...group(
      'other libraries',
      known?.filter(({ isSuggested }) => !isSuggested),
    ),
  ]);
  const picked = await window.showQuickPick(items, {
    placeHolder: 'The library whose keys to show',
    matchOnDescription: true,
  });
  return picked?.label;
}

function group(title: string, choices: readonly EncoderChoice[] = []): QuickPickItem[] {
  if (choices.length === 0) return [];
  return [
    { label: title, kind: QuickPickItemKind.Separator },
    ...choices.map(({ importPath, format }) => ({ label: importPath, description: format })),
  ];
}
