// The part of a field's hover that takes a search. A hover does not wait long for it.

import type { CancellationToken } from 'vscode-languageserver';
import type { FileContext } from '../../analysis/analysis';
import { EmbeddedField } from '../../analysis/promotion/embedded-field';
import { Cancelled, Pacer } from '../../base/cancellation';
import { LimitExceeded } from '../../base/limits';
import { fieldUsageLines } from '../../ide/hover/field-usage';
import type { Line } from '../../ide/rich-text';
import { isUnresolved } from '../../workspace/program';

const LONGEST_SEARCH_MILLISECONDS = 1000;

/** What the search has indexed before its time is up is kept, so a later hover gets further. */
export async function fieldUsageInTime(
  { analysis, file }: FileContext,
  offset: number,
  token: CancellationToken,
): Promise<Line[]> {
  const deadline = performance.now() + LONGEST_SEARCH_MILLISECONDS;
  const pacer = new Pacer({
    get isCancellationRequested(): boolean {
      return token.isCancellationRequested || performance.now() > deadline;
    },
  });
  const request = analysis.host.analysis(pacer).load(file.path);
  const embedded = isUnresolved(request) ? undefined : EmbeddedField.at(request, offset);
  try {
    return embedded ? await fieldUsageLines(embedded) : [];
  } catch (error) {
    if (error instanceof LimitExceeded) return [];
    if (!(error instanceof Cancelled) || token.isCancellationRequested) throw error;
    return [['Find References lists what passes through it.']];
  }
}
