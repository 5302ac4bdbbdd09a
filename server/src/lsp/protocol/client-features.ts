import type { InitializeParams } from 'vscode-languageserver';
import { isRecord } from './settings';

/** Which of the richer forms a client has announced. The plainest client has none. */
export interface ClientFeatures {
  readonly markdown: boolean;
  readonly versionedEdits: boolean;
  readonly disabledActions: boolean;
  readonly resolvesActions: boolean;
  readonly relatedInformation: boolean;
  readonly codeDescriptions: boolean;
  /** Only a client that can be asked to pull again. Any other would keep stale diagnostics. */
  readonly pullsDiagnostics: boolean;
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
  const extension = isRecord(initializationOptions) && initializationOptions.extension === true;
  return {
    markdown: textDocument?.hover?.contentFormat?.[0] === 'markdown',
    versionedEdits: workspace?.workspaceEdit?.documentChanges === true,
    disabledActions: textDocument?.codeAction?.disabledSupport === true,
    resolvesActions: textDocument?.codeAction?.resolveSupport?.properties?.includes('edit') === true,
    relatedInformation:
      textDocument?.publishDiagnostics?.relatedInformation === true || textDocument?.diagnostic !== undefined,
    codeDescriptions: [textDocument?.publishDiagnostics, textDocument?.diagnostic].some(
      (support) => support?.codeDescriptionSupport === true,
    ),
    // VS Code pulls only for documents in a tab, so a finding would vanish while its file is open without one.
    pullsDiagnostics:
      textDocument?.diagnostic !== undefined && workspace?.diagnostics?.refreshSupport === true && !extension,
    answersConfiguration: workspace?.configuration === true,
    watchesFiles: workspace?.didChangeWatchedFiles?.dynamicRegistration === true,
    showsProgress: window?.workDoneProgress === true,
    refreshesLenses: workspace?.codeLens?.refreshSupport === true,
    refreshesHints: workspace?.inlayHint?.refreshSupport === true,
    extension,
  };
}
