// The diagnostics of open documents, pushed or pulled.

import { setTimeout as sleep } from 'node:timers/promises';
import type { Diagnostic as ProtocolDiagnostic } from 'vscode-languageserver';
import { type Cancellation, Cancelled } from '../../base/cancellation';
import { isUnresolved } from '../../workspace/program';
import { LSPErrorCodes, ResponseError } from '../protocol/library';
import { Debouncer, SETTLE_MILLISECONDS } from '../session/debouncer';
import { pathOf } from '../session/documents';
import { concernsOtherDocuments, refresher } from '../session/refresher';
import type { Session } from '../session/session';
import type { CheckProcess } from './check-process/parent';
import { ProcessEnded } from './check-process/parent';
import type { DiskWatcher } from './disk-watcher';
import { diagnosticsByPath } from './protocol-diagnostic';
import type { Publisher } from './publisher';
import { chosenSeverities } from './severities';

export class DocumentCheck {
  private latest: Promise<ProtocolDiagnostic[]> = Promise.resolve([]);

  constructor(
    private readonly session: Session,
    private readonly watcher: DiskWatcher,
    private readonly checkProcess: CheckProcess,
  ) {
    session.onChange(() => checkProcess.cancelDocument());
  }

  /** After each change, checks every open document, the latest first. */
  pushTo(publisher: Publisher): void {
    const { session } = this;
    let latest: string | undefined;
    const publishAll = new Debouncer(session, async (overtaken) => {
      for (const uri of session.documents.uris.sort((a, b) => Number(b === latest) - Number(a === latest))) {
        const diagnostics = await this.diagnose(uri, overtaken).catch((error: unknown) => {
          if (error instanceof Cancelled) throw error;
          session.logFault(error);
          return [];
        });
        if (overtaken.isCancellationRequested) return;
        publisher.publishDocument(uri, diagnostics);
      }
    });
    session.onChange((change) => {
      if (change.kind !== 'surroundings') latest = change.uri;
      publishAll.schedule();
    });
  }

  /** Not every client pulls again by itself for the documents that an edit did not touch. */
  askForPulls(): void {
    const { session } = this;
    const refresh = refresher(session, 'workspace/diagnostic/refresh');
    session.onChange((change) => {
      const isUnsavedOpen = change.kind === 'open' && !session.documents.isSaved(pathOf(change.uri));
      if (isUnsavedOpen || concernsOtherDocuments(session, change)) refresh.schedule();
    });
  }

  /** A client pulls at every keystroke, so the answer waits until the typing has paused. */
  async answerPull(uri: string, token: Cancellation): Promise<ProtocolDiagnostic[]> {
    while (!token.isCancellationRequested && !this.session.isShutDown) {
      const overtaken = this.session.untilChange(token);
      await sleep(SETTLE_MILLISECONDS);
      try {
        if (!overtaken.isCancellationRequested) return await this.diagnose(uri, overtaken);
      } catch (error) {
        if (!(error instanceof Cancelled)) throw error;
      }
    }
    throw new ResponseError(LSPErrorCodes.RequestCancelled, new Cancelled().message);
  }

  /** The check process takes one document at a time. */
  private diagnose(uri: string, cancellation: Cancellation): Promise<ProtocolDiagnostic[]> {
    const run = (): Promise<ProtocolDiagnostic[]> =>
      this.check(uri, cancellation).catch((error: unknown) => {
        // The cause may have been the check of a folder.
        if (error instanceof ProcessEnded) return this.check(uri, cancellation);
        throw error;
      });
    this.latest = this.latest.then(run, run);
    return this.latest;
  }

  private async check(uri: string, cancellation: Cancellation): Promise<ProtocolDiagnostic[]> {
    if (cancellation.isCancellationRequested) throw new Cancelled();
    const { session } = this;
    const path = pathOf(uri);
    const context = session.host.analysis().load(path);
    if (isUnresolved(context) || !session.isUsersOwn(context)) return [];
    const workspace = session.frozenWorkspace;
    const severities = chosenSeverities(session, context);
    const { results, folders } = await this.checkProcess.check(workspace, {
      kind: 'document',
      path,
      severities,
    });
    this.watcher.followDocument(uri, folders);
    if (cancellation.isCancellationRequested) throw new Cancelled();
    return diagnosticsByPath(session, workspace, results).get(path) ?? [];
  }
}
