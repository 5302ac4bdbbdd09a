// What the handlers share: the workspace, the settings, and the way to put a question.

import { isAbsolute, sep } from 'node:path';
import type { CancellationToken, Connection } from 'vscode-languageserver';
import { DEFAULT_SETTINGS, type Settings } from '../../../shared/settings';
import { type Cancellation, Cancelled, NEVER_CANCELLED } from '../base/cancellation';
import { LimitExceeded } from '../base/limits';
import { nodeFileSystem } from '../base/node-file-system';
import { Checker } from '../semantics/checker';
import type { SourceFile } from '../syntax/source-file';
import { type Gap, isGap } from '../workspace/program';
import type { Snapshot } from '../workspace/snapshot';
import { Workspace } from '../workspace/workspace';
import type { ClientAbilities } from './client-abilities';
import { Documents, pathOf } from './documents';
import { LSPErrorCodes, ResponseError } from './protocol';
import { readSettings } from './settings';
import { TreeKeeper } from './tree-keeper';

export interface Question {
  readonly checker: Checker;
  readonly file: SourceFile;
}

/** A document was opened, edited or closed; or the disk, the folders or the settings changed. */
export type Change =
  { readonly kind: 'open' | 'edit' | 'close'; readonly uri: string } | { readonly kind: 'surroundings' };

/** In characters: the dozen files of dependencies that the latest hovers led to. */
const TEXT_BUDGET = 700_000;

export class Session {
  readonly workspace: Workspace = new Workspace({
    fileSystem: nodeFileSystem,
    environment: process.env,
    textBudget: TEXT_BUDGET,
  });
  readonly documents: Documents = new Documents(this.workspace);
  readonly trees: TreeKeeper = new TreeKeeper();
  settings: Settings = DEFAULT_SETTINGS;
  isShutDown = false;
  private revision = 0;
  private folders: readonly string[] = [];
  private readonly listeners: ((change: Change) => void)[] = [];

  constructor(
    readonly connection: Connection,
    readonly client: ClientAbilities,
  ) {}

  configure(given: unknown): void {
    this.settings = readSettings(given, (mistake) => this.connection.console.warn(mistake));
    this.workspace.configure(this.settings.build);
  }

  onChange(listener: (change: Change) => void): void {
    this.listeners.push(listener);
  }

  changed(change: Change): void {
    this.revision++;
    for (const listener of this.listeners) listener(change);
  }

  /** Cancelled by the next change, by shutdown, or by `request`. */
  untilChange(request: Cancellation = NEVER_CANCELLED): Cancellation {
    const { revision } = this;
    const isOvertaken = (): boolean => revision !== this.revision || this.isShutDown;
    return {
      get isCancellationRequested(): boolean {
        return isOvertaken() || request.isCancellationRequested;
      },
    };
  }

  changeFolders(added: readonly string[], removed: readonly string[]): void {
    const gone = removed.map(pathOf);
    this.folders = [
      ...this.folders.filter((folder) => !gone.includes(folder)),
      ...added.map(pathOf).filter(isAbsolute),
    ];
    this.workspace.setFolders(this.folders);
  }

  /** Whether a file is the user's to mend. Go's own source is, for someone who has opened it as a workspace. */
  isUsersOwn({ checker, file }: Question): boolean {
    const { origin } = checker.program.packageOf(file);
    return origin === 'standard' ? this.isInFolders(file.path) : origin === 'workspace';
  }

  isInFolders(path: string): boolean {
    return this.folders.some((folder) => (path + sep).startsWith(folder + sep));
  }

  question(uri: string, snapshot: Snapshot = this.workspace.snapshot()): Question | Gap {
    const loaded = snapshot.load(pathOf(uri));
    return isGap(loaded) ? loaded : { checker: new Checker(loaded.program), file: loaded.file };
  }

  /** Answers a request about a document. Past a limit the answer is null, and by default also where it cannot be read. */
  async answer<Result>(
    uri: string,
    token: CancellationToken,
    ask: (question: Question) => Result | Promise<Result>,
    ifUnreadable?: (gap: Gap) => Result,
  ): Promise<Result | null> {
    try {
      if (token.isCancellationRequested) throw new Cancelled();
      const question = this.question(uri);
      return isGap(question) ? (ifUnreadable?.(question) ?? null) : await this.trees.use(() => ask(question));
    } catch (error) {
      if (error instanceof Cancelled) throw new ResponseError(LSPErrorCodes.RequestCancelled, error.message);
      if (error instanceof LimitExceeded) return null;
      if (!(error instanceof ResponseError)) this.logFault(error);
      throw error;
    }
  }

  logFault(error: unknown): void {
    this.connection.console.error(error instanceof Error ? (error.stack ?? error.message) : String(error));
  }
}
