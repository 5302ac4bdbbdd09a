import type { Severities } from '../../../shared/diagnostic-codes';
import type { Span } from '../base/span';
import type { Checker } from '../semantics/checker';
import type { SourceFile } from '../syntax/source-file';
import { type Action, isChange } from './action';
import { type Diagnostic, diagnoseDeclaration } from './diagnostics/diagnose';
import { ignoreAction } from './diagnostics/ignore';
import { ERROR_RULES } from './errors/rules';
import { refactoringsAt } from './rewrites/refactorings';

export interface OfferedAction {
  readonly action: Action;
  /** The diagnostics that it fixes. Empty for a refactoring. */
  readonly fixes: readonly Diagnostic[];
}

/** The quick fixes and refactorings for a selection, each once. */
export function actionsAt(
  checker: Checker,
  file: SourceFile,
  span: Span,
  severities: Severities,
): OfferedAction[] {
  const diagnostics = file.declarations
    .filter((declaration) => overlaps(declaration, span))
    .flatMap((declaration) => diagnoseDeclaration(checker, declaration, severities).diagnostics)
    .filter((diagnostic) => overlaps(diagnostic.span, span));
  const offered = new Map<string, OfferedAction>();
  const offer = (action: Action, fixes: readonly Diagnostic[]): void => {
    const key = JSON.stringify(isChange(action) ? action.edits : action);
    const earlier = offered.get(key);
    offered.set(key, { action: earlier?.action ?? action, fixes: [...(earlier?.fixes ?? []), ...fixes] });
  };
  for (const diagnostic of diagnostics) {
    for (const fix of diagnostic.fixes?.() ?? []) offer(fix, [diagnostic]);
  }
  for (const refactoring of refactoringsAt(checker, file, span)) offer(refactoring, []);
  for (const diagnostic of diagnostics) {
    // Silencing what the compiler rejects would mend nothing.
    if (!isCompileError(diagnostic))
      offer(ignoreAction(file, diagnostic.span, diagnostic.code), [diagnostic]);
  }
  return [...offered.values()];
}

function isCompileError({ code }: Diagnostic): boolean {
  return ERROR_RULES.some((rule) => rule.code === code);
}

function overlaps(a: Span, b: Span): boolean {
  return a.start <= b.end && b.start <= a.end;
}
