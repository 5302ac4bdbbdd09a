import { LimitExceeded } from '../base/limits';
import { type Span, spanOf } from '../base/span';
import type { Checker } from '../semantics/checker';
import type { SourceFile } from '../syntax/source-file';
import { explainAt } from './explain';
import type { Line } from './rich-text';

export interface Hover {
  readonly span: Span | undefined;
  readonly lines: readonly Line[];
}

export function hoverAt(checker: Checker, file: SourceFile, offset: number): Hover | undefined {
  try {
    const explanation = explainAt(checker, file, offset);
    return explanation?.lines.length
      ? { span: spanOf(explanation.name), lines: explanation.lines }
      : undefined;
  } catch (error) {
    if (error instanceof LimitExceeded) return refusal(error.message);
    throw error;
  }
}

export function refusal(reason: string): Hover {
  return { span: undefined, lines: [[`Embedsight cannot answer here: ${reason}`]] };
}
