// Checks the whole workspace in the background, one folder at a time.

import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Diagnostic as ProtocolDiagnostic } from 'vscode-languageserver';
import { Cancelled, NEVER_CANCELLED } from '../../base/cancellation';
import type { WalkedFolder } from '../../workspace/packages/walk';
import type { Workspace } from '../../workspace/workspace';
import { BackgroundPacer } from '../session/background-pacer';
import { pathOf } from '../session/documents';
import type { Session, WorkspaceEvent } from '../session/session';
import { WorkProgress } from '../session/work-progress';
import type { CheckProcess } from './check-process/parent';
import type { DiskWatcher } from './disk-watcher';
import { diagnosticsByPath } from './protocol-diagnostic';
import type { Publisher } from './publisher';

/** A pass starts once there has been no change for this long, so that a first hover and open files go first. */
const QUIET_MILLISECONDS = 400;
/** Or after this long, however the user types. */
const LONGEST_DELAY_MILLISECONDS = 2000;
/** Both waits grow with the cost of the latest pass, so that steady typing keeps at most a third of a core busy. */
const LONGEST_QUIET_MILLISECONDS = 3000;
/** A repeated pass shows no progress for this long, since a spinner after every edit would be a distraction. */
const SILENT_MILLISECONDS = 5000;

/**
 * A finding can rest on any package, even one that imports its own, so each change asks for a pass over
 * all folders. A pass is never restarted: a change during it asks for one more.
 */
export class WorkspaceCheck {
  private isRunning = false;
  private needsPass = false;
  /** In milliseconds: how long the latest pass took, unless it was a first one. */
  private repeatDuration = 0;
  private lastChange: number = performance.now();
  /** The folders of the latest edits, which go before the others. */
  private readonly edited: Set<string> = new Set();
  /** The open documents whose text may not be the disk's. Opening or closing any other changes nothing. */
  private readonly modified: Set<string> = new Set();
  private visited: ReadonlySet<string> = new Set();

  constructor(
    private readonly session: Session,
    private readonly publisher: Publisher,
    private readonly watcher: DiskWatcher,
    private readonly checkProcess: CheckProcess,
  ) {}

  start(): void {
    this.session.onChange((change) => this.notice(change));
    this.requestPass();
  }

  private get isOn(): boolean {
    return this.session.settings.diagnostics.scope !== 'openFiles' && !this.session.isShutDown;
  }

  private notice(change: WorkspaceEvent): void {
    this.lastChange = performance.now();
    if (change.kind !== 'surroundings') {
      const path = pathOf(change.uri);
      if (change.kind === 'open' && this.session.documents.isSaved(path)) return;
      if (change.kind !== 'close') this.modified.add(path);
      else if (!this.modified.delete(path)) return;
      if (!this.isOn) return;
      this.edited.add(dirname(path));
    }
    this.requestPass();
  }

  private requestPass(): void {
    this.needsPass = true;
    if (!this.isRunning) void this.run();
  }

  private async run(): Promise<void> {
    this.isRunning = true;
    while (this.needsPass) {
      const quiet = Math.min(QUIET_MILLISECONDS + this.repeatDuration / 4, LONGEST_QUIET_MILLISECONDS);
      const deadline = performance.now() + LONGEST_DELAY_MILLISECONDS + this.repeatDuration * 2;
      const delay = (): number => Math.min(this.lastChange + quiet, deadline) - performance.now();
      while (delay() > 0) await sleep(delay(), undefined, { ref: false });
      if (this.session.isShutDown) break;
      this.needsPass = false;
      await this.pass().catch((error: unknown) => this.recover(error));
    }
    this.isRunning = false;
  }

  private async pass(): Promise<void> {
    // While the user types, the pass sees the buffers as they were, and so keeps its facts.
    let workspace = this.session.frozenWorkspace;
    const folders = await this.listFolders();
    const pending = new Set([
      ...this.publisher.filesWithFindings.map((path) => dirname(path)),
      ...folders.keys(),
    ]);
    const total = [...folders.values()].reduce((sum, { names }) => sum + names.length, 0);
    const hasNewFolders = [...folders.keys()].some((directory) => !this.visited.has(directory));
    const start = performance.now();
    const showsProgressFrom = start + (hasNewFolders ? 0 : SILENT_MILLISECONDS);
    let progress: WorkProgress | undefined;
    this.visited = new Set(folders.keys());
    let done = 0;
    try {
      while (pending.size > 0) {
        if (performance.now() >= showsProgressFrom)
          progress ??= new WorkProgress(this.session, 'checking the workspace');
        // While the user types, the edited folder would be checked again between any two others.
        const isQuiet = performance.now() - this.lastChange >= QUIET_MILLISECONDS;
        const [directory = ''] = isQuiet && this.edited.size > 0 ? this.edited : pending;
        if (isQuiet) {
          this.edited.delete(directory);
          workspace = this.session.frozenWorkspace;
        }
        await this.check(directory, folders.get(directory), workspace);
        if (pending.delete(directory)) done += folders.get(directory)?.names.length ?? 0;
        progress?.report(done, total);
      }
    } finally {
      progress?.end();
      this.repeatDuration = hasNewFolders ? 0 : performance.now() - start;
    }
  }

  /** Those to check, by their paths. All are watched even where none is checked, since facts rest on them. */
  private async listFolders(): Promise<Map<string, WalkedFolder>> {
    const pacer = new BackgroundPacer(NEVER_CANCELLED);
    const folders: WalkedFolder[] = [];
    for (const folder of this.session.workspace.snapshot().workspaceFolders()) {
      folders.push(folder);
      await pacer.yield();
    }
    this.watcher.followWorkspace(folders.map(({ directory }) => directory));
    return new Map(
      folders
        .filter(({ names }) => this.isOn && names.length > 0)
        .map((folder) => [folder.directory, folder]),
    );
  }

  /** Without a `folder`, the directory is no longer one to check, and loses its findings. */
  private async check(
    directory: string,
    folder: WalkedFolder | undefined,
    workspace: Workspace,
  ): Promise<void> {
    const { publisher } = this;
    try {
      const findings = this.isOn && folder ? await this.findingsOf(folder, workspace) : undefined;
      const known = publisher.filesWithFindings.filter((path) => dirname(path) === directory);
      for (const path of new Set([...known, ...(findings?.keys() ?? [])]))
        publisher.publishFile(path, findings?.get(path) ?? []);
    } catch (error) {
      this.recover(error);
    }
  }

  private async findingsOf(
    { directory, names }: WalkedFolder,
    workspace: Workspace,
  ): Promise<Map<string, ProtocolDiagnostic[]>> {
    const { session } = this;
    const severities = session.settings.severity;
    const { results } = await this.checkProcess.check(workspace, {
      kind: 'folder',
      directory,
      names,
      severities,
    });
    return diagnosticsByPath(session, workspace, results);
  }

  /** A fault in one folder must not cost the others their findings. */
  private recover(error: unknown): void {
    if (error instanceof Cancelled) this.needsPass = true;
    else this.session.logFault(error);
  }
}
