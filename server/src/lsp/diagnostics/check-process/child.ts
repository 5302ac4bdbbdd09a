// The check process: it answers the server's requests, and ends with it.

import { Cancelled } from '../../../base/cancellation';
import { readWasmFiles } from '../../../base/wasm-files';
import { expectShortLivedTrees } from '../../../diagnostics/check/v8-flags';
import { loadParser } from '../../../syntax/parser/parser';
import { CANCEL_DOCUMENT, type CheckKind, type CheckRequest, type CheckResponse } from './messages';
import { CheckScheduler } from './scheduler';

export function serveChecks(): void {
  expectShortLivedTrees();
  const scheduler = new CheckScheduler(loadParser(readWasmFiles()));
  const respond = (response: CheckResponse): void => {
    // A server that is gone is no fault.
    process.send?.(response, () => {});
  };
  process.on('message', (request: CheckRequest | typeof CANCEL_DOCUMENT) => {
    if (request === CANCEL_DOCUMENT) return scheduler.cancelDocument();
    const { kind } = request;
    scheduler.check(request).then(
      (results) => respond({ kind, outcome: 'checked', ...results }),
      (error: unknown) => respond(failureOf(kind, error)),
    );
  });
}

function failureOf(kind: CheckKind, error: unknown): CheckResponse {
  if (error instanceof Cancelled) return { kind, outcome: 'cancelled' };
  return { kind, outcome: 'fault', stack: (error instanceof Error && error.stack) || String(error) };
}
