import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Diagnostic as ProtocolDiagnostic } from 'vscode-languageserver';
import { RULE_PAGES_FOLDER } from '../../../../shared/messages';
import type { FileResult } from '../../diagnostics/check/plain-results';
import { diagnosticsWithFiles } from '../../diagnostics/check/plain-results';
import type { Diagnostic } from '../../diagnostics/runner';
import type { SourceFile } from '../../syntax/source-file';
import type { Workspace } from '../../workspace/workspace';
import { DiagnosticSeverity } from '../protocol/library';
import type { Session } from '../session/session';

const SEVERITY_NUMBERS: Readonly<Record<Diagnostic['severity'], DiagnosticSeverity>> = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  information: DiagnosticSeverity.Information,
  hint: DiagnosticSeverity.Hint,
};

/** The results of the check process, by path. */
export function diagnosticsByPath(
  session: Session,
  workspace: Workspace,
  results: readonly FileResult[],
): Map<string, ProtocolDiagnostic[]> {
  const snapshot = workspace.snapshot();
  const texts = new Map<string, SourceFile>();
  return new Map(
    results.map((result) => [
      result.path,
      diagnosticsWithFiles(snapshot, result, texts).map(({ file, diagnostic }) =>
        toProtocolDiagnostic(session, file, diagnostic),
      ),
    ]),
  );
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
  const converted = {
    range: documents.rangeOf(file, span),
    severity: SEVERITY_NUMBERS[severity],
    code,
    ...(client.codeDescriptions && { codeDescription: { href: explanationLink(code) } }),
    source: 'embedsight',
    message,
    ...(client.relatedInformation && { relatedInformation }),
  };
  // A message is built of slices of source files, and would keep each whole in memory.
  return structuredClone(converted);
}

/** The explanations ship beside the bundle, so the link needs no network. */
function explanationLink(code: string): string {
  return pathToFileURL(join(__dirname, RULE_PAGES_FOLDER, `${code}.md`)).href;
}
