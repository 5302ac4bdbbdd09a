import type { FileContext } from '../../analysis/analysis';
import { isUnresolved } from '../../workspace/program';
import type { Session } from './session';

/** The same request with the files listed anew. A search for uses must not miss one that the watcher did. */
export function freshRequest({ host }: Session, request: FileContext): FileContext {
  host.invalidate();
  const fresh = host.analysis(request.analysis.pacer).load(request.file.path);
  return isUnresolved(fresh) ? request : fresh;
}
