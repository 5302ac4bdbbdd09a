import { Pacer } from '../base/cancellation';
import { remember } from '../base/collections';
import { Checker } from '../semantics/checker';
import type { SourceFile } from '../syntax/source-file';
import type { Program, UnresolvedReason } from '../workspace/program';
import { isUnresolved } from '../workspace/program';
import type { Snapshot } from '../workspace/snapshot';
import type { Workspace } from '../workspace/workspace';

/** A file, in the build that answers for it. */
export interface FileContext {
  readonly analysis: Analysis;
  readonly checker: Checker;
  readonly file: SourceFile;
}

/** What outlives a request. It holds plain data only, and so keeps no file in memory. */
export class AnalysisHost {
  constructor(readonly workspace: Workspace) {}

  /** Starts a request on the workspace as it is now. */
  analysis(pacer: Pacer = new Pacer()): Analysis {
    return new Analysis(this, this.workspace.snapshot(), pacer);
  }
}

/** One request's view of one revision, with a checker for each build that it meets. */
export class Analysis {
  private readonly checkers: Map<Program, Checker> = new Map();

  constructor(
    readonly host: AnalysisHost,
    readonly snapshot: Snapshot,
    readonly pacer: Pacer,
  ) {}

  load(path: string): FileContext | UnresolvedReason {
    const loaded = this.snapshot.load(path);
    if (isUnresolved(loaded)) return loaded;
    const { file, program } = loaded;
    return { analysis: this, file, checker: remember(this.checkers, program, () => new Checker(program)) };
  }
}
