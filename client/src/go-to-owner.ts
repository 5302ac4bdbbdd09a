import { commands, Location, languages, window } from 'vscode';
import { DeclarationRequest, type LanguageClient } from 'vscode-languageclient/node';
import { GO_DOCUMENTS, isRunningOrTell } from './server';

const NO_OWNER = 'No owner found. Put the cursor on a field, a method or the key of a struct literal.';

/** Asks our server alone, where Go to Declaration would mix in the answers of other extensions. */
export async function goToOwner(client: LanguageClient): Promise<void> {
  const editor = window.activeTextEditor;
  if (!editor || !languages.match(GO_DOCUMENTS, editor.document)) return;
  if (!isRunningOrTell(client)) return;
  const { document } = editor;
  const position = editor.selection.active;
  const answer = await client.sendRequest(
    DeclarationRequest.type,
    client.code2ProtocolConverter.asTextDocumentPositionParams(document, position),
  );
  const declaration = await client.protocol2CodeConverter.asDeclarationResult(answer);
  const owners = [declaration ?? []]
    .flat()
    .map((owner) =>
      'targetUri' in owner
        ? new Location(owner.targetUri, owner.targetSelectionRange ?? owner.targetRange)
        : owner,
    );
  await commands.executeCommand(
    'editor.action.goToLocations',
    document.uri,
    position,
    owners,
    'peek',
    NO_OWNER,
  );
}
