// Un-embed in three forms: a command for our extension, an action to resolve, and an action with its edit.

import type {
  CancellationToken,
  CodeAction,
  CodeActionParams,
  Location,
  WorkspaceEdit,
} from 'vscode-languageserver';
import type { UnembedParams, UnembedResult } from '../../../../shared/unembed';
import { UNEMBED_COMMAND, UNEMBED_REQUEST } from '../../../../shared/unembed';
import type { FileContext } from '../../analysis/analysis';
import { EmbeddedField } from '../../analysis/promotion/embedded-field';
import { Refusal } from '../../edits/refusal';
import type { OfferedAction } from '../../ide/code-actions';
import { unembedOffers } from '../../ide/unembed-offers';
import type { UnembedOptions } from '../../refactorings/unembed/request';
import { PlacedRefusal, refusalText } from '../../refactorings/unembed/request';
import { unembed } from '../../refactorings/unembed/unembed';
import { suggestedName, unembedTitle } from '../../refactorings/unembed/wording';
import { placeOf } from '../../syntax/place';
import { unresolvedText } from '../../workspace/program';
import { toProtocolDiagnostic } from '../diagnostics/protocol-diagnostic';
import { LSPErrorCodes, MessageType, ResponseError, ShowMessageNotification } from '../protocol/library';
import { isRecord } from '../protocol/settings';
import { freshRequest } from '../session/fresh-request';
import type { Session } from '../session/session';
import { WorkProgress } from '../session/work-progress';
import { toWorkspaceEdit } from '../session/workspace-edit';
import { readAnchor } from './type-view/anchors';

type UnembedAnswer = UnembedResult<WorkspaceEdit, Location>;

/** `CodeActionTriggerKind.Invoked`: the user has asked for the actions, and has not just moved the cursor. */
const INVOKED = 1;

export async function unembedActions(
  session: Session,
  request: FileContext,
  { range, context }: CodeActionParams,
  offered: readonly OfferedAction[],
  isWanted: (kind: string) => boolean,
): Promise<CodeAction[]> {
  const { client, documents } = session;
  const offset = documents.offsetAt(request.file, range.start);
  const actions: CodeAction[] = [];
  for (const { embedded, cure, fixes } of unembedOffers(
    request,
    offset,
    offered.flatMap((each) => each.fixes),
  )) {
    const kind = fixes.length > 0 ? 'quickfix' : 'refactor.rewrite';
    if (!isWanted(kind)) continue;
    const diagnostics = fixes.map((diagnostic) => toProtocolDiagnostic(session, request.file, diagnostic));
    const common = { title: unembedTitle(embedded), kind, ...(fixes.length > 0 && { diagnostics }) };
    const { uri, range: at } = documents.locationOf(placeOf(embedded.field.identifier));
    const params: UnembedParams = { uri, position: at.start, cure };
    if (client.extension) {
      const title = `${common.title}…`;
      const suggested = { ...params, name: suggestedName(embedded) };
      actions.push({
        ...common,
        title,
        command: { title, command: UNEMBED_COMMAND, arguments: [suggested] },
      });
    } else if (client.resolvesActions && context?.triggerKind !== INVOKED)
      actions.push({ ...common, data: params });
    else {
      const answer = await answerFor(session, embedded.context, params);
      if ('edit' in answer) actions.push({ ...common, title: answer.title, edit: answer.edit });
      else if (client.disabledActions) actions.push({ ...common, disabled: { reason: answer.reason } });
    }
  }
  return actions;
}

export function serveUnembed(session: Session): void {
  const { connection } = session;
  const answer = async (
    given: unknown,
    token: CancellationToken,
    showsProgress: boolean,
  ): Promise<UnembedAnswer> => {
    const params = readParams(given);
    const progress = showsProgress ? new WorkProgress(session, 'un-embedding') : undefined;
    const onProgress = (done: number, total: number): void => progress?.report(done, total);
    const result = await session
      .answer<UnembedAnswer>(
        params.uri,
        token,
        (request) => answerFor(session, request, params, onProgress),
        (unresolved) => ({ reason: unresolvedText(unresolved) }),
      )
      .finally(() => progress?.end());
    return result ?? { reason: 'the struct is too large to examine' };
  };

  // The extension shows a progress of its own, which has a button to cancel.
  connection.onRequest<UnembedAnswer, void>(UNEMBED_REQUEST, (params: unknown, token: CancellationToken) =>
    answer(params, token, false),
  );

  connection.onCodeActionResolve(async (action, token) => {
    if (!isRecord(action) || action.data === undefined) return action;
    const result = await answer(action.data, token, true);
    if (!('edit' in result))
      throw new ResponseError(LSPErrorCodes.RequestFailed, `Cannot un-embed: ${result.reason}`);
    // The user has chosen the action by its short title, and no editor shows the new one.
    if (result.title !== action.title)
      void connection.sendNotification(ShowMessageNotification.type, {
        type: MessageType.Warning,
        message: result.title,
      });
    return { ...action, title: result.title, edit: result.edit };
  });
}

async function answerFor(
  session: Session,
  request: FileContext,
  { position, name, cure }: UnembedParams,
  onProgress?: UnembedOptions['onProgress'],
): Promise<UnembedAnswer> {
  const { documents } = session;
  const fresh = freshRequest(session, request);
  const embedded = EmbeddedField.at(fresh, documents.offsetAt(fresh.file, position));
  if (!embedded) return { reason: 'there is no embedded field at this place any more' };
  if (!session.isUsersOwn(fresh)) return { reason: `${embedded.holderName} belongs to a dependency` };
  const result = await unembed(embedded, { name, cure, onProgress });
  if (result instanceof Refusal)
    return {
      reason: refusalText(result),
      ...(result instanceof PlacedRefusal && { location: documents.locationOf(result.place) }),
    };
  return { title: unembedTitle(embedded, result), edit: toWorkspaceEdit(session, result.change) };
}

function readParams(given: unknown): UnembedParams {
  const { uri, position, name } = readAnchor(given);
  const cure = isRecord(given) && isRecord(given.cure) ? given.cure : undefined;
  return {
    uri,
    position,
    name,
    cure: cure && {
      methods: Array.isArray(cure.methods) ? cure.methods.map(String) : [],
      format: typeof cure.format === 'string' ? cure.format : undefined,
    },
  };
}
