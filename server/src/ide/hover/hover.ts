import { LimitExceeded } from '../../base/limits';
import { type Span, spanOf } from '../../base/span';
import type { Checker } from '../../semantics/checker';
import type { SourceFile } from '../../syntax/source-file';
import { nodeAt } from '../../syntax/walk';
import type { Line } from '../rich-text';
import { explainAt } from './explain';
import { typeHover } from './type-hover';

export interface Hover {
  readonly span: Span | undefined;
  readonly lines: readonly Line[];
  /** Set where the hover sums up a type: where the view finds that type in the same file. */
  readonly type?: { readonly offset: number; readonly name: string | undefined };
}

export function hoverAt(checker: Checker, file: SourceFile, offset: number): Hover | undefined {
  try {
    const explanation = explainAt(checker, file, offset);
    if (!explanation) return hoverOnType(checker, file, offset);
    return explanation.lines.length > 0
      ? { span: spanOf(explanation.name), lines: explanation.lines }
      : undefined;
  } catch (error) {
    if (error instanceof LimitExceeded) return refusal(error.message);
    throw error;
  }
}

function hoverOnType(checker: Checker, file: SourceFile, offset: number): Hover | undefined {
  const name = nodeAt(file, offset);
  const hover = name?.kind === 'ident' ? typeHover(checker, name) : undefined;
  if (!name || !hover) return undefined;
  return {
    span: spanOf(name),
    lines: hover.lines,
    type: { offset: hover.offset, name: hover.subject.symbol?.name },
  };
}

export function refusal(reason: string): Hover {
  return { span: undefined, lines: [[`Embedsight cannot answer here: ${reason}`]] };
}
