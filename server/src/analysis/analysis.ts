import { Pacer } from '../base/cancellation';
import { remember } from '../base/collections';
import type { FileSystem } from '../base/file-system';
import { withinLimits } from '../base/limits';
import { Checker } from '../semantics/checker';
import type { Node } from '../syntax/ast';
import { detached } from '../syntax/lexer/scanner';
import type { SourceFile } from '../syntax/source-file';
import type { BuildChoice, Program, UnresolvedReason } from '../workspace/program';
import { isUnresolved } from '../workspace/program';
import type { Snapshot } from '../workspace/snapshot';
import type { Workspace } from '../workspace/workspace';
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

/** What outlives a request. It holds plain data only, and so keeps no file in memory. */
export class AnalysisHost {
  private revision: Revision | undefined;

  constructor(
    readonly workspace: Workspace,
    private readonly words: WordIndex = new WordIndex(),
  ) {}

  /** Starts a request on the workspace as it is now. */
  analysis(pacer: Pacer = new Pacer()): Analysis {
    if (this.revision?.version !== this.workspace.version) this.invalidate();
    this.revision ??= new Revision(this.workspace.version, this.words);
    return new Analysis(this, this.revision, this.workspace.snapshot(), pacer);
  }

  /** Call it when files on the disk have changed. A change of buffers or settings is noticed without. */
  invalidate(): void {
    this.revision = undefined;
  }

  /** A host for the workspace as it would be with these texts, by path. */
  withChange(texts: ReadonlyMap<string, string>): AnalysisHost {
    return new AnalysisHost(this.workspace.fork(texts), this.words);
  }

  /** A host for other files at the same paths, such as those of a git revision. */
  withFileSystem(fileSystem: FileSystem): AnalysisHost {
    return new AnalysisHost(this.workspace.withFileSystem(fileSystem), this.words);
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
  ) {}

  load(path: string, choice?: BuildChoice): FileContext | UnresolvedReason {
    const load = (): FileContext | UnresolvedReason => {
      const loaded = this.snapshot.load(path, choice);
      if (isUnresolved(loaded)) return loaded;
      const { file, program } = loaded;
      return { analysis: this, file, checker: remember(this.checkers, program, () => new Checker(program)) };
    };
    return choice ? load() : remember(this.contexts, path, load);
  }

  /** Nothing where the file cannot be read, or the declaration lies past a limit. */
  resolve(site: Site): NodeContext | undefined {
    const context = this.load(site.path);
    if (isUnresolved(context)) return undefined;
    const node = withinLimits(() => nodeOfSite(context.file, site));
    return node && { ...context, node };
  }

  /**
   * Plain data that follows from one file and from the declarations that it can see, but not from
   * other files' bodies. It is computed once for a revision. Nothing where the file cannot be read.
   */
  async fact<Value>(
    path: string,
    key: string,
    compute: (context: FileContext) => Value | Promise<Value>,
  ): Promise<Value | undefined> {
    const facts = remember(this.revision.facts, path, () => new Map<string, unknown>());
    if (facts.has(key)) return facts.get(key) as Value;
    await this.pacer.yield();
    const context = this.load(path);
    if (isUnresolved(context)) return undefined;
    // A copy, since a name that is cut from a file's text would keep all of the text alive.
    const value: Value = JSON.parse(JSON.stringify((await compute(context)) ?? null)) ?? undefined;
    facts.set(detached(key), value);
    return value;
  }
}
