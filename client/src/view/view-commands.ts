import { commands, Disposable, env, window, workspace } from 'vscode';
import type { LanguageClient, Location } from 'vscode-languageclient/node';
import type { RevealParams } from '../../../shared/messages';
import {
  OPEN_LOCATION_COMMAND,
  REVEAL_TYPE_COMMAND,
  type RowCopies,
  type TreeDirection,
  type TypeAnchor,
} from '../../../shared/messages';
import { SETTINGS_SECTION } from '../../../shared/settings';
import { COMMANDS, CONTEXT, VIEW } from '../commands';
import { isRunningOrTell } from '../server';
import { EmbeddingView } from './embedding-view';
import { cursorAnchor, Follower } from './follower';
import type { ViewItem } from './items';

const NO_TYPE =
  'No type found. Put the cursor on the name of a type, or on a value of a struct or interface.';
const FOLLOW_CURSOR = 'view.followCursor';

export function registerView(client: LanguageClient): Disposable {
  const view = new EmbeddingView(client);
  const follower = new Follower(client, view);
  void commands.executeCommand('setContext', CONTEXT.active, true);

  const reveal = async (
    anchor: TypeAnchor | undefined,
    direction: TreeDirection,
    member?: string,
  ): Promise<void> => {
    if (!isRunningOrTell(client)) return;
    if (!anchor || !(await view.show(anchor, direction, member))) {
      void window.showInformationMessage(NO_TYPE);
      return;
    }
    await commands.executeCommand(`${VIEW}.focus`, { preserveFocus: true });
    follower.stay();
  };
  const open = async (given: Location, isFromView = false): Promise<void> => {
    const location = client.protocol2CodeConverter.asLocation(given);
    if (isFromView) follower.ignore(location);
    await window.showTextDocument(location.uri, {
      selection: location.range,
      preview: true,
      preserveFocus: isFromView,
    });
  };
  const copy = (text: string | undefined): Thenable<void> | undefined =>
    text === undefined ? undefined : env.clipboard.writeText(text);
  /** A keybinding passes no item, and then the selected one is meant. */
  const copier =
    (what: keyof RowCopies) =>
    (item: ViewItem | undefined = view.tree.selection[0]) =>
      copy(item?.row.copies[what]);

  return Disposable.from(
    view,
    follower,
    commands.registerCommand(REVEAL_TYPE_COMMAND, ({ anchor, direction, member }: RevealParams) =>
      reveal(anchor, direction, member),
    ),
    commands.registerCommand(OPEN_LOCATION_COMMAND, open),
    commands.registerCommand(COMMANDS.showMembers, () => reveal(cursorAnchor(client), 'members')),
    commands.registerCommand(COMMANDS.showEmbedders, () => reveal(cursorAnchor(client), 'embedders')),
    commands.registerCommand(COMMANDS.turnToMembers, () => view.turn('members')),
    commands.registerCommand(COMMANDS.turnToEmbedders, () => view.turn('embedders')),
    commands.registerCommand(COMMANDS.turnToKeys, () => view.showKeys()),
    commands.registerCommand(COMMANDS.followCursor, () => setFollowing(true)),
    commands.registerCommand(COMMANDS.keepType, () => setFollowing(false)),
    commands.registerCommand(COMMANDS.copySelector, copier('selector')),
    commands.registerCommand(COMMANDS.copyStableName, copier('stableName')),
    commands.registerCommand(COMMANDS.copyIndex, copier('index')),
    commands.registerCommand(COMMANDS.copyJsonPath, copier('jsonPath')),
    commands.registerCommand(COMMANDS.copyMermaid, () => copy(view.mermaid)),
  );
}

/** Writes the user's settings, unless the workspace has its own value, which would win over them. */
function setFollowing(isOn: boolean): Thenable<void> {
  const settings = workspace.getConfiguration(SETTINGS_SECTION);
  return settings.update(FOLLOW_CURSOR, isOn, settings.inspect(FOLLOW_CURSOR)?.workspaceValue === undefined);
}
