import type { Severities } from '../../../shared/severities';
import type { FileContext } from '../analysis/analysis';
import { LIMITS } from '../base/limits';
import type { Span } from '../base/span';
import { overlaps } from '../base/span';
import { combinedFixes } from '../diagnostics/check/safe-fixes';
import { ignoreAction } from '../diagnostics/ignore';
import { isCompileError } from '../diagnostics/rule-list';
import type { Diagnostic } from '../diagnostics/runner';
import { diagnoseFile } from '../diagnostics/runner';
import type { Action } from '../edits/action';
import { hasChange } from '../edits/action';
import { guarded } from '../edits/safety/parse-guard';
import type { RefactoringOptions } from '../refactorings/refactorings';
import { refactoringsAt } from '../refactorings/refactorings';

export interface OfferedAction {
  readonly action: Action;
  /** The diagnostics that it fixes. Empty for a refactoring. */
  readonly fixes: readonly Diagnostic[];
}

/** The quick fixes and refactorings for a selection, each once. The result of each is known to parse. */
export async function actionsAt(
  context: FileContext,
  span: Span,
  severities: Severities,
  options: RefactoringOptions = {},
): Promise<OfferedAction[]> {
  const { analysis, file } = context;
  // A finding on an ignore comment belongs to the declaration under that comment.
  const declarations = file.declarations.filter(({ end }, index, all) =>
    overlaps({ start: (all[index - 1]?.end ?? -1) + 1, end }, span),
  );
  const diagnostics = (await diagnoseFile(context, severities, declarations)).diagnostics.filter(
    (diagnostic) => overlaps(diagnostic.span, span),
  );
  const places = new Set(
    [...new Set(diagnostics.map((each) => each.span.start))].slice(0, LIMITS.quickFixPlaces),
  );
  const listed = diagnostics.filter((each) => places.has(each.span.start));

  const offered = new Map<string, OfferedAction>();
  const offer = async (action: Action, fixes: readonly Diagnostic[]): Promise<void> => {
    await analysis.pacer.yield();
    const key = JSON.stringify(
      hasChange(action) ? action.change.map(({ file, edits }) => [file.path, edits]) : action,
    );
    const earlier = offered.get(key);
    offered.set(key, {
      action: earlier?.action ?? guarded(action),
      fixes: [...(earlier?.fixes ?? []), ...fixes],
    });
  };
  for (const diagnostic of listed) {
    for (const fix of (await diagnostic.fixes?.()) ?? []) await offer(fix, [diagnostic]);
  }
  const change = listed.length < diagnostics.length ? await combinedFixes(context, diagnostics) : [];
  if (change.length > 0)
    await offer({ title: 'Apply the safe fixes in the selection', change, safe: true }, diagnostics);
  for (const refactoring of await refactoringsAt(context, span, options)) await offer(refactoring, []);
  for (const diagnostic of listed) {
    // Silencing what the compiler rejects would fix nothing.
    if (!isCompileError(diagnostic.code))
      await offer(ignoreAction(file, diagnostic.span, diagnostic.code), [diagnostic]);
  }
  return [...offered.values()];
}
