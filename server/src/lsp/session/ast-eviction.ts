// The trees of a file take twenty times the room of its text, and a hover needs those of one function.

import type { Workspace } from '../../workspace/workspace';

/** Long enough that the requests of one look at a function share its tree. */
const KEPT_MILLISECONDS = 5000;

/** Frees the bodies that requests have parsed, once no request is left that might hold their nodes. */
export class AstEviction {
  private users = 0;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly workspace: Workspace) {}

  async use<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    this.users++;
    try {
      return await work();
    } finally {
      this.users--;
      this.timer ??= setTimeout(() => this.release(), KEPT_MILLISECONDS).unref();
    }
  }

  /** A request that still runs sets the timer again when it ends. */
  private release(): void {
    this.timer = undefined;
    if (this.users === 0) this.workspace.forgetBodies();
  }
}
