/** Short runs show nothing, and long ones do not flicker. */
const QUIET_MILLISECONDS = 500;
const REDRAW_MILLISECONDS = 100;

/** A line on the terminal that counts files, or the `unit` that is given. Where standard error is no terminal, it is silent. */
export class Progress {
  private done = 0;
  private nextDraw: number = performance.now() + QUIET_MILLISECONDS;
  private isShown = false;

  constructor(
    private readonly verb: string,
    private readonly total: number,
    private readonly unit: string = 'files',
  ) {}

  advance(count = 1): void {
    if (count === 0) return;
    this.done += count;
    if (!process.stderr.isTTY || process.env.TERM === 'dumb' || performance.now() < this.nextDraw) return;
    this.nextDraw = performance.now() + REDRAW_MILLISECONDS;
    this.isShown = true;
    process.stderr.write(`\r${this.verb} ${this.done} of ${this.total} ${this.unit}`);
  }

  /** Call before printing anything else, and at the end. */
  clear(): void {
    if (this.isShown) process.stderr.write('\r\x1b[K');
    this.isShown = false;
  }
}
