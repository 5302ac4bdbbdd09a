import { join } from 'node:path';
import type { Diagnostic as ProtocolDiagnostic } from 'vscode-languageserver';
import type { AnalysisHost } from '../../analysis/analysis';
import type { Cancellation, Pacer } from '../../base/cancellation';
import { lazy } from '../../base/collections';
import { diagnosticsWithFiles } from '../../diagnostics/check/check-package';
import type { ResultCache } from '../../diagnostics/check/result-cache';
import { checkWithCache, userResultCache } from '../../diagnostics/check/result-cache';
import type { SourceFile } from '../../syntax/source-file';
import { FileCache } from '../../workspace/files/file-cache';
import { TextCache } from '../../workspace/files/text-cache';
import type { WalkedFolder } from '../../workspace/packages/walk';
import { isUnresolved } from '../../workspace/program';
import type { Session } from '../session/session';
import { compileErrorsAs } from '../session/session';
import { toProtocolDiagnostic } from './protocol-diagnostic';

/** In characters: the files whose declarations are kept for the next folders, and those whose texts are. */
const SOURCE_BUDGET = 8_000_000;
const TEXT_BUDGET = 4_000_000;

const resultCache: () => ResultCache | undefined = lazy(userResultCache);

/** Checks the folders of one pass. It reads into a cache of its own, which is freed with it, and spares that of hovers. */
export class FolderCheck {
  private readonly files: FileCache = new FileCache(new TextCache(TEXT_BUDGET), SOURCE_BUDGET);
  private host: AnalysisHost;
  private overtaken: Cancellation;

  constructor(
    private readonly session: Session,
    private readonly pacer: Pacer,
  ) {
    this.host = session.host.withCache(this.files);
    this.overtaken = session.untilChange();
  }

  /** Until this is called, it sees the buffers as they were, and so keeps its facts while the user types. */
  catchUp(): void {
    if (!this.overtaken.isCancellationRequested) return;
    this.host = this.session.host.withCache(this.files);
    this.overtaken = this.session.untilChange();
  }

  /** The findings of a folder's files in the current build, by path, as plain data. Compile errors are left to gopls. */
  async findingsOf({ directory, names }: WalkedFolder): Promise<Map<string, ProtocolDiagnostic[]>> {
    const { session, pacer, files } = this;
    const analysis = this.host.analysis(pacer);
    const { snapshot } = analysis;
    const paths: string[] = [];
    for (const name of names) {
      await pacer.yield();
      if (snapshot.isInCurrentBuild(directory, name)) paths.push(join(directory, name));
    }
    const severities = { ...session.settings.severity, ...compileErrorsAs('off') };
    const results = await checkWithCache(analysis, paths, severities, resultCache(), () =>
      files.forgetBodies(),
    );
    const texts = new Map<string, SourceFile>();
    const findings = new Map<string, ProtocolDiagnostic[]>();
    for (const result of results.filter(({ diagnostics }) => diagnostics.length > 0)) {
      const context = analysis.load(result.path);
      if (isUnresolved(context) || !session.isUsersOwn(context)) continue;
      const found = diagnosticsWithFiles(snapshot, result, texts);
      findings.set(
        result.path,
        found.map(({ file, diagnostic }) => toProtocolDiagnostic(session, file, diagnostic)),
      );
    }
    return findings;
  }
}
