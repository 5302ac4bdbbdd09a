import type { Rule } from '../diagnostics/rule';
import { AMBIGUOUS_SELECTOR } from './ambiguous-selector';
import { EMBEDDED_ARGUMENT } from './embedded-argument';
import { PROMOTED_KEY } from './promoted-key';

/** The rules for code that the compiler rejects. */
export const ERROR_RULES: readonly Rule[] = [PROMOTED_KEY, AMBIGUOUS_SELECTOR, EMBEDDED_ARGUMENT];
