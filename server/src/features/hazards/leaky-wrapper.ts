// Callers probe a wrapper for optional methods, and find too many or too few.

import type { Rule } from '../diagnostics/rule';
import { visitStructs } from './subjects';
import { skippedOverrides } from './wrappers/fast-paths';
import { hiddenAbilities } from './wrappers/response-writer';

export const LEAKY_WRAPPER: Rule = {
  code: 'leaky-wrapper',
  visit: visitStructs((subject, { checker, report }) => {
    for (const finding of [...skippedOverrides(checker, subject), ...hiddenAbilities(checker, subject)])
      report(finding);
  }),
};
