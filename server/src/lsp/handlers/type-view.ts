import type { ServerCapabilities } from 'vscode-languageserver';
import { IndexManager } from '../session/index-manager';
import { RetryOnChange } from '../session/retry-on-change';
import type { Session } from '../session/session';
import type { StatusReporter } from '../session/status';
import { serveCodeLenses } from './type-view/code-lenses';
import { serveTypeHierarchy } from './type-view/hierarchy';
import { serveInlayHints } from './type-view/inlay-hints';
import { serveTrees } from './type-view/trees';

export function serveTypeView(session: Session, status: StatusReporter): ServerCapabilities {
  const indexManager = new IndexManager(session, status);
  const retry = new RetryOnChange(session);
  serveTrees(session, indexManager, retry);
  return {
    ...serveCodeLenses(session, indexManager, retry),
    ...serveInlayHints(session, retry),
    // VS Code shows one provider's hierarchy, and that should stay gopls'. Our extension has its view.
    ...(!session.client.extension && serveTypeHierarchy(session, indexManager, retry)),
  };
}
