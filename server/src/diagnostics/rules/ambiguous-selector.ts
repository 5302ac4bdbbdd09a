import { chooseAction } from '../../refactorings/selectors/selectors';
import { embeddingAccess } from '../../semantics/expressions/embedding-root';
import { selectorAccess } from '../../semantics/expressions/selections';
import { isType } from '../../semantics/types/type-expressions';
import { ambiguityText } from '../ambiguity-text';
import { declaredAt } from '../messages';
import type { Rule, RuleExplanation } from '../rule';

const EXPLANATION: RuleExplanation = {
  example: `package main

import "sync"

type Store struct {
	sync.Mutex
	sync.RWMutex
}

func main() {
	new(Store).Lock()
}
`,
  problem: ['The compiler says only that the selector is ambiguous. This names the candidates:'],
  findings: ['main.go:11:13: Lock is ambiguous at depth 1: Mutex.Lock, RWMutex.Lock (ambiguous-selector)'],
  cure: [
    'One quick fix for each candidate spells out its path. To settle a method for all callers, [forward',
    'it](rewrites.md#forward-method).',
  ],
};

export const AMBIGUOUS_SELECTOR: Rule = {
  code: 'ambiguous-selector',
  severity: 'error',
  summary: 'A selector names several members at the same depth.',
  explanation: EXPLANATION,
  visit: {
    selector(selector, { checker, report }): void {
      const access = (isType(checker, selector.operand) ? selectorAccess : embeddingAccess)(
        checker,
        selector,
      );
      if (access?.lookup.kind !== 'ambiguous') return;
      const { candidates } = access.lookup;
      report({
        span: selector.member,
        message: ambiguityText(selector.member.name, access.lookup),
        related: candidates.flatMap(declaredAt),
        fixes: () =>
          candidates.map((candidate) => chooseAction(checker, selector, access.receiver, candidate)),
      });
    },
  },
};
