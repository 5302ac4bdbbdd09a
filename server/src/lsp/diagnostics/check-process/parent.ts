// Checking a workspace makes much garbage, and wants the optimiser. In a process of its own it holds no hover up,
// runs at a low priority, and gives all its memory back when it ends.

import type { ChildProcess } from 'node:child_process';
import { constants, setPriority } from 'node:os';
import { bundleEntry } from '../../../base/bundle-entry';
import { Cancelled } from '../../../base/cancellation';
import { orNothing } from '../../../base/node-file-system';
import type { FileResult } from '../../../diagnostics/check/plain-results';
import type { Workspace } from '../../../workspace/workspace';
import { CHECK_PROCESS_ARGUMENT, type FolderRequest, type FolderResponse } from './messages';

/** It outlasts the pauses in editing, since a new one must index the workspace again. */
const IDLE_MILLISECONDS = 60_000;

/** V8 would let the heap grow to four times what is alive. */
const FLAGS: readonly string[] = ['--heap-growing-percent=30'];

export class CheckProcess {
  private child: ChildProcess | undefined;
  /** The one whose state the process has. */
  private workspace: Workspace | undefined;
  private idleTimer: NodeJS.Timeout | undefined;

  constructor() {
    process.on('exit', () => this.end());
  }

  /** One call at a time, each with a workspace that never changes. Throws `Cancelled`. */
  async check(workspace: Workspace, folder: Omit<FolderRequest, 'state'>): Promise<readonly FileResult[]> {
    clearTimeout(this.idleTimer);
    const child = this.child ?? (await this.start());
    const state = workspace === this.workspace ? undefined : workspace.state;
    this.workspace = workspace;
    try {
      const response = await responseTo(child, { ...folder, state });
      if (response.kind === 'results') return response.results;
      throw response.kind === 'cancelled' ? new Cancelled() : new Error(response.stack);
    } finally {
      this.idleTimer = setTimeout(() => this.end(), IDLE_MILLISECONDS).unref();
    }
  }

  private async start(): Promise<ChildProcess> {
    const { fork } = await import('node:child_process');
    // The server's own streams belong to the editor, which waits for them to close.
    const child = fork(bundleEntry(), [CHECK_PROCESS_ARGUMENT], {
      execArgv: [...FLAGS],
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    const { pid } = child;
    if (pid !== undefined) orNothing(() => setPriority(pid, constants.priority.PRIORITY_BELOW_NORMAL));
    const forget = (): void => {
      if (this.child === child) this.end();
    };
    child.on('exit', forget).on('error', forget).unref();
    child.channel?.unref();
    this.child = child;
    return child;
  }

  private end(): void {
    this.child?.kill();
    this.child = undefined;
    this.workspace = undefined;
  }
}

function responseTo(child: ChildProcess, request: FolderRequest): Promise<FolderResponse> {
  return new Promise((resolve) => {
    const settle = (response: FolderResponse): void => {
      child.off('message', settle).off('exit', fail).off('error', fail);
      resolve(response);
    };
    const fail = (cause: unknown, signal?: unknown): void =>
      settle({ kind: 'fault', stack: `the check of ${request.directory} ended early (${cause ?? signal})` });
    child.on('message', settle).on('exit', fail).on('error', fail).send(request);
  });
}
