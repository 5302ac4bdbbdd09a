export const SEVERITIES = ['error', 'warning', 'information', 'hint', 'off'] as const;

export type Severity = (typeof SEVERITIES)[number];

/** Every diagnostic code, with the severity that it has unless the user sets another. */
export const DEFAULT_SEVERITIES = {
  'promoted-key': 'error',
  'ambiguous-selector': 'error',
  'embedded-argument': 'error',
  'promoted-marshaler': 'warning',
  'json-conflict': 'warning',
  'bypassed-override': 'warning',
  'nil-embedded': 'warning',
  'embedded-assertion': 'warning',
  'leaky-wrapper': 'information',
  'promoted-stringer': 'information',
  'shadowed-member': 'hint',
} as const satisfies Record<string, Severity>;

export type DiagnosticCode = keyof typeof DEFAULT_SEVERITIES;

export type Severities = Readonly<Record<DiagnosticCode, Severity>>;

export function isDiagnosticCode(text: string): text is DiagnosticCode {
  return Object.hasOwn(DEFAULT_SEVERITIES, text);
}

export function isSeverity(value: unknown): value is Severity {
  return SEVERITIES.some((severity) => severity === value);
}
