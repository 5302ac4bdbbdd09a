import { setTimeout as sleep } from 'node:timers/promises';
import { type Cancellation, Pacer } from '../../base/cancellation';

/** A request passes through several turns of the event loop, and may wait for a slice in each. */
const SLICE_MILLISECONDS = 0.2;
/** For so long after a message the client counts as busy, and each slice is followed by a rest. */
const BUSY_MILLISECONDS = 10;
const SHORTEST_REST_MILLISECONDS = 1;
const LONGEST_REST_MILLISECONDS = 100;
/** Some steps cannot be cut short, such as skimming a large file. The rest grows with them, so that few hovers meet one. */
const REST_PER_SLICE = 3;

let lastMessage = -Infinity;

export function noteMessage(): void {
  lastMessage = performance.now();
}

/** Paces work that a hover must not notice. It runs at full speed while the client is silent. */
export class BackgroundPacer extends Pacer {
  constructor(cancellation: Cancellation) {
    super(cancellation, SLICE_MILLISECONDS);
  }

  protected override async pause(): Promise<void> {
    const rest = Math.min(this.sliceLength * REST_PER_SLICE, LONGEST_REST_MILLISECONDS);
    await super.pause();
    const isClientBusy = performance.now() - lastMessage < BUSY_MILLISECONDS;
    if (isClientBusy) await sleep(Math.max(rest, SHORTEST_REST_MILLISECONDS));
  }
}
