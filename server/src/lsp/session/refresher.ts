import { Debouncer } from './debouncer';
import type { Session, WorkspaceEvent } from './session';

/** Asks the client to fetch something again. A client that fails to is no fault of ours. */
export function refresher(session: Session, method: string): Debouncer {
  return new Debouncer(session, () => session.connection.sendRequest<void>(method).catch(() => {}));
}

/** The client asks again by itself for a document that it opens or edits, but not for the others. */
export function concernsOtherDocuments({ documents }: Session, { kind }: WorkspaceEvent): boolean {
  return kind === 'edit' ? documents.uris.length > 1 : kind !== 'open';
}
