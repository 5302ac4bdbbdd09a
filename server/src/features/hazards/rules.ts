import type { Rule } from '../diagnostics/rule';

/** The rules for code that compiles and then surprises. */
export const HAZARD_RULES: readonly Rule[] = [];
