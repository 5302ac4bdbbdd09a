export interface Cancellation {
  readonly isCancellationRequested: boolean;
}

export const NEVER_CANCELLED: Cancellation = { isCancellationRequested: false };

export class Cancelled extends Error {
  constructor() {
    super('the request was cancelled');
  }
}

/** Short enough that a hover which arrives during background work is not held up noticeably. */
const SLICE_MILLISECONDS = 2;

/** Cuts long work into slices: synchronous code can see neither a cancellation nor a new request. */
export class Pacer {
  private sliceStart: number = performance.now();

  constructor(
    private readonly cancellation: Cancellation = NEVER_CANCELLED,
    private readonly sliceMilliseconds: number = SLICE_MILLISECONDS,
  ) {}

  /** Whether the slice is used up. A tight loop asks this first, as an `await` costs more. */
  get isDue(): boolean {
    return this.sliceLength >= this.sliceMilliseconds;
  }

  protected get sliceLength(): number {
    return performance.now() - this.sliceStart;
  }

  /** Call between small pieces of work. Throws `Cancelled`. */
  async yield(): Promise<void> {
    if (this.isDue) {
      await this.pause();
      this.sliceStart = performance.now();
    }
    if (this.cancellation.isCancellationRequested) throw new Cancelled();
  }

  protected pause(): Promise<void> {
    return new Promise<void>((resolve) => setImmediate(resolve));
  }
}

class Unpaced extends Pacer {
  override get isDue(): boolean {
    return false;
  }
}

/** For a process that has no other request to answer. */
export const UNPACED: Pacer = new Unpaced();
