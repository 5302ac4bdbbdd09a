import { commands } from 'vscode';
import type { LanguageClient, Location } from 'vscode-languageclient/node';
import type { PeekParams } from '../../shared/lenses';

/** VS Code's own command takes only its own classes, which a lens from the server cannot hold. */
export async function peekLocations(
  { protocol2CodeConverter: converter }: LanguageClient,
  { uri, position, locations }: PeekParams<Location>,
): Promise<void> {
  await commands.executeCommand(
    'editor.action.peekLocations',
    converter.asUri(uri),
    converter.asPosition(position),
    locations.map((location) => converter.asLocation(location)),
    'peek',
  );
}
