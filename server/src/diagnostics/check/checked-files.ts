import type { Analysis, FileContext } from '../../analysis/analysis';
import type { UnresolvedReason } from '../../workspace/program';
import { isUnresolved } from '../../workspace/program';

/** Nothing for a generated, excluded or vendored file, which gets no findings. */
export function loadChecked(analysis: Analysis, path: string): FileContext | UnresolvedReason | undefined {
  if (analysis.snapshot.configOf(path)?.excludes(path)) return undefined;
  const context = analysis.load(path);
  if (isUnresolved(context)) return context;
  const { checker, file } = context;
  return file.header.generated || checker.program.packageOf(file).origin === 'vendor' ? undefined : context;
}
