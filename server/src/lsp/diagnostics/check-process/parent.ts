// Checking makes much garbage, and wants the optimiser. In a process of its own it holds no hover up,
// runs at a low priority, and gives all its memory back when it ends.

import { type ChildProcess, fork } from 'node:child_process';
import { constants, setPriority } from 'node:os';
import { bundleEntry } from '../../../base/bundle-entry';
import { Cancelled } from '../../../base/cancellation';
import { orNothing } from '../../../base/node-file-system';
import type { Workspace } from '../../../workspace/workspace';
import type { CheckKind, CheckRequest, CheckResponse, CheckResults, CheckSubject } from './messages';
import { CANCEL_DOCUMENT, CHECK_PROCESS_ARGUMENT } from './messages';

/** It outlasts the pauses in editing, since a new one must index the workspace again. */
const IDLE_MILLISECONDS = 60_000;

/** V8 would let the heap grow to four times what is alive. */
const FLAGS: readonly string[] = ['--heap-growing-percent=30'];

/** The process ended before it had answered. The next check starts a new one. */
export class ProcessEnded extends Error {}

export class CheckProcess {
  private child: ChildProcess | undefined;
  /** Those of the latest requests, whose states the process has. */
  private readonly workspaces: Map<CheckKind, Workspace> = new Map();
  private readonly running: Set<CheckKind> = new Set();
  private idleTimer: NodeJS.Timeout | undefined;

  constructor() {
    process.on('exit', () => this.end());
  }

  /** One call of each kind at a time, with a workspace that never changes. Throws `Cancelled`. */
  async check(workspace: Workspace, subject: CheckSubject): Promise<CheckResults> {
    clearTimeout(this.idleTimer);
    const child = this.child ?? this.start();
    const [sameAs] = [...this.workspaces].find(([, held]) => held === workspace) ?? [];
    this.workspaces.set(subject.kind, workspace);
    this.running.add(subject.kind);
    // A client may wait for a document's findings after it has ended the server's input.
    if (subject.kind === 'document') child.channel?.ref();
    try {
      const response = await responseTo(child, { ...subject, state: sameAs ? { sameAs } : workspace.state });
      if (response.outcome === 'checked') return response;
      if (response.outcome === 'cancelled') throw new Cancelled();
      throw this.child === child ? new Error(response.stack) : new ProcessEnded(response.stack);
    } finally {
      this.running.delete(subject.kind);
      if (subject.kind === 'document') child.channel?.unref();
      if (this.running.size === 0) this.idleTimer = setTimeout(() => this.end(), IDLE_MILLISECONDS).unref();
    }
  }

  cancelDocument(): void {
    if (this.running.has('document')) this.child?.send(CANCEL_DOCUMENT, () => {});
  }

  private start(): ChildProcess {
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
    this.workspaces.clear();
  }
}

function responseTo(child: ChildProcess, request: CheckRequest): Promise<CheckResponse> {
  const { kind } = request;
  return new Promise((resolve) => {
    const settle = (response: CheckResponse): void => {
      if (response.kind !== kind) return;
      child.off('message', settle).off('exit', fail).off('error', fail);
      resolve(response);
    };
    const fail = (cause: unknown, signal?: unknown): void => {
      const path = request.kind === 'folder' ? request.directory : request.path;
      settle({ kind, outcome: 'fault', stack: `the check of ${path} ended early (${cause ?? signal})` });
    };
    child.on('message', settle).on('exit', fail).on('error', fail).send(request);
  });
}
