import type { InitializeParams } from 'vscode-languageserver';
import { isRecord } from './settings';

/** Which of the richer forms a client has announced. The plainest client has none. */
export interface ClientFeatures {
  readonly markdown: boolean;
  readonly versionedEdits: boolean;
  readonly disabledActions: boolean;
  readonly relatedInformation: boolean;
  readonly pullsDiagnostics: boolean;
  readonly refreshesDiagnostics: boolean;
  readonly answersConfiguration: boolean;
  readonly watchesFiles: boolean;
  readonly showsProgress: boolean;
  readonly refreshesLenses: boolean;
  readonly refreshesHints: boolean;
  /** Whether it is our own extension, which understands the messages of shared/messages.ts. */
  readonly extension: boolean;
}

export function readClientFeatures({
  capabilities,
  initializationOptions,
}: InitializeParams): ClientFeatures {
  const { textDocument, workspace, window } = capabilities ?? {};
  return {
    markdown: textDocument?.hover?.contentFormat?.[0] === 'markdown',
    versionedEdits: workspace?.workspaceEdit?.documentChanges === true,
    disabledActions: textDocument?.codeAction?.disabledSupport === true,
    relatedInformation:
      textDocument?.publishDiagnostics?.relatedInformation === true || textDocument?.diagnostic !== undefined,
    pullsDiagnostics: textDocument?.diagnostic !== undefined,
    refreshesDiagnostics: workspace?.diagnostics?.refreshSupport === true,
    answersConfiguration: workspace?.configuration === true,
    watchesFiles: workspace?.didChangeWatchedFiles?.dynamicRegistration === true,
    showsProgress: window?.workDoneProgress === true,
    refreshesLenses: workspace?.codeLens?.refreshSupport === true,
    refreshesHints: workspace?.inlayHint?.refreshSupport === true,
    extension: isRecord(initializationOptions) && initializationOptions.extension === true,
  };
}
