export const SEVERITIES = ['error', 'warning', 'information', 'hint', 'off'] as const;

export type Severity = (typeof SEVERITIES)[number];

/** By diagnostic code. A code that is absent has its rule's default. */
export type Severities = Readonly<Record<string, Severity>>;

export function isSeverity(value: unknown): value is Severity {
  return SEVERITIES.some((severity) => severity === value);
}
