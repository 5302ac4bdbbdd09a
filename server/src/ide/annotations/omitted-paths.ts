// The embedded fields that selectors leave out, for inlay hints.

import type { Pacer } from '../../base/cancellation';
import { withinLimits } from '../../base/limits';
import type { Span } from '../../base/span';
import { overlaps, touches } from '../../base/span';
import type { Checker } from '../../semantics/checker';
import { selectorAccess } from '../../semantics/expressions/selections';
import { isType } from '../../semantics/types/type-expressions';
import type { Field } from '../../semantics/types/types';
import type { Selector } from '../../syntax/ast';
import type { SourceFile } from '../../syntax/source-file';
import { walk } from '../../syntax/walk';

export interface OmittedPath {
  /** The start of the member's name. */
  readonly offset: number;
  readonly path: readonly Field[];
}

/** Reads only the declarations that the span touches. What lies past a limit gets no hint. */
export async function omittedPaths(
  checker: Checker,
  file: SourceFile,
  span: Span,
  pacer: Pacer,
): Promise<OmittedPath[]> {
  const found: OmittedPath[] = [];
  for (const declaration of file.declarations.filter((each) => overlaps(each, span))) {
    await pacer.yield();
    const selectors: Selector[] = [];
    withinLimits(() =>
      walk(file.parse(declaration), (node) => {
        if (node.kind === 'selector' && touches(span, node.member.start)) selectors.push(node);
        return overlaps(node, span);
      }),
    );
    for (const selector of selectors) {
      await pacer.yield();
      const path = withinLimits(() => pathOf(checker, selector));
      if (path?.length) found.push({ offset: selector.member.start, path });
    }
  }
  return found.sort((a, b) => a.offset - b.offset);
}

/** A method expression, `T.M`, has no longer form. */
function pathOf(checker: Checker, selector: Selector): readonly Field[] {
  const lookup = selectorAccess(checker, selector)?.lookup;
  return lookup?.kind === 'found' && !isType(checker, selector.operand) ? lookup.selection.path : [];
}
