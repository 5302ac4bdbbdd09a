// The one way in which a change is sent to an editor.

import type { WorkspaceEdit } from 'vscode-languageserver';
import type { SourceChange } from '../../edits/source-change';
import { LSPErrorCodes, ResponseError } from '../protocol/library';
import type { Session } from './session';

/** Throws `ContentModified` where a file is no longer the one that the change was computed for. */
export function toWorkspaceEdit(
  { workspace, documents, client }: Session,
  change: SourceChange,
): WorkspaceEdit {
  const snapshot = workspace.snapshot();
  const files = change.map(({ file, edits }) => {
    if (snapshot.readText(file.path) !== file.text)
      throw new ResponseError(LSPErrorCodes.ContentModified, 'the document has changed');
    const uri = documents.uriOf(file.path);
    return {
      // With a version, the editor too refuses the edit once the document has moved on.
      textDocument: { uri, version: documents.versionOf(uri) ?? null },
      edits: edits.map((edit) => ({ range: documents.rangeOf(file, edit), newText: edit.text })),
    };
  });
  return client.versionedEdits
    ? { documentChanges: files }
    : { changes: Object.fromEntries(files.map(({ textDocument, edits }) => [textDocument.uri, edits])) };
}
