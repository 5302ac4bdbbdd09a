// The trees of a file take twenty times the room of its text, and a hover needs those of one function.

import type { ReleaseBodies } from '../../diagnostics/check/body-cache';
import { BodyCache } from '../../diagnostics/check/body-cache';
import type { SourceFile } from '../../syntax/source-file';
import type { Workspace } from '../../workspace/workspace';

/** In characters. */
const BODY_BUDGET = 100_000;

/** Frees the trees of a file that was parsed whole, once no request is left that might hold their nodes. */
export class AstEviction {
  private readonly parsedWhole: Set<SourceFile> = new Set();
  private users = 0;

  constructor(private readonly workspace: Workspace) {}

  async use<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    this.users++;
    try {
      return await work();
    } finally {
      if (--this.users === 0) this.release();
    }
  }

  /** `work` may release what it has checked so far, which is done unless another request runs. */
  useWhole<Result>(file: SourceFile, work: (release: ReleaseBodies) => Promise<Result>): Promise<Result> {
    const bodies = new BodyCache(BODY_BUDGET);
    this.parsedWhole.add(file);
    return this.use(() =>
      work((checked, read) => {
        if (this.users === 1) bodies.release(checked, read);
      }),
    );
  }

  private release(): void {
    // The search for witnesses has parsed functions of many other files.
    if (this.parsedWhole.size > 0) this.workspace.forgetBodies();
    for (const file of this.parsedWhole) file.forgetTrees();
    this.parsedWhole.clear();
  }
}
