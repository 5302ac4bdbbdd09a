import { setTimeout as sleep } from 'node:timers/promises';
import type { CodeLens, Command } from 'vscode-languageserver';
import type { PeekParams } from '../../../../../shared/lenses';
import { PEEK_LOCATIONS_COMMAND } from '../../../../../shared/lenses';
import {
  FORWARD_METHODS_COMMAND,
  OPEN_LOCATION_COMMAND,
  REVEAL_TYPE_COMMAND,
  type TreeParams,
} from '../../../../../shared/messages';
import type { FileContext } from '../../../analysis/analysis';
import type { EmbedderSearch } from '../../../analysis/index/embedder-search';
import { embeddedTypesIn } from '../../../ide/annotations/embedded-types';
import { overrideCoverageIn } from '../../../ide/annotations/override-coverage';
import { overriddenMethodsIn } from '../../../ide/annotations/overriders';
import { overridesIn, overrideTitle } from '../../../ide/annotations/overrides';
import { identifierOf } from '../../../semantics/members/owners';
import { placeOf } from '../../../syntax/place';
import type { IndexManager } from '../../session/index-manager';
import { concernsOtherDocuments, refresher } from '../../session/refresher';
import type { RetryOnChange } from '../../session/retry-on-change';
import type { Session } from '../../session/session';

/** An editor shows no lens until every provider has answered, so a long first index is not waited for. */
const LONGEST_WAIT_MILLISECONDS = 1000;

export function serveCodeLenses(session: Session, indexManager: IndexManager, retry: RetryOnChange): void {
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
    const hasIndex = (embedders || overrides) && (await isIndexInTime());
    return retry.answer(uri, token, async (request, pacer) => {
      const search = hasIndex ? await indexManager.search(request, pacer) : undefined;
      return [
        ...(embedders && search ? await embedderLenses(session, request, search) : []),
        ...(overrides ? await overrideLenses(session, request) : []),
        ...(overrides && search ? await overriderLenses(session, request, search) : []),
        ...(overrides ? await coverageLenses(session, request) : []),
      ].sort((a, b) => a.range.start.line - b.range.start.line);
    });
  });
}

async function embedderLenses(
  session: Session,
  { analysis, checker, file }: FileContext,
  search: EmbedderSearch,
): Promise<CodeLens[]> {
  const types = await embeddedTypesIn(checker, file, search, analysis.pacer);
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
  { analysis, checker, file }: FileContext,
): Promise<CodeLens[]> {
  const { documents } = session;
  return (await overridesIn(checker, file, analysis.pacer)).map((override) => {
    const { name, overridden } = override;
    // The method of `error` is declared nowhere, so its lens leads to the field that brings it.
    const [{ member, path }] = overridden;
    const target = documents.locationOf(placeOf(identifierOf(member) ?? path.at(-1)?.identifier ?? name));
    return {
      range: documents.rangeOf(file, name),
      command: commandOf(session, overrideTitle(override), OPEN_LOCATION_COMMAND, target),
    };
  });
}

async function overriderLenses(
  session: Session,
  request: FileContext,
  search: EmbedderSearch,
): Promise<CodeLens[]> {
  const { documents } = session;
  return (await overriddenMethodsIn(request, search)).map(({ name, overriders, isWhole }) => {
    const { uri, range } = documents.locationOf(placeOf(name));
    const params: PeekParams = {
      uri,
      position: range.start,
      locations: overriders.map((place) => documents.locationOf(place)),
    };
    const title = `overridden by ${isWhole ? '' : 'at least '}${overriders.length}`;
    return { range, command: commandOf(session, title, PEEK_LOCATIONS_COMMAND, params) };
  });
}

async function coverageLenses(session: Session, request: FileContext): Promise<CodeLens[]> {
  return (await overrideCoverageIn(request)).map(({ name, overridden, inherited }) => {
    const { uri, range } = session.documents.locationOf(placeOf(name));
    const title = `overrides ${overridden} of ${overridden + inherited.length}`;
    const names = inherited.map(({ name: method, stub }) => (stub ? `${method} (${stub})` : method));
    const command = commandOf(session, title, FORWARD_METHODS_COMMAND, { uri, position: range.start });
    return { range, command: { ...command, tooltip: `Not overridden: ${names.join(', ')}` } };
  });
}

/** Other editors lack our commands, and get a lens that cannot be clicked. */
function commandOf({ client }: Session, title: string, command: string, argument: object): Command {
  return client.extension ? { title, command, arguments: [argument] } : { title, command: '' };
}
