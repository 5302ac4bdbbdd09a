// The loop that checks packages, for the command line and for the editor.

import type { Severities } from '../../../../shared/severities';
import type { Analysis, FileContext } from '../../analysis/analysis';
import type { Declaration } from '../../syntax/declaration';
import { UNNAMED_PACKAGE } from '../../workspace/modules/import-path';
import type { UnresolvedReason } from '../../workspace/program';
import { isUnresolved } from '../../workspace/program';
import type { Diagnostic, FileReport } from '../runner';
import { diagnoseFile } from '../runner';

/** Something in a file that could not be checked. */
export type Omission =
  | { readonly kind: 'limit' | 'syntax'; readonly declaration: Declaration; readonly reason: string }
  | { readonly kind: 'environment'; readonly unresolved: UnresolvedReason };

export interface CheckedFile {
  readonly context: FileContext;
  readonly diagnostics: readonly Diagnostic[];
  /** Computed on demand, since it resolves every import. */
  omissions(): Omission[];
}

/** Gives the result of each file, or why it cannot be read. Generated and vendored files have none. */
export async function* checkFiles(
  analysis: Analysis,
  paths: readonly string[],
  severities: Severities,
): AsyncGenerator<CheckedFile | UnresolvedReason> {
  for (const path of paths) {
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

function omissionsIn(
  { analysis, checker: { program }, file }: FileContext,
  refusals: FileReport['refusals'],
): Omission[] {
  const refused = new Set(refusals.map(({ declaration }) => declaration));
  const broken = file.declarations.find((each) => !refused.has(each) && file.parse(each).repaired);
  // A go.mod that cannot be read leaves the file in no module.
  const hasNoModule = program.packageOf(file).importPath === UNNAMED_PACKAGE;
  const reasons = [
    ...(hasNoModule ? analysis.snapshot.describeEnvironment(file.path).unresolvedReasons : []),
    ...file.header.imports.map(({ path }) => program.resolveImport(file, path)).filter(isUnresolved),
  ];
  return [
    ...refusals.map((refusal): Omission => ({ kind: 'limit', ...refusal })),
    ...(broken ? [{ kind: 'syntax', declaration: broken, reason: 'it has a syntax error' } as const] : []),
    ...reasons
      .filter(({ remedy }) => remedy)
      .map((unresolved): Omission => ({ kind: 'environment', unresolved })),
  ];
}
