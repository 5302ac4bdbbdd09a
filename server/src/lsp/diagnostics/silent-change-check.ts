// Compares the buffers with a git revision: when the user asks, and when a save or a new go.mod may have changed a type.

import { setTimeout as sleep } from 'node:timers/promises';
import type { CancellationToken, Diagnostic as ProtocolDiagnostic } from 'vscode-languageserver';
import {
  REVISIONS_REQUEST,
  SILENT_CHANGES_REQUEST,
  type SilentChangesSummary,
} from '../../../../shared/silent-changes';
import type { Pacer } from '../../base/cancellation';
import { Cancelled } from '../../base/cancellation';
import { append } from '../../base/collections';
import { typeOutlineOf } from '../../compare/changes/changed-types';
import type { ChangeDiagnostic } from '../../compare/findings/change-diagnostics';
import { revisionNames, workspaceChanges } from '../../compare/workspace-changes';
import { SourceFile } from '../../syntax/source-file';
import { isModuleFile } from '../../workspace/git/revision';
import { ErrorCodes, LSPErrorCodes, ResponseError } from '../protocol/library';
import { isRecord } from '../protocol/settings';
import { BackgroundPacer } from '../session/background-pacer';
import { Debouncer, SETTLE_MILLISECONDS } from '../session/debouncer';
import { pathOf } from '../session/documents';
import type { Session, WorkspaceEvent } from '../session/session';
import { toProtocolDiagnostic } from './protocol-diagnostic';
import type { Publisher } from './publisher';

const UNTRUSTED: SilentChangesSummary = {
  findings: 0,
  problems: ['git is not run in an untrusted workspace; trust the workspace first'],
};

export class SilentChangeCheck {
  private revision = 'HEAD';
  /** Whether a comparison is due. It stays so until one has run to its end. */
  private isDue = false;
  /** The files with a finding or one of its related places. */
  private shown: ReadonlySet<string> = new Set();
  /** The text of each open document as it was last saved, or else opened. */
  private readonly baselines: Map<string, { readonly text: string; readonly wasCompared: boolean }> =
    new Map();
  private readonly debouncer: Debouncer;
  private wasAutomatic: boolean;

  constructor(
    private readonly session: Session,
    private readonly publisher: Publisher,
  ) {
    this.wasAutomatic = session.settings.silentChanges.automatic;
    this.debouncer = new Debouncer(session, async (overtaken) => {
      const { problems } = await this.compare(this.revision, new BackgroundPacer(overtaken));
      for (const problem of problems) session.connection.console.log(`Silent changes: ${problem}`);
    });
  }

  start(): void {
    const { connection, workspace } = this.session;
    this.session.onChange((change) => this.notice(change));
    connection.onRequest(REVISIONS_REQUEST, () => (workspace.isTrusted ? revisionNames(workspace) : []));
    connection.onRequest(SILENT_CHANGES_REQUEST, (params: unknown, token: CancellationToken) => {
      const revision = (isRecord(params) ? params.revision : undefined) ?? 'HEAD';
      if (typeof revision !== 'string')
        throw new ResponseError(ErrorCodes.InvalidParams, 'the revision must be a string');
      return workspace.isTrusted ? this.answer(revision, token) : UNTRUSTED;
    });
  }

  private notice(change: WorkspaceEvent): void {
    const { settings, workspace } = this.session;
    const { automatic } = settings.silentChanges;
    if (this.wasAutomatic && !automatic) this.publish([]);
    this.wasAutomatic = automatic;
    const isRelevant = this.isRelevant(change);
    this.isDue = automatic && workspace.isTrusted && (this.isDue || isRelevant);
    if (this.isDue) this.debouncer.schedule();
  }

  private isRelevant(change: WorkspaceEvent): boolean {
    // Any change on the disk or in the settings may end a finding that is shown.
    if (change.kind === 'surroundings')
      return (
        (change.paths ?? []).filter((path) => this.mayChangeTypes(path)).length > 0 || this.shown.size > 0
      );
    const path = pathOf(change.uri);
    const text = change.kind === 'open' && this.session.workspace.snapshot().readText(path);
    if (typeof text === 'string') this.baselines.set(path, { text, wasCompared: false });
    if (change.kind === 'close') this.baselines.delete(path);
    return change.kind !== 'open' && this.shown.has(path);
  }

  /** For a file that was written. Most saves change only the bodies of functions, and start no git. */
  private mayChangeTypes(path: string): boolean {
    if (isModuleFile(path)) return true;
    const baseline = this.baselines.get(path);
    const text = baseline && this.session.workspace.snapshot().readText(path);
    if (!baseline || typeof text !== 'string') return false;
    this.baselines.set(path, { text, wasCompared: true });
    // What was changed before the document was opened has not been seen yet.
    if (text === baseline.text) return !baseline.wasCompared;
    return typeOutlineOf(new SourceFile(path, text)) !== typeOutlineOf(new SourceFile(path, baseline.text));
  }

  /** Starts again where a change overtakes it, so that the findings are of the buffers as they are. */
  private async answer(revision: string, token: CancellationToken): Promise<SilentChangesSummary> {
    const { session } = this;
    while (!token.isCancellationRequested && !session.isShutDown) {
      try {
        session.host.invalidate();
        return await this.compare(revision, new BackgroundPacer(session.untilChange(token)));
      } catch (error) {
        if (!(error instanceof Cancelled)) throw error;
        await sleep(SETTLE_MILLISECONDS);
      }
    }
    throw new ResponseError(LSPErrorCodes.RequestCancelled, new Cancelled().message);
  }

  private async compare(revision: string, pacer: Pacer): Promise<SilentChangesSummary> {
    const { host, settings, trees } = this.session;
    return trees.use(async () => {
      const { diagnostics, problems, isCompared } = await workspaceChanges(
        host,
        revision,
        settings.severity,
        pacer,
      );
      await pacer.yield();
      // A mistyped revision is not kept.
      if (isCompared) this.revision = revision;
      this.isDue = false;
      this.publish(diagnostics);
      return { findings: diagnostics.length, problems };
    });
  }

  private publish(diagnostics: readonly ChangeDiagnostic[]): void {
    const byPath = new Map<string, ProtocolDiagnostic[]>();
    for (const each of diagnostics)
      append(byPath, each.file.path, toProtocolDiagnostic(this.session, each.file, each));
    const related = diagnostics.flatMap((each) => each.related.map(({ place }) => place.file.path));
    this.shown = new Set([...byPath.keys(), ...related]);
    this.publisher.publishChanges(byPath);
  }
}
