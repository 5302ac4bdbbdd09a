// All that a hover does not need. It is half of the code, and a part of the bundle that loads after the start.

import { serveCodeActions } from './handlers/code-actions';
import { reportConfigProblems } from './handlers/config-problems';
import { serveDiagnostics } from './handlers/diagnostics';
import { serveForwardPicker } from './handlers/forward-picker';
import { serveReferences } from './handlers/references';
import { serveTypeView } from './handlers/type-view';
import type { Session } from './session/session';
import { StatusReporter } from './session/status';

export function serveLaterFeatures(session: Session): void {
  reportConfigProblems(session);
  serveForwardPicker(session);
  serveReferences(session);
  serveCodeActions(session);
  serveDiagnostics(session);
  serveTypeView(session, new StatusReporter(session));
}
