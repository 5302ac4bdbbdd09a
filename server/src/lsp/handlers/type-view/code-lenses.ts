import { setTimeout as sleep } from 'node:timers/promises';
import type { CodeLens, Command, ServerCapabilities } from 'vscode-languageserver';
import { OPEN_LOCATION_COMMAND, REVEAL_TYPE_COMMAND, type TreeParams } from '../../../../../shared/messages';
import type { FileContext } from '../../../analysis/analysis';
import type { Pacer } from '../../../base/cancellation';
import { embeddedTypesIn } from '../../../ide/annotations/embedded-types';
import { overridesIn } from '../../../ide/annotations/overrides';
import { selectionText } from '../../../semantics/members/member-text';
import { identifierOf } from '../../../semantics/members/owners';
import { placeOf } from '../../../syntax/place';
import type { IndexManager } from '../../session/index-manager';
import { concernsOtherDocuments, refresher } from '../../session/refresher';
import type { RetryOnChange } from '../../session/retry-on-change';
import type { Session } from '../../session/session';

/** An editor shows no lens until every provider has answered, so a long first index is not waited for. */
const LONGEST_WAIT_MILLISECONDS = 1000;
const LISTED_OVERRIDES = 3;

export function serveCodeLenses(
  session: Session,
  indexManager: IndexManager,
  retry: RetryOnChange,
): ServerCapabilities {
  const { connection, client } = session;
  let isInUse = false;
  const refresh = refresher(session, 'workspace/codeLens/refresh');
  session.onChange((change) => {
    if (client.refreshesLenses && isInUse && concernsOtherDocuments(session, change)) refresh.schedule();
  });

  const isIndexInTime = async (): Promise<boolean> => {
    if (indexManager.isBuilt || !client.refreshesLenses) return true;
    const built = indexManager.update();
    await Promise.race([built, sleep(LONGEST_WAIT_MILLISECONDS)]);
    if (!indexManager.isBuilt)
      built.then(
        () => refresh.schedule(),
        () => {},
      );
    return indexManager.isBuilt;
  };

  connection.onCodeLens(async ({ textDocument: { uri } }, token) => {
    isInUse = true;
    await retry.settle();
    const { embedders, overrides } = session.settings.codeLens;
    const countsEmbedders = embedders && (await isIndexInTime());
    return retry.answer(uri, token, async (request, pacer) =>
      [
        ...(countsEmbedders ? await embedderLenses(session, indexManager, request, pacer) : []),
        ...(overrides ? await overrideLenses(session, request, pacer) : []),
      ].sort((a, b) => a.range.start.line - b.range.start.line),
    );
  });
  return { codeLensProvider: { resolveProvider: false } };
}

async function embedderLenses(
  session: Session,
  indexManager: IndexManager,
  request: FileContext,
  pacer: Pacer,
): Promise<CodeLens[]> {
  const search = await indexManager.search(request, pacer);
  const types = await embeddedTypesIn(request.checker, request.file, search, pacer);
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
  { checker, file }: FileContext,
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
