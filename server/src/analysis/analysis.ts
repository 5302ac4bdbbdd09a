import { Pacer } from '../base/cancellation';
import { remember } from '../base/collections';
import type { FileSystem } from '../base/file-system';
import { withinLimits } from '../base/limits';
import { Checker } from '../semantics/checker';
import type { Node } from '../syntax/ast';
import { detached } from '../syntax/lexer/scanner';
import type { SourceFile } from '../syntax/source-file';
import type { BuildChoice, LoadedFile, Program, UnresolvedReason } from '../workspace/program';
import { isUnresolved } from '../workspace/program';
import type { Snapshot } from '../workspace/snapshot';
import type { Workspace } from '../workspace/workspace';
import { ReadLog } from './cache/read-log';
import { WordIndex } from './index/word-index';
import { Revision } from './revision';
import type { Site } from './site';
import { nodeOfSite } from './site';

/** A file, in the build that answers for it. */
export interface FileContext {
  readonly analysis: Analysis;
  readonly checker: Checker;
  readonly file: SourceFile;
}

export interface NodeContext<Kind extends Node = Node> extends FileContext {
  readonly node: Kind;
}

/** Characters of facts that a server keeps. */
const FACT_BUDGET = 2_000_000;

/** What outlives a request. It holds plain data only, and so keeps no file in memory. */
export class AnalysisHost {
  private revision: Revision | undefined;

  constructor(
    readonly workspace: Workspace,
    private readonly factBudget: number = FACT_BUDGET,
    private readonly words: WordIndex = new WordIndex(),
  ) {}

  /** Starts a request on the workspace as it is now. */
  analysis(pacer: Pacer = new Pacer()): Analysis {
    if (this.revision?.version !== this.workspace.version) this.invalidate();
    this.revision ??= new Revision(this.workspace.version, this.words, this.factBudget);
    return new Analysis(this, this.revision, this.workspace.snapshot(), pacer);
  }

  /** Call it when files on the disk have changed. A change of buffers or settings is noticed without. */
  invalidate(): void {
    this.revision = undefined;
  }

  /** A host for the workspace as it would be with these texts, by path. */
  withChange(texts: ReadonlyMap<string, string>): AnalysisHost {
    return new AnalysisHost(this.workspace.fork(texts), this.factBudget, this.words);
  }

  /** A host for other files at the same paths, such as those of a git revision. */
  withFileSystem(fileSystem: FileSystem): AnalysisHost {
    return new AnalysisHost(this.workspace.withFileSystem(fileSystem), this.factBudget, this.words);
  }
}

/** One request's view of one revision, with a checker for each build that it meets. */
export class Analysis {
  private readonly checkers: Map<Program, Checker> = new Map();
  private readonly contexts: Map<string, FileContext | UnresolvedReason> = new Map();

  constructor(
    readonly host: AnalysisHost,
    readonly revision: Revision,
    readonly snapshot: Snapshot,
    readonly pacer: Pacer,
    readonly log: ReadLog = new ReadLog(),
  ) {}

  load(path: string, choice?: BuildChoice): FileContext | UnresolvedReason {
    const load = (): FileContext | UnresolvedReason => {
      const loaded = this.snapshot.load(path, choice);
      if (isUnresolved(loaded)) return loaded;
      return this.contextOf(loaded);
    };
    return choice ? load() : remember(this.contexts, path, load);
  }

  contextOf({ file, program }: LoadedFile): FileContext {
    return { analysis: this, file, checker: remember(this.checkers, program, () => new Checker(program)) };
  }

  /** Nothing where the file cannot be read, or the declaration lies past a limit. */
  resolve(site: Site): NodeContext | undefined {
    const context = this.load(site.path);
    if (isUnresolved(context)) return undefined;
    const node = withinLimits(() => nodeOfSite(context.file, site));
    return node && { ...context, node };
  }

  /**
   * Plain data about one file, which is computed once for a revision and cached with the results that
   * use it. The key must name all else that it depends on. Nothing where the file cannot be read.
   */
  async fact<Value>(
    path: string,
    key: string,
    compute: (context: FileContext) => Value | Promise<Value>,
  ): Promise<Value | undefined> {
    const { facts } = this.revision;
    const fullKey = `${path}\0${key}`;
    let fact = facts.get(fullKey);
    if (!fact) {
      await this.pacer.yield();
      const reads = new Set<string>();
      const value = await this.log.record(reads, () => {
        const context = this.load(path);
        return isUnresolved(context) ? undefined : compute(context);
      });
      const { inputs } = this.snapshot.view;
      fact = {
        key: detached(fullKey),
        value: JSON.stringify(value ?? null),
        reads: [...reads],
        inputs,
      };
      facts.set(fact.key, fact);
    }
    this.log.noteFact(fact);
    return JSON.parse(fact.value) ?? undefined;
  }
}

/** The same file and snapshot with new checkers, which hold no freed node and hide no read from the log. */
export function renewed({ analysis, checker: { program }, file }: FileContext): FileContext {
  const { host, revision, snapshot, pacer, log } = analysis;
  return new Analysis(host, revision, snapshot, pacer, log).contextOf({ file, program });
}
