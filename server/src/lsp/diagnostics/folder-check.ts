import type { Diagnostic as ProtocolDiagnostic } from 'vscode-languageserver';
import type { Cancellation } from '../../base/cancellation';
import { diagnosticsWithFiles } from '../../diagnostics/check/plain-results';
import type { SourceFile } from '../../syntax/source-file';
import type { WalkedFolder } from '../../workspace/packages/walk';
import type { Workspace } from '../../workspace/workspace';
import type { Session } from '../session/session';
import type { CheckProcess } from './check-process/parent';
import { toProtocolDiagnostic } from './protocol-diagnostic';

/** Has the folders of one pass checked. */
export class FolderCheck {
  private workspace: Workspace;
  private overtaken: Cancellation;

  constructor(
    private readonly session: Session,
    private readonly checkProcess: CheckProcess,
  ) {
    this.workspace = session.workspace.fork(new Map());
    this.overtaken = session.untilChange();
  }

  /** Until this is called, it sees the buffers as they were, and so keeps its facts while the user types. */
  catchUp(): void {
    if (!this.overtaken.isCancellationRequested) return;
    this.workspace = this.session.workspace.fork(new Map());
    this.overtaken = this.session.untilChange();
  }

  /** The findings of a folder's files, by path, as plain data. */
  async findingsOf({ directory, names }: WalkedFolder): Promise<Map<string, ProtocolDiagnostic[]>> {
    const { session, workspace } = this;
    const severities = session.settings.severity;
    const results = await this.checkProcess.check(workspace, { directory, names, severities });
    const snapshot = workspace.snapshot();
    const texts = new Map<string, SourceFile>();
    return new Map(
      results.map((result) => [
        result.path,
        diagnosticsWithFiles(snapshot, result, texts).map(({ file, diagnostic }) =>
          toProtocolDiagnostic(session, file, diagnostic),
        ),
      ]),
    );
  }
}
