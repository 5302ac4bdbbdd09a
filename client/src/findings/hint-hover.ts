import {
  DiagnosticSeverity,
  type Disposable,
  Hover,
  languages,
  MarkdownString,
  type Position,
  type TextDocument,
} from 'vscode';
import { GO_DOCUMENTS } from '../server';

/** VS Code shows a hint's message only up to this many characters from its start. */
const MARKED_CHARACTERS = 3;

/** Shows the message of one of our hints over the rest of its range too. */
export function showHintsInHover(): Disposable {
  return languages.registerHoverProvider(GO_DOCUMENTS, {
    provideHover({ uri }: TextDocument, position: Position): Hover | undefined {
      const messages = languages
        .getDiagnostics(uri)
        .filter(({ source, severity }) => source === 'embedsight' && severity === DiagnosticSeverity.Hint)
        .filter(
          ({ range }) =>
            range.contains(position) && position.isAfter(range.start.translate(0, MARKED_CHARACTERS)),
        )
        .map(({ message }) => new MarkdownString().appendText(message));
      return messages.length > 0 ? new Hover(messages) : undefined;
    },
  });
}
