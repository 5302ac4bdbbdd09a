import type { ServerCapabilities } from 'vscode-languageserver';
import type { Session } from './session';
import type { StatusReporter } from './status';

export function serveTypeView(_session: Session, _status: StatusReporter): ServerCapabilities {
  return {};
}
