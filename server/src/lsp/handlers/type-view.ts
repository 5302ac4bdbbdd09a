import { IndexManager } from '../session/index-manager';
import { RetryOnChange } from '../session/retry-on-change';
import type { Session } from '../session/session';
import type { StatusReporter } from '../session/status';
import { serveCodeLenses } from './type-view/code-lenses';
import { serveTypeHierarchy } from './type-view/hierarchy';
import { serveInlayHints } from './type-view/inlay-hints';
import { serveTrees } from './type-view/trees';

export function serveTypeView(session: Session, status: StatusReporter): void {
  const indexManager = new IndexManager(session, status);
  const retry = new RetryOnChange(session);
  serveTrees(session, indexManager, retry);
  serveCodeLenses(session, indexManager, retry);
  serveInlayHints(session, retry);
  if (!session.client.extension) serveTypeHierarchy(session, indexManager, retry);
}
