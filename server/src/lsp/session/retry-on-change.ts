import { setTimeout as sleep } from 'node:timers/promises';
import type { CancellationToken } from 'vscode-languageserver';
import type { FileContext } from '../../analysis/analysis';
import { Cancelled, type Pacer } from '../../base/cancellation';
import { LSPErrorCodes, ResponseError } from '../protocol/library';
import { BackgroundPacer } from './background-pacer';
import { SETTLE_MILLISECONDS } from './debouncer';
import type { Session } from './session';

/** Answers the requests that take many slices, and that a hover must be able to overtake. */
export class RetryOnChange {
  private lastChange = -Infinity;

  constructor(private readonly session: Session) {
    session.onChange(() => {
      this.lastChange = performance.now();
    });
  }

  /** For what the user did not ask for: waits until the opening or the typing has paused. */
  async settle(): Promise<void> {
    const remaining = (): number => this.lastChange + SETTLE_MILLISECONDS - performance.now();
    while (remaining() > 0) await sleep(remaining());
  }

  /** Starts again where a change overtakes the request, so that the answer is of one revision. */
  async answer<Result>(
    uri: string,
    token: CancellationToken,
    ask: (request: FileContext, pacer: Pacer) => Promise<Result>,
  ): Promise<Result | null> {
    const { session } = this;
    while (!token.isCancellationRequested && !session.isShutDown) {
      const overtaken = session.untilChange(token);
      const answer = await session.answer(
        uri,
        token,
        (request) =>
          ask(request, request.analysis.pacer).catch((error: unknown) => {
            if (error instanceof Cancelled) return null;
            throw error;
          }),
        undefined,
        new BackgroundPacer(overtaken),
      );
      if (!overtaken.isCancellationRequested) return answer;
      await this.settle();
    }
    throw new ResponseError(LSPErrorCodes.RequestCancelled, new Cancelled().message);
  }
}
