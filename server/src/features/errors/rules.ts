import type { Rule } from '../diagnostics/rule';

/** The rules for code that the compiler rejects. */
export const ERROR_RULES: readonly Rule[] = [];
