import type { Settings } from '../../../../shared/settings';
import { DEFAULT_SETTINGS } from '../../../../shared/settings';
import { embeddingBy } from '../../analysis/index/type-syntax';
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
  readonly type?: {
    readonly offset: number;
    readonly name: string | undefined;
    /** The embedded field that was asked about. */
    readonly member: string | undefined;
  };
}

type HoverKinds = Settings['hover'];

export function hoverAt(
  checker: Checker,
  file: SourceFile,
  offset: number,
  kinds: HoverKinds = DEFAULT_SETTINGS.hover,
): Hover | undefined {
  try {
    const explanation = explainAt(checker, file, offset);
    if (!explanation) return hoverOnType(checker, file, offset, kinds);
    return kinds.members && explanation.lines.length > 0
      ? { span: spanOf(explanation.name), lines: explanation.lines }
      : undefined;
  } catch (error) {
    if (error instanceof LimitExceeded) return refusal(error.message, kinds);
    throw error;
  }
}

function hoverOnType(
  checker: Checker,
  file: SourceFile,
  offset: number,
  kinds: HoverKinds,
): Hover | undefined {
  const name = nodeAt(file, offset);
  if (name?.kind !== 'ident') return undefined;
  const site = embeddingBy(name);
  const hover = (site ? kinds.embeddedFields : kinds.types) && typeHover(checker, name);
  if (!hover) return undefined;
  const member = site?.element.kind === 'fieldDecl' ? name.name : undefined;
  return {
    span: spanOf(name),
    lines: hover.lines,
    type: { offset: hover.offset, name: hover.subject.symbol?.name, member },
  };
}

/** What is at the place is not known, so it follows the setting of the commonest hover. */
export function refusal(reason: string, kinds: HoverKinds): Hover | undefined {
  return kinds.members
    ? { span: undefined, lines: [[`Embedsight cannot answer here: ${reason}`]] }
    : undefined;
}
