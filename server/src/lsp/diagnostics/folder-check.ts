import { join } from 'node:path';
import type { Diagnostic as ProtocolDiagnostic } from 'vscode-languageserver';
import type { Pacer } from '../../base/cancellation';
import { checkFiles } from '../../diagnostics/check/check-files';
import type { WalkedFolder } from '../../workspace/packages/walk';
import { isUnresolved } from '../../workspace/program';
import type { Session } from '../session/session';
import { compileErrorsAs } from '../session/session';
import { toProtocolDiagnostic } from './protocol-diagnostic';

/** The findings of a folder's files in the current build, by path, as plain data. Compile errors are left to gopls. */
export function findingsOfFolder(
  session: Session,
  { directory, names }: WalkedFolder,
  pacer: Pacer,
): Promise<Map<string, ProtocolDiagnostic[]>> {
  return session.trees.use(async () => {
    const analysis = session.host.analysis(pacer);
    const findings = new Map<string, ProtocolDiagnostic[]>();
    for (const name of names) {
      await pacer.yield();
      if (!analysis.snapshot.isInCurrentBuild(directory, name)) continue;
      const path = join(directory, name);
      const context = analysis.load(path);
      if (isUnresolved(context) || !session.isUsersOwn(context)) continue;
      const { file } = context;
      const severities = { ...session.settings.severity, ...compileErrorsAs('off') };
      await session.trees.useWhole(file, async () => {
        for await (const result of checkFiles(analysis, [path], severities)) {
          const found = isUnresolved(result) ? [] : result.diagnostics;
          findings.set(
            path,
            found.map((diagnostic) => toProtocolDiagnostic(session, file, diagnostic)),
          );
        }
      });
    }
    return findings;
  });
}
