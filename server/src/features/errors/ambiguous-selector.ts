import { selectorAccess } from '../../semantics/selections';
import type { Rule } from '../diagnostics/rule';
import { chooseAction } from '../rewrites/selectors';
import { selectionText } from '../wording';
import { declaredAt } from './declared-at';

export const AMBIGUOUS_SELECTOR: Rule = {
  code: 'ambiguous-selector',
  visit: {
    selector(selector, { checker, report }): void {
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
