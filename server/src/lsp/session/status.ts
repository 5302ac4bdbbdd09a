import { STATUS_NOTIFICATION, type Status } from '../../../../shared/messages';
import { unresolvedText } from '../../workspace/program';
import { Debouncer } from './debouncer';
import { pathOf } from './documents';
import type { Session } from './session';

/** Tells our extension which Go and build answer for the latest document, and what is missing. */
export class StatusReporter {
  private latest: string | undefined;
  private sent = '';
  private indexing = false;
  private readonly update: Debouncer;

  constructor(private readonly session: Session) {
    this.update = new Debouncer(session, () => this.send());
    session.onChange((change) => {
      const path =
        change.kind === 'surroundings' || change.kind === 'close' ? this.latest : pathOf(change.uri);
      if (change.kind === 'edit' && path === this.latest) return;
      this.latest = path;
      this.update.schedule();
    });
  }

  setIndexing(indexing: boolean): void {
    this.indexing = indexing;
    this.update.schedule();
  }

  private async send(): Promise<void> {
    const { workspace, connection, client } = this.session;
    if (!client.extension) return;
    const { goVersion, target, unresolvedReasons } = workspace.snapshot().describeEnvironment(this.latest);
    const status: Status = {
      goVersion,
      target: `${target.goos}/${target.goarch}`,
      problems: unresolvedReasons.map(unresolvedText),
      indexing: this.indexing,
    };
    if (this.sent === JSON.stringify(status)) return;
    this.sent = JSON.stringify(status);
    await connection.sendNotification(STATUS_NOTIFICATION, status);
  }
}
