// Shows the mistakes in `.embedsight.json`, and the settings of unknown codes. The parts that are right still apply.

import { isAbsolute } from 'node:path';
import type { Diagnostic as ProtocolDiagnostic } from 'vscode-languageserver';
import type { Settings } from '../../../../shared/settings';
import { SETTINGS_SECTION } from '../../../../shared/settings';
import { configProblems } from '../../diagnostics/configured';
import { ruleOf } from '../../diagnostics/rule-list';
import type { ConfigProblem } from '../../workspace/config/config-file';
import type { ProjectConfig } from '../../workspace/config/project-config';
import { DiagnosticSeverity } from '../protocol/library';
import { Debouncer } from '../session/debouncer';
import { pathOf } from '../session/documents';
import type { Session } from '../session/session';

const WARNING_MESSAGE = 2;

export function reportConfigProblems(session: Session): void {
  const { connection, documents, client } = session;
  /** By the path of the configuration file, as JSON. */
  let published = new Map<string, string>();
  const publish = new Debouncer(session, () => {
    const current = new Map<string, string>();
    for (const config of configsInUse(session)) {
      const problems = configProblems(config);
      const [first] = problems;
      if (!first) continue;
      current.set(config.path, JSON.stringify(problems));
      if (published.get(config.path) === current.get(config.path)) continue;
      void connection.sendDiagnostics({
        uri: documents.uriOf(config.path),
        diagnostics: problems.map(toDiagnostic),
      });
      // Other editors may not show the diagnostics of a file that is not open.
      if (client.extension) continue;
      const message = `${config.path}:${first.place.line + 1}:${first.place.column + 1}: ${first.message}`;
      void connection.sendNotification('window/showMessage', { type: WARNING_MESSAGE, message });
    }
    for (const path of published.keys())
      if (!current.has(path))
        void connection.sendDiagnostics({ uri: documents.uriOf(path), diagnostics: [] });
    published = current;
  });
  let checked: Settings | undefined;
  const checkCodes = (): void => {
    if (checked === session.settings) return;
    checked = session.settings;
    for (const code of Object.keys(checked.severity))
      if (!ruleOf(code)) connection.console.warn(`there is no setting ${SETTINGS_SECTION}.severity.${code}`);
  };
  checkCodes();
  session.onChange(({ kind }) => {
    checkCodes();
    if (kind !== 'edit') publish.schedule();
  });
}

function configsInUse({ workspace, documents }: Session): Set<ProjectConfig> {
  const snapshot = workspace.snapshot();
  const ofDocuments = documents.uris
    .map(pathOf)
    .filter(isAbsolute)
    .map((path) => snapshot.configOf(path));
  return new Set(
    [...snapshot.folders.map((folder) => snapshot.configIn(folder)), ...ofDocuments].flatMap(
      (config) => config ?? [],
    ),
  );
}

function toDiagnostic({ place: { line, column, length }, message }: ConfigProblem): ProtocolDiagnostic {
  return {
    range: { start: { line, character: column }, end: { line, character: column + length } },
    severity: DiagnosticSeverity.Warning,
    source: 'embedsight',
    message,
  };
}
