import type { Rule } from '../diagnostics/rule';
import { BYPASSED_OVERRIDE } from './bypassed-override';
import { EMBEDDED_ASSERTION } from './embedded-assertion';
import { JSON_CONFLICT } from './json-conflict';
import { LEAKY_WRAPPER } from './leaky-wrapper';
import { NIL_EMBEDDED } from './nil-embedded';
import { PROMOTED_MARSHALER } from './promoted-marshaler';
import { PROMOTED_STRINGER } from './promoted-stringer';
import { SHADOWED_MEMBER } from './shadowed-member';

/** The rules for code that compiles and then surprises. */
export const HAZARD_RULES: readonly Rule[] = [
  PROMOTED_MARSHALER,
  JSON_CONFLICT,
  BYPASSED_OVERRIDE,
  NIL_EMBEDDED,
  EMBEDDED_ASSERTION,
  LEAKY_WRAPPER,
  PROMOTED_STRINGER,
  SHADOWED_MEMBER,
];
