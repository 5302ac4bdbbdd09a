import type { GoplsState } from '../../../../shared/messages';
import { GOPLS_NOTIFICATION } from '../../../../shared/messages';
import { CheckProcess } from '../diagnostics/check-process/parent';
import { DiskWatcher } from '../diagnostics/disk-watcher';
import { DocumentCheck } from '../diagnostics/document-check';
import { Publisher } from '../diagnostics/publisher';
import { SilentChangeCheck } from '../diagnostics/silent-change-check';
import { WorkspaceCheck } from '../diagnostics/workspace-check';
import type { Session } from '../session/session';

export function serveDiagnostics(session: Session): void {
  const { connection, client } = session;
  const watcher = new DiskWatcher(session);
  const publisher = new Publisher(session);
  const checkProcess = new CheckProcess();
  const documentCheck = new DocumentCheck(session, watcher, checkProcess);
  new WorkspaceCheck(session, publisher, watcher, checkProcess).start();
  new SilentChangeCheck(session, publisher).start();

  connection.onNotification(GOPLS_NOTIFICATION, (state: Partial<GoplsState> | null) => {
    const isActive = state?.isActive === true;
    if (isActive === session.isBesideGopls) return;
    session.isBesideGopls = isActive;
    session.changed({ kind: 'surroundings' });
  });
  connection.languages.diagnostics.on(async ({ textDocument }, token) => ({
    kind: 'full',
    items: await documentCheck.answerPull(textDocument.uri, token),
  }));

  if (client.pullsDiagnostics) documentCheck.askForPulls();
  else documentCheck.pushTo(publisher);
}
