// The loop that checks packages, for the command line and for the editor.

import type { Severities } from '../../../../shared/severities';
import type { Analysis, FileContext } from '../../analysis/analysis';
import type { UnresolvedReason } from '../../workspace/program';
import { isUnresolved } from '../../workspace/program';
import type { Diagnostic } from '../runner';
import { diagnoseFile } from '../runner';
import type { Omission } from './omissions';
import { omissionsIn } from './omissions';

export interface CheckedFile {
  readonly context: FileContext;
  readonly diagnostics: readonly Diagnostic[];
  /** Computed on demand, since it resolves every import. */
  omissions(): Omission[];
}

/** Gives the result of each file, or why it cannot be read. Generated, excluded and vendored files have none. */
export async function* checkFiles(
  analysis: Analysis,
  paths: readonly string[],
  severities: Severities,
): AsyncGenerator<CheckedFile | UnresolvedReason> {
  for (const path of paths) {
    if (analysis.snapshot.configOf(path)?.excludes(path)) continue;
    const context = analysis.load(path);
    if (isUnresolved(context)) {
      yield context;
      continue;
    }
    const { checker, file } = context;
    if (file.header.generated || checker.program.packageOf(file).origin === 'vendor') continue;
    const { diagnostics, refusals } = await diagnoseFile(context, severities);
    yield { context, diagnostics, omissions: () => omissionsIn(context, refusals) };
  }
}
