import { DEFAULT_SEVERITIES } from '../../../shared/diagnostic-codes';
import { Pacer } from '../../src/base/cancellation';
import { type Diagnostic, diagnoseFile } from '../../src/features/diagnostics/diagnose';
import type { Checker } from '../../src/semantics/checker';
import type { SourceFile } from '../../src/syntax/source-file';
import { ask, createWorkspace } from '../support/fixtures';

export async function findingsIn({ checker, file }: { checker: Checker; file: SourceFile }) {
  const { diagnostics, refusals } = await diagnoseFile(checker, file, DEFAULT_SEVERITIES, new Pacer());
  if (refusals.length > 0) throw new Error(`${file.path}: ${refusals[0].reason}`);
  return diagnostics;
}

/** The findings in every Go file of a module. */
export async function allFindings(files: Map<string, string>) {
  const { workspace } = createWorkspace(files);
  const all: (Diagnostic & { path: string; line: number })[] = [];
  for (const path of [...files.keys()].filter((each) => each.endsWith('.go'))) {
    const question = ask(workspace, path);
    for (const finding of await findingsIn(question))
      all.push({ ...finding, path, line: question.file.lines.positionAt(finding.span.start).line + 1 });
  }
  return all;
}
