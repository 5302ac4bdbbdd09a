// What the handlers share: the workspace, the settings, and the way to answer a request.

import { isAbsolute, sep } from 'node:path';
import type { CancellationToken, Connection } from 'vscode-languageserver';
import { DEFAULT_SETTINGS, type Settings } from '../../../../shared/settings';
import type { FileContext } from '../../analysis/analysis';
import { AnalysisHost } from '../../analysis/analysis';
import { type Cancellation, Cancelled, NEVER_CANCELLED, Pacer } from '../../base/cancellation';
import { LimitExceeded } from '../../base/limits';
import { nodeFileSystem } from '../../base/node-file-system';
import { isUnresolved, type UnresolvedReason } from '../../workspace/program';
import { Workspace } from '../../workspace/workspace';
import type { ClientFeatures } from '../protocol/client-features';
import { LSPErrorCodes, ResponseError } from '../protocol/library';
import { readSettings } from '../protocol/settings';
import { AstEviction } from './ast-eviction';
import { Documents, pathOf } from './documents';

/** A document was opened, edited or closed; or the disk, the folders or the settings changed. */
export type WorkspaceEvent =
  | { readonly kind: 'open' | 'edit' | 'close'; readonly uri: string }
  | {
      readonly kind: 'surroundings';
      /** The files that were written, where that is known. */
      readonly paths?: readonly string[];
    };

/** In characters: the dozen files of dependencies that the latest hovers led to. */
const TEXT_BUDGET = 700_000;

export class Session {
  readonly workspace: Workspace = new Workspace({
    fileSystem: nodeFileSystem,
    environment: process.env,
    textBudget: TEXT_BUDGET,
  });
  readonly host: AnalysisHost = new AnalysisHost(this.workspace);
  readonly documents: Documents = new Documents(this.workspace);
  readonly trees: AstEviction = new AstEviction(this.workspace);
  settings: Settings = DEFAULT_SETTINGS;
  isBesideGopls = false;
  isShutDown = false;
  private revision = 0;
  private frozen: Workspace | undefined;
  private folders: readonly string[] = [];
  private readonly listeners: ((change: WorkspaceEvent) => void)[] = [];

  constructor(
    readonly connection: Connection,
    readonly client: ClientFeatures,
  ) {}

  configure(given: unknown): void {
    this.settings = readSettings(given, (mistake) => this.connection.console.warn(mistake));
    this.workspace.configure(this.settings.build);
  }

  onChange(listener: (change: WorkspaceEvent) => void): void {
    this.listeners.push(listener);
  }

  changed(change: WorkspaceEvent): void {
    this.revision++;
    this.frozen = undefined;
    this.host.invalidate();
    for (const listener of this.listeners) listener(change);
  }

  /** A copy of the workspace that later changes leave alone. It is the same one until the next change. */
  get frozenWorkspace(): Workspace {
    this.frozen ??= this.workspace.fork(new Map());
    return this.frozen;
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

  /** Whether a file is the user's to fix. Go's own source is, for someone who has opened it as a workspace. */
  isUsersOwn({ checker, file }: FileContext): boolean {
    const { origin } = checker.program.packageOf(file);
    return origin === 'standard' ? this.isInFolders(file.path) : origin === 'workspace';
  }

  isInFolders(path: string): boolean {
    return this.folders.some((folder) => (path + sep).startsWith(folder + sep));
  }

  /** Answers a request about a document. Past a limit the answer is null, and by default also where it cannot be read. */
  async answer<Result>(
    uri: string,
    token: CancellationToken,
    ask: (request: FileContext) => Result | Promise<Result>,
    ifUnreadable?: (unresolved: UnresolvedReason) => Result,
    pacer: Pacer = new Pacer(token),
  ): Promise<Result | null> {
    try {
      if (token.isCancellationRequested) throw new Cancelled();
      const request = this.host.analysis(pacer).load(pathOf(uri));
      return isUnresolved(request)
        ? (ifUnreadable?.(request) ?? null)
        : await this.trees.use(() => ask(request));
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
