import type { ServerCapabilities } from 'vscode-languageserver';
import type { ClientFeatures } from './client-features';
import { TextDocumentSyncKind } from './library';

export const QUICK_FIX = 'quickfix';
export const REWRITE = 'refactor.rewrite';
export const FIX_ALL = 'source.fixAll.embedsight';

export function capabilitiesFor(client: ClientFeatures): ServerCapabilities {
  return {
    positionEncoding: 'utf-16',
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
    workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
    hoverProvider: true,
    definitionProvider: true,
    declarationProvider: true,
    referencesProvider: true,
    codeActionProvider: { codeActionKinds: [QUICK_FIX, REWRITE, FIX_ALL], resolveProvider: true },
    ...(client.pullsDiagnostics && {
      diagnosticProvider: {
        identifier: 'embedsight',
        interFileDependencies: true,
        workspaceDiagnostics: false,
      },
    }),
    codeLensProvider: { resolveProvider: false },
    inlayHintProvider: true,
    // VS Code shows one provider's hierarchy, and that should stay gopls'. Our extension has its view.
    ...(!client.extension && { typeHierarchyProvider: true }),
  };
}
