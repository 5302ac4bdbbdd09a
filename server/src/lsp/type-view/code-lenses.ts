import { setTimeout as sleep } from 'node:timers/promises';
import type { CodeLens, Command, ServerCapabilities } from 'vscode-languageserver';
import { OPEN_LOCATION_COMMAND, REVEAL_TYPE_COMMAND, type TreeParams } from '../../../../shared/messages';
import type { Pacer } from '../../base/cancellation';
import { embeddedTypesIn } from '../../features/embedders/embedded-types';
import { placeOf } from '../../features/place';
import { overridesIn } from '../../features/type-view/overrides';
import { selectionText } from '../../features/wording';
import { identifierOf } from '../../semantics/owners';
import type { Question, Session } from '../session';
import type { IndexKeeper } from './index-keeper';
import type { Patience } from './patience';
import { concernsOtherDocuments, refresher } from './refresher';

/** An editor shows no lens until every provider has answered, so a long first index is not waited for. */
const LONGEST_WAIT_MILLISECONDS = 1000;
const LISTED_OVERRIDES = 3;

export function serveCodeLenses(
  session: Session,
  keeper: IndexKeeper,
  patience: Patience,
): ServerCapabilities {
  const { connection, client } = session;
  let isInUse = false;
  const refresh = refresher(session, 'workspace/codeLens/refresh');
  session.onChange((change) => {
    if (client.refreshesLenses && isInUse && concernsOtherDocuments(session, change)) refresh.schedule();
  });

  const isIndexInTime = async (): Promise<boolean> => {
    if (keeper.isBuilt || !client.refreshesLenses) return true;
    const built = keeper.update();
    await Promise.race([built, sleep(LONGEST_WAIT_MILLISECONDS)]);
    if (!keeper.isBuilt)
      built.then(
        () => refresh.schedule(),
        () => {},
      );
    return keeper.isBuilt;
  };

  connection.onCodeLens(async ({ textDocument: { uri } }, token) => {
    isInUse = true;
    await patience.settle();
    const { embedders, overrides } = session.settings.codeLens;
    const countsEmbedders = embedders && (await isIndexInTime());
    return patience.answer(uri, token, async (question, pacer) =>
      [
        ...(countsEmbedders ? await embedderLenses(session, keeper, question, pacer) : []),
        ...(overrides ? await overrideLenses(session, question, pacer) : []),
      ].sort((a, b) => a.range.start.line - b.range.start.line),
    );
  });
  return { codeLensProvider: { resolveProvider: false } };
}

async function embedderLenses(
  session: Session,
  keeper: IndexKeeper,
  question: Question,
  pacer: Pacer,
): Promise<CodeLens[]> {
  const search = await keeper.search(question, pacer);
  const types = await embeddedTypesIn(question.checker, question.file, search, pacer);
  return types.map(({ name, count, isWhole }) => {
    const { uri, range } = session.documents.locationOf(placeOf(name));
    const params: TreeParams = {
      anchor: { uri, position: range.start, name: name.name },
      direction: 'embedders',
    };
    const title = `embedded by ${isWhole ? '' : 'at least '}${count}`;
    return { range, command: commandOf(session, title, REVEAL_TYPE_COMMAND, params) };
  });
}

async function overrideLenses(
  session: Session,
  { checker, file }: Question,
  pacer: Pacer,
): Promise<CodeLens[]> {
  const { documents } = session;
  return (await overridesIn(checker, file, pacer)).map(({ name, overridden }) => {
    const listed = overridden.slice(0, LISTED_OVERRIDES).map(selectionText);
    const title = `overrides ${listed.join(', ')}${overridden.length > listed.length ? ', and more' : ''}`;
    // The method of `error` is declared nowhere, so its lens leads to the field that brings it.
    const [{ member, path }] = overridden;
    const target = documents.locationOf(placeOf(identifierOf(member) ?? path.at(-1)?.identifier ?? name));
    return {
      range: documents.rangeOf(file, name),
      command: commandOf(session, title, OPEN_LOCATION_COMMAND, target),
    };
  });
}

/** Other editors lack our commands, and get a lens that only tells. */
function commandOf({ client }: Session, title: string, command: string, argument: object): Command {
  return client.extension ? { title, command, arguments: [argument] } : { title, command: '' };
}
