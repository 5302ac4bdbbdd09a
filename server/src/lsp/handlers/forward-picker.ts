// Our extension has one "Forward methods…" with a picker, where other editors get an action for each method.

import type { CancellationToken, CodeAction, CodeActionParams } from 'vscode-languageserver';
import type {
  DocumentPosition,
  ForwardableMethod,
  ForwardChoice,
  ForwardParams,
} from '../../../../shared/messages';
import { FORWARD_METHODS_COMMAND, FORWARD_REQUEST, FORWARDABLE_REQUEST } from '../../../../shared/messages';
import type { FileContext } from '../../analysis/analysis';
import { withinLimits } from '../../base/limits';
import type { Action } from '../../edits/action';
import { hasChange } from '../../edits/action';
import { guarded } from '../../edits/safety/parse-guard';
import { stubNote } from '../../ide/annotations/stubs';
import { canForward, forwardableAt } from '../../ide/forwardable';
import { forwardMethods } from '../../refactorings/methods/forward-method';
import { pathText, selectionText } from '../../semantics/members/member-text';
import { qualifierOf, typeText } from '../../semantics/types/type-text';
import type { Session } from '../session/session';
import { toWorkspaceEdit } from '../session/workspace-edit';
import { readAnchor } from './type-view/anchors';

export function forwardPickerActions(
  session: Session,
  request: FileContext,
  { textDocument: { uri }, range }: CodeActionParams,
): CodeAction[] {
  const offset = session.documents.offsetAt(request.file, range.start);
  if (!session.client.extension || !canForward(withinLimits(() => forwardableAt(request, offset)))) return [];
  const title = 'Forward methods…';
  const place: DocumentPosition = { uri, position: range.start };
  return [
    {
      title,
      kind: 'refactor.rewrite',
      command: { title, command: FORWARD_METHODS_COMMAND, arguments: [place] },
    },
  ];
}

export function serveForwardPicker(session: Session): void {
  const { connection, documents } = session;

  connection.onRequest(FORWARDABLE_REQUEST, (params: unknown, token: CancellationToken) => {
    const { uri, position } = readAnchor(params);
    return session.answer(uri, token, (request): ForwardableMethod[] => {
      const { checker, file } = request;
      const qualifier = qualifierOf(checker.program, file);
      const methods = forwardableAt(request, documents.offsetAt(file, position))?.methods ?? [];
      return methods.map((selection) => ({
        selector: selectionText(selection),
        name: selection.member.name,
        path: pathText(selection.path),
        note: stubNote(checker, selection),
        signature: typeText(selection.member.type(), qualifier).replace(/^func/, ''),
      }));
    });
  });

  connection.onRequest(FORWARD_REQUEST, (params: Partial<ForwardParams> | null, token: CancellationToken) => {
    const { uri, position } = readAnchor(params);
    const selectors = new Set(Array.isArray(params?.selectors) ? params.selectors : []);
    return session.answer(uri, token, async (request): Promise<ForwardChoice[]> => {
      const forwardable = forwardableAt(request, documents.offsetAt(request.file, position));
      const chosen =
        forwardable?.methods.filter((selection) => selectors.has(selectionText(selection))) ?? [];
      if (!forwardable || chosen.length === 0 || chosen.length < selectors.size)
        return [{ title: 'Forward methods', reason: 'the struct no longer has the chosen methods' }];
      const actions = await forwardMethods(request, forwardable.spec, chosen);
      return actions.map((action) => toChoice(session, guarded(action)));
    });
  });
}

function toChoice(session: Session, action: Action): ForwardChoice {
  return hasChange(action) ? { title: action.title, edit: toWorkspaceEdit(session, action.change) } : action;
}
