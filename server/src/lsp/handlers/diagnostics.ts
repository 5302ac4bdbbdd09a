// Diagnostics, pushed or pulled as the client prefers.

import { setTimeout as sleep } from 'node:timers/promises';
import type { Diagnostic as ProtocolDiagnostic, ServerCapabilities } from 'vscode-languageserver';
import { type Cancellation, Cancelled } from '../../base/cancellation';
import { checkFiles } from '../../diagnostics/check/check-files';
import type { Diagnostic } from '../../diagnostics/runner';
import type { SourceFile } from '../../syntax/source-file';
import { isUnresolved } from '../../workspace/program';
import { DiagnosticSeverity, LSPErrorCodes, ResponseError } from '../protocol/library';
import { BackgroundPacer } from '../session/background-pacer';
import { Debouncer, SETTLE_MILLISECONDS } from '../session/debouncer';
import { DiskWatcher } from '../session/disk-watcher';
import { pathOf } from '../session/documents';
import type { Session } from '../session/session';

const SEVERITY_NUMBERS: Readonly<Record<Diagnostic['severity'], DiagnosticSeverity>> = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  information: DiagnosticSeverity.Information,
  hint: DiagnosticSeverity.Hint,
};

type Diagnose = (uri: string, cancellation: Cancellation) => Promise<ProtocolDiagnostic[]>;

export function serveDiagnostics(session: Session): ServerCapabilities {
  const watcher = new DiskWatcher(session);
  const diagnose: Diagnose = (uri, cancellation) => diagnoseDocument(session, watcher, uri, cancellation);
  if (!session.client.pullsDiagnostics) {
    pushDiagnostics(session, diagnose);
    return {};
  }
  answerPulls(session, diagnose);
  return {
    diagnosticProvider: {
      identifier: 'embedsight',
      interFileDependencies: true,
      workspaceDiagnostics: false,
    },
  };
}

export function toProtocolDiagnostic(
  session: Session,
  file: SourceFile,
  diagnostic: Diagnostic,
): ProtocolDiagnostic {
  const { documents, client } = session;
  const { span, severity, code, message, related } = diagnostic;
  const relatedInformation = related.map((each) => ({
    location: documents.locationOf(each.place),
    message: each.message,
  }));
  return {
    range: documents.rangeOf(file, span),
    severity: SEVERITY_NUMBERS[severity],
    code,
    source: 'embedsight',
    message,
    ...(client.relatedInformation && { relatedInformation }),
  };
}

async function diagnoseDocument(
  session: Session,
  watcher: DiskWatcher,
  uri: string,
  cancellation: Cancellation,
): Promise<ProtocolDiagnostic[]> {
  const analysis = session.host.analysis(new BackgroundPacer(cancellation));
  const context = analysis.load(pathOf(uri));
  if (isUnresolved(context) || !session.isUsersOwn(context)) return [];
  const { file } = context;
  const found: ProtocolDiagnostic[] = [];
  await session.trees.useWhole(file, async () => {
    for await (const result of checkFiles(analysis, [pathOf(uri)], session.settings.severity)) {
      for (const diagnostic of isUnresolved(result) ? [] : result.diagnostics)
        found.push(toProtocolDiagnostic(session, file, diagnostic));
    }
  });
  watcher.follow(uri, analysis.snapshot.changeableFolders());
  return found;
}

function pushDiagnostics(session: Session, diagnose: Diagnose): void {
  const { connection, documents } = session;
  /** What each document last got, with its version, so that an edit elsewhere sends nothing needless. */
  const published = new Map<string, string>();
  let latest: string | undefined;
  const publishAll = new Debouncer(session, async (overtaken) => {
    for (const uri of documents.uris.sort((a, b) => Number(b === latest) - Number(a === latest))) {
      const diagnostics = await diagnose(uri, overtaken).catch((error: unknown) => {
        if (error instanceof Cancelled) throw error;
        session.logFault(error);
        return [];
      });
      if (overtaken.isCancellationRequested) return;
      const params = { uri, version: documents.versionOf(uri), diagnostics };
      if (published.get(uri) !== JSON.stringify(params)) void connection.sendDiagnostics(params);
      published.set(uri, JSON.stringify(params));
    }
  });
  session.onChange((change) => {
    if (change.kind !== 'surroundings') {
      latest = change.uri;
      published.delete(change.uri);
    }
    if (change.kind === 'close') void connection.sendDiagnostics({ uri: change.uri, diagnostics: [] });
    publishAll.schedule();
  });
}

function answerPulls(session: Session, diagnose: Diagnose): void {
  const { connection } = session;
  connection.languages.diagnostics.on(async ({ textDocument }, token) => {
    // A client pulls at every keystroke, so the answer waits until the typing has paused.
    while (!token.isCancellationRequested) {
      const overtaken = session.untilChange(token);
      await sleep(SETTLE_MILLISECONDS);
      try {
        if (!overtaken.isCancellationRequested) {
          return { kind: 'full', items: await diagnose(textDocument.uri, overtaken) };
        }
      } catch (error) {
        if (!(error instanceof Cancelled)) throw error;
      }
    }
    throw new ResponseError(LSPErrorCodes.RequestCancelled, 'the request was cancelled');
  });
  const refresh = new Debouncer(session, () => connection.languages.diagnostics.refresh());
  session.onChange(({ kind }) => {
    if (session.client.refreshesDiagnostics && (kind === 'surroundings' || kind === 'close'))
      refresh.schedule();
  });
}
