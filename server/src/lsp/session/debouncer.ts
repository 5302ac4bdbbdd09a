import { type Cancellation, Cancelled } from '../../base/cancellation';
import type { Session } from './session';

/** Longer than the gap between two keystrokes, and long enough for a first hover to go first. */
export const SETTLE_MILLISECONDS = 150;

/** Runs background work once the changes have paused. The work is told when another change overtakes it. */
export class Debouncer {
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly session: Session,
    private readonly work: (overtaken: Cancellation) => Promise<void> | void,
  ) {}

  schedule(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.run(), SETTLE_MILLISECONDS);
  }

  private async run(): Promise<void> {
    try {
      if (!this.session.isShutDown) await this.work(this.session.untilChange());
    } catch (error) {
      if (!(error instanceof Cancelled)) this.session.logFault(error);
    }
  }
}
