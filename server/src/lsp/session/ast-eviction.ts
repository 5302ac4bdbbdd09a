// The trees of a file take twenty times the room of its text, and a hover needs those of one function.

import type { SourceFile } from '../../syntax/source-file';
import type { Workspace } from '../../workspace/workspace';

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

  useWhole<Result>(file: SourceFile, work: () => Promise<Result>): Promise<Result> {
    this.parsedWhole.add(file);
    return this.use(work);
  }

  private release(): void {
    // The search for witnesses has parsed functions of many other files.
    if (this.parsedWhole.size > 0) this.workspace.forgetBodies();
    for (const file of this.parsedWhole) file.forgetTrees();
    this.parsedWhole.clear();
  }
}
