import type { Severities } from '../../../shared/severities';
import type { FileContext } from '../analysis/analysis';
import type { Span } from '../base/span';
import { ignoreAction } from '../diagnostics/ignore';
import { isCompileError } from '../diagnostics/rule-list';
import type { Diagnostic } from '../diagnostics/runner';
import { diagnoseFile } from '../diagnostics/runner';
import { type Action, hasChange } from '../edits/action';
import { refactoringsAt } from '../refactorings/refactorings';

export interface OfferedAction {
  readonly action: Action;
  /** The diagnostics that it fixes. Empty for a refactoring. */
  readonly fixes: readonly Diagnostic[];
}

/** The quick fixes and refactorings for a selection, each once. */
export async function actionsAt(
  context: FileContext,
  span: Span,
  severities: Severities,
): Promise<OfferedAction[]> {
  const { checker, file } = context;
  const declarations = file.declarations.filter((declaration) => overlaps(declaration, span));
  const diagnostics = (await diagnoseFile(context, severities, declarations)).diagnostics.filter(
    (diagnostic) => overlaps(diagnostic.span, span),
  );
  const offered = new Map<string, OfferedAction>();
  const offer = (action: Action, fixes: readonly Diagnostic[]): void => {
    const key = JSON.stringify(
      hasChange(action) ? action.change.map(({ file, edits }) => [file.path, edits]) : action,
    );
    const earlier = offered.get(key);
    offered.set(key, { action: earlier?.action ?? action, fixes: [...(earlier?.fixes ?? []), ...fixes] });
  };
  for (const diagnostic of diagnostics) {
    for (const fix of (await diagnostic.fixes?.()) ?? []) offer(fix, [diagnostic]);
  }
  for (const refactoring of refactoringsAt(checker, file, span)) offer(refactoring, []);
  for (const diagnostic of diagnostics) {
    // Silencing what the compiler rejects would mend nothing.
    if (!isCompileError(diagnostic.code))
      offer(ignoreAction(file, diagnostic.span, diagnostic.code), [diagnostic]);
  }
  return [...offered.values()];
}

function overlaps(a: Span, b: Span): boolean {
  return a.start <= b.end && b.start <= a.end;
}
