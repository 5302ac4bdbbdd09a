import type { Diagnostic as ProtocolDiagnostic } from 'vscode-languageserver';
import { pathOf } from '../session/documents';
import type { Session } from '../session/session';

/** The one sender of pushed diagnostics. An open document has its own check's, and a closed file the workspace check's. */
export class Publisher {
  /** By path, and only where there are any. */
  private readonly ofWorkspace: Map<string, ProtocolDiagnostic[]> = new Map();
  /** What each open document last got, so that an edit elsewhere sends nothing needless. */
  private readonly sentForDocuments: Map<string, string> = new Map();
  /** By path: the silent changes, which are added to whatever else a file gets. */
  private ofChanges: ReadonlyMap<string, readonly ProtocolDiagnostic[]> = new Map();
  /** By path: that else, as it was last sent, and only where there is any. */
  private readonly lastSent: Map<string, ProtocolDiagnostic[]> = new Map();

  constructor(private readonly session: Session) {
    session.onChange((change) => {
      if (change.kind === 'surroundings') return;
      const { kind, uri } = change;
      const known = this.ofWorkspace.get(pathOf(uri));
      const { pullsDiagnostics } = session.client;
      this.sentForDocuments.delete(uri);
      // A client shows pushed diagnostics beside those that it pulls.
      if (kind === 'open' && known && pullsDiagnostics) this.send(uri, []);
      if (kind === 'close' && (known || !pullsDiagnostics)) this.send(uri, known ?? []);
    });
  }

  /** The files in which the workspace check has found something. */
  get filesWithFindings(): string[] {
    return [...this.ofWorkspace.keys()];
  }

  publishDocument(uri: string, diagnostics: ProtocolDiagnostic[]): void {
    const version = this.session.documents.versionOf(uri);
    const text = JSON.stringify([version, diagnostics]);
    if (this.sentForDocuments.get(uri) !== text) this.send(uri, diagnostics, version);
    this.sentForDocuments.set(uri, text);
  }

  publishFile(path: string, diagnostics: ProtocolDiagnostic[]): void {
    const { documents } = this.session;
    if (JSON.stringify(diagnostics) === JSON.stringify(this.ofWorkspace.get(path) ?? [])) return;
    if (diagnostics.length > 0) this.ofWorkspace.set(path, diagnostics);
    else this.ofWorkspace.delete(path);
    if (!documents.isOpen(path)) this.send(documents.uriOf(path), diagnostics);
  }

  /** Replaces all silent changes. */
  publishChanges(byPath: ReadonlyMap<string, readonly ProtocolDiagnostic[]>): void {
    const previous = this.ofChanges;
    this.ofChanges = byPath;
    for (const path of new Set([...previous.keys(), ...byPath.keys()])) {
      if (JSON.stringify(previous.get(path)) !== JSON.stringify(byPath.get(path)))
        this.send(this.session.documents.uriOf(path), this.lastSent.get(path) ?? []);
    }
  }

  private send(uri: string, own: ProtocolDiagnostic[], version?: number): void {
    const path = pathOf(uri);
    if (own.length > 0) this.lastSent.set(path, own);
    else this.lastSent.delete(path);
    const diagnostics = [...own, ...(this.ofChanges.get(path) ?? [])];
    void this.session.connection.sendDiagnostics({ uri, version, diagnostics });
  }
}
