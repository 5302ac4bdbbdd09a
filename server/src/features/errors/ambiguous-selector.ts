import type { Checker } from '../../semantics/checker';
import { typeOf } from '../../semantics/expressions';
import { selectorAccess } from '../../semantics/selections';
import { isType, resolveType } from '../../semantics/type-expressions';
import type { Type } from '../../semantics/types';
import type { Selector } from '../../syntax/ast';
import type { Rule } from '../diagnostics/rule';
import { chooseAction } from '../rewrites/selectors';
import { selectionText } from '../wording';
import { declaredAt } from './declared-at';
import { embeddingRoot } from './embedding-root';

export const AMBIGUOUS_SELECTOR: Rule = {
  code: 'ambiguous-selector',
  visit: {
    selector(selector, { checker, report }): void {
      if (!embeddingRoot(checker, receiverOf(checker, selector))) return;
      const access = selectorAccess(checker, selector);
      if (access?.lookup.kind !== 'ambiguous') return;
      const { candidates, depth, truncated } = access.lookup;
      const listed = candidates.map(selectionText).join(', ') + (truncated ? ', and more' : '');
      report({
        span: selector.member,
        message: `${selector.member.name} is ambiguous at depth ${depth}: ${listed}`,
        related: candidates.flatMap(declaredAt),
        fixes: () =>
          candidates.map((candidate) => chooseAction(checker, selector, access.receiver, candidate)),
      });
    },
  },
};

function receiverOf(checker: Checker, { operand }: Selector): Type {
  return isType(checker, operand) ? resolveType(checker, operand) : typeOf(checker, operand);
}
