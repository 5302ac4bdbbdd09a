import type { ServerCapabilities } from 'vscode-languageserver';
import type { Session } from './session';
import type { StatusReporter } from './status';
import { serveCodeLenses } from './type-view/code-lenses';
import { serveTypeHierarchy } from './type-view/hierarchy';
import { IndexKeeper } from './type-view/index-keeper';
import { serveInlayHints } from './type-view/inlay-hints';
import { Patience } from './type-view/patience';
import { serveTrees } from './type-view/trees';

export function serveTypeView(session: Session, status: StatusReporter): ServerCapabilities {
  const keeper = new IndexKeeper(session, status);
  const patience = new Patience(session);
  serveTrees(session, keeper, patience);
  return {
    ...serveCodeLenses(session, keeper, patience),
    ...serveInlayHints(session, patience),
    // VS Code shows one provider's hierarchy, and that should stay gopls'. Our extension has its view.
    ...(!session.client.extension && serveTypeHierarchy(session, keeper, patience)),
  };
}
