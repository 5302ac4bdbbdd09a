import type { Severities, Severity } from '../../../shared/severities';
import type { Rule } from './rule';
import { AMBIGUOUS_SELECTOR } from './rules/ambiguous-selector';
import { BYPASSED_OVERRIDE } from './rules/bypassed-override';
import { CHANGED_ENCODING } from './rules/changed-encoding';
import { CHANGED_METHODS } from './rules/changed-methods';
import { DEAD_OVERRIDE } from './rules/dead-override';
import { DROPPED_WRAPPER } from './rules/dropped-wrapper';
import { EMBEDDED_ARGUMENT } from './rules/embedded-argument';
import { EMBEDDED_ASSERTION } from './rules/embedded-assertion';
import { ENCODER_CONFLICT } from './rules/encoder-conflict';
import { JSON_CONFLICT } from './rules/json-conflict';
import { LEAKY_WRAPPER } from './rules/leaky-wrapper';
import { LOST_CAPABILITY } from './rules/lost-capability';
import { MISSING_INLINE } from './rules/missing-inline';

import { NIL_EMBEDDED } from './rules/nil-embedded';
import { PROMOTED_KEY } from './rules/promoted-key';
import { PROMOTED_MARSHALER } from './rules/promoted-marshaler';
import { PROMOTED_STRINGER } from './rules/promoted-stringer';
import { REBOUND_MEMBER } from './rules/rebound-member';
import { SHADOWED_MEMBER } from './rules/shadowed-member';
import { SHARED_EMBEDDED } from './rules/shared-embedded';
import { SKIPPED_OVERRIDE } from './rules/skipped-override';
import { SPLIT_FIELD } from './rules/split-field';
import { UNKNOWN_IGNORE } from './rules/unknown-ignore';
import { UNUSED_IGNORE } from './rules/unused-ignore';

/** Every rule, in the order of the reference. */
export const RULES: readonly Rule[] = [
  PROMOTED_KEY,
  AMBIGUOUS_SELECTOR,
  EMBEDDED_ARGUMENT,
  PROMOTED_MARSHALER,
  JSON_CONFLICT,
  MISSING_INLINE,
  ENCODER_CONFLICT,
  BYPASSED_OVERRIDE,
  NIL_EMBEDDED,
  EMBEDDED_ASSERTION,
  SPLIT_FIELD,
  SHARED_EMBEDDED,
  LOST_CAPABILITY,
  DROPPED_WRAPPER,
  SKIPPED_OVERRIDE,
  DEAD_OVERRIDE,
  LEAKY_WRAPPER,
  PROMOTED_STRINGER,
  SHADOWED_MEMBER,
  REBOUND_MEMBER,
  CHANGED_ENCODING,
  CHANGED_METHODS,
  UNKNOWN_IGNORE,
  UNUSED_IGNORE,
];

export const DEFAULT_SEVERITIES: Severities = Object.fromEntries(
  RULES.map(({ code, severity }) => [code, severity]),
);

export function ruleOf(code: string): Rule | undefined {
  return RULES.find((rule) => rule.code === code);
}

/** Whether the compiler rejects what the rule reports, whatever severity the user has set. */
export function isCompileError(code: string): boolean {
  return ruleOf(code)?.severity === 'error';
}

export function compileErrorsAs(severity: Severity): Severities {
  return Object.fromEntries(
    RULES.filter(({ code }) => isCompileError(code)).map(({ code }) => [code, severity]),
  );
}
