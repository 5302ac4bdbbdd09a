import { DEFAULT_SEVERITIES } from '../../src/diagnostics/rule-list';
import { type Diagnostic, diagnoseFile } from '../../src/diagnostics/runner';
import { ask, createWorkspace } from '../support/fixtures';

export async function findingsIn(context) {
  const { diagnostics, refusals } = await diagnoseFile(context, DEFAULT_SEVERITIES);
  if (refusals.length > 0) throw new Error(`${context.file.path}: ${refusals[0].reason}`);
  return diagnostics;
}

/** The findings in every Go file of a module. */
export async function allFindings(files: Map<string, string>) {
  const { workspace } = createWorkspace(files);
  const all: (Diagnostic & { path: string; line: number })[] = [];
  for (const path of [...files.keys()].filter((each) => each.endsWith('.go'))) {
    const context = ask(workspace, path);
    for (const finding of await findingsIn(context))
      all.push({ ...finding, path, line: context.file.lines.positionAt(finding.span.start).line + 1 });
  }
  return all;
}
