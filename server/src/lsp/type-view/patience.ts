import { setTimeout as sleep } from 'node:timers/promises';
import type { CancellationToken } from 'vscode-languageserver';
import { Cancelled, type Pacer } from '../../base/cancellation';
import { BackgroundPacer } from '../background-pacer';
import { SETTLE_MILLISECONDS } from '../debouncer';
import { LSPErrorCodes, ResponseError } from '../protocol';
import type { Question, Session } from '../session';

/** Answers the requests that take many slices, and that a hover must be able to overtake. */
export class Patience {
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

  /** Starts again where a change overtakes the question, so that the answer is of one revision. */
  async answer<Result>(
    uri: string,
    token: CancellationToken,
    ask: (question: Question, pacer: Pacer) => Promise<Result>,
  ): Promise<Result | null> {
    const { session } = this;
    while (!token.isCancellationRequested && !session.isShutDown) {
      const overtaken = session.untilChange(token);
      const answer = await session.answer(uri, token, (question) =>
        ask(question, new BackgroundPacer(overtaken)).catch((error: unknown) => {
          if (error instanceof Cancelled) return null;
          throw error;
        }),
      );
      if (!overtaken.isCancellationRequested) return answer;
      await this.settle();
    }
    throw new ResponseError(LSPErrorCodes.RequestCancelled, new Cancelled().message);
  }
}
