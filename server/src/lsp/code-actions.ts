import type { CodeAction, CodeActionParams, ServerCapabilities, WorkspaceEdit } from 'vscode-languageserver';
import { type Cancellation, Pacer } from '../base/cancellation';
import type { TextEdit } from '../base/text-edit';
import { isChange } from '../features/action';
import { actionsAt, type OfferedAction } from '../features/code-actions';
import { fixPromotedKeys } from '../features/rewrites/fix-all';
import type { SourceFile } from '../syntax/source-file';
import { toProtocolDiagnostic } from './diagnostics';
import { LSPErrorCodes, ResponseError } from './protocol';
import type { Question, Session } from './session';

const QUICK_FIX = 'quickfix';
const REWRITE = 'refactor.rewrite';
const FIX_ALL = 'source.fixAll.embedsight';

export function serveCodeActions(session: Session): ServerCapabilities {
  session.connection.onCodeAction((params, token) =>
    session.answer(params.textDocument.uri, token, (question) =>
      codeActions(session, question, params, token),
    ),
  );
  return { codeActionProvider: { codeActionKinds: [QUICK_FIX, REWRITE, FIX_ALL] } };
}

async function codeActions(
  session: Session,
  question: Question,
  { range, context, textDocument }: CodeActionParams,
  cancellation: Cancellation,
): Promise<CodeAction[]> {
  const { checker, file } = question;
  const only = context?.only?.length ? context.only : undefined;
  const isWanted = (kind = ''): boolean =>
    only?.some((each) => `${kind}.`.startsWith(`${each}.`) || !each) ?? true;
  const { origin } = checker.program.packageOf(file);
  if (origin === 'moduleCache' || origin === 'vendor') return [];

  const span = session.documents.spanAt(file, range);
  const offered =
    isWanted(QUICK_FIX) || isWanted(REWRITE) ? actionsAt(checker, file, span, session.settings.severity) : [];
  const actions = offered
    .filter(({ action }) => isChange(action) || session.client.disabledActions)
    .map((each) => toCodeAction(session, file, textDocument.uri, each))
    .filter(({ kind }) => isWanted(kind));

  // Editors ask at every move of the cursor, so the whole file is read only on request or at an error.
  const isAtError = offered.some(({ fixes }) => fixes.some(({ code }) => code === 'promoted-key'));
  if (!isWanted(FIX_ALL) || !(only || isAtError)) return actions;
  const version = session.documents.versionOf(textDocument.uri);
  const edits = await fixPromotedKeys(checker, file, new Pacer(cancellation));
  if (version !== session.documents.versionOf(textDocument.uri)) {
    throw new ResponseError(LSPErrorCodes.ContentModified, 'the document has changed');
  }
  const edit = toWorkspaceEdit(session, file, textDocument.uri, edits);
  return edits.length > 0
    ? [...actions, { title: 'Fix all promoted keys in this file', kind: FIX_ALL, edit }]
    : actions;
}

function toCodeAction(
  session: Session,
  file: SourceFile,
  uri: string,
  { action, fixes }: OfferedAction,
): CodeAction {
  const diagnostics = fixes.map((diagnostic) => toProtocolDiagnostic(session, file, diagnostic));
  const common = {
    title: action.title,
    ...(fixes.length > 0 ? { kind: QUICK_FIX, diagnostics } : { kind: REWRITE }),
  };
  if (!isChange(action)) return { ...common, disabled: { reason: action.reason } };
  const isPreferred = action.safe && fixes.length > 0;
  return {
    ...common,
    ...(isPreferred && { isPreferred }),
    edit: toWorkspaceEdit(session, file, uri, action.edits),
  };
}

function toWorkspaceEdit(
  session: Session,
  file: SourceFile,
  uri: string,
  changes: readonly TextEdit[],
): WorkspaceEdit {
  const { documents, client } = session;
  const edits = changes.map((edit) => ({ range: documents.rangeOf(file, edit), newText: edit.text }));
  return client.versionedEdits
    ? { documentChanges: [{ textDocument: { uri, version: documents.versionOf(uri) ?? null }, edits }] }
    : { changes: { [uri]: edits } };
}
