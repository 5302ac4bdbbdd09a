import type { CodeAction, CodeActionParams } from 'vscode-languageserver';
import type { FileContext } from '../../analysis/analysis';
import { fixPromotedKeys } from '../../diagnostics/check/fix-all';
import { hasChange } from '../../edits/action';
import { syntaxProblem } from '../../edits/safety/parse-guard';
import { changeOf } from '../../edits/source-change';
import { actionsAt, type OfferedAction } from '../../ide/code-actions';
import type { SourceFile } from '../../syntax/source-file';
import { toProtocolDiagnostic } from '../diagnostics/protocol-diagnostic';
import { chosenSeverities } from '../diagnostics/severities';
import { FIX_ALL, QUICK_FIX, REWRITE } from '../protocol/capabilities';
import type { Session } from '../session/session';
import { toWorkspaceEdit } from '../session/workspace-edit';
import { forwardPickerActions } from './forward-picker';
import { serveUnembed, unembedActions } from './unembed';

export function serveCodeActions(session: Session): void {
  session.connection.onCodeAction((params, token) =>
    session.answer(params.textDocument.uri, token, (request) => codeActions(session, request, params)),
  );
  serveUnembed(session);
}

async function codeActions(
  session: Session,
  request: FileContext,
  params: CodeActionParams,
): Promise<CodeAction[]> {
  const { range, context } = params;
  const { analysis, checker, file } = request;
  const only = context?.only?.length ? context.only : undefined;
  const isWanted = (kind = ''): boolean =>
    only?.some((each) => `${kind}.`.startsWith(`${each}.`) || !each) ?? true;
  const { origin } = checker.program.packageOf(file);
  if (origin === 'moduleCache' || origin === 'vendor') return [];

  const span = session.documents.spanAt(file, range);
  const offered =
    isWanted(QUICK_FIX) || isWanted(REWRITE)
      ? await actionsAt(request, span, chosenSeverities(session, request), {
          withoutForwarders: session.client.extension,
        })
      : [];
  const actions = offered
    .filter(({ action }) => hasChange(action) || session.client.disabledActions)
    .map((each) => toCodeAction(session, file, each))
    .concat(forwardPickerActions(session, request, params))
    .concat(await unembedActions(session, request, params, offered, isWanted))
    .filter(({ kind }) => isWanted(kind));

  // Editors ask at every move of the cursor, so the whole file is read only on request or at an error.
  const isAtError = offered.some(({ fixes }) => fixes.some(({ code }) => code === 'promoted-key'));
  if (!isWanted(FIX_ALL) || !(only || isAtError)) return actions;

  const change = changeOf(file, await fixPromotedKeys(checker, file, analysis.pacer));
  if (change.length === 0 || syntaxProblem(change)) return actions;
  const edit = toWorkspaceEdit(session, change);
  return [...actions, { title: 'Fix all promoted keys in this file', kind: FIX_ALL, edit }];
}

function toCodeAction(session: Session, file: SourceFile, { action, fixes }: OfferedAction): CodeAction {
  const diagnostics = fixes.map((diagnostic) => toProtocolDiagnostic(session, file, diagnostic));
  const common = {
    title: action.title,
    ...(fixes.length > 0 ? { kind: QUICK_FIX, diagnostics } : { kind: REWRITE }),
  };
  if (!hasChange(action)) return { ...common, disabled: { reason: action.reason } };
  const isPreferred = action.safe && fixes.length > 0;
  return {
    ...common,
    ...(isPreferred && { isPreferred }),
    edit: toWorkspaceEdit(session, action.change),
  };
}
