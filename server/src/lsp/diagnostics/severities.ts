import type { Severities } from '../../../../shared/severities';
import type { FileContext } from '../../analysis/analysis';
import { compileErrorsAs } from '../../diagnostics/rule-list';
import type { Session } from '../session/session';

/** Beside gopls, a compile error whose severity nobody has set is a hint, which Problems does not list. */
export function chosenSeverities(
  { settings, isBesideGopls }: Session,
  { analysis, file }: FileContext,
): Severities {
  if (!isBesideGopls) return settings.severity;
  const configured = analysis.snapshot.configOf(file.path)?.severity;
  return { ...compileErrorsAs('hint'), ...configured, ...settings.severity };
}
