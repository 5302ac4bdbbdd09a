// Reads settings as any editor may send them: in part, or with mistakes.

import type { GoTools } from '../../../../shared/go-tools';
import { DEFAULT_SETTINGS, SETTINGS_SECTION, type Settings } from '../../../../shared/settings';
import type { Severities, Severity } from '../../../../shared/severities';
import { isSeverity, SEVERITIES } from '../../../../shared/severities';

export function isRecord(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/**
 * Whatever is absent or mistaken keeps its default, and each mistake is told to `complain`. `severity` holds only
 * the codes that were given, since those alone win over `.embedsight.json`.
 */
export function readSettings(given: unknown, complain: (mistake: string) => void): Settings {
  const { build } = isRecord(given) ? given : {};
  const { goTools, ...ownBuild } = isRecord(build) ? build : {};
  const settings = withDefaults(
    isRecord(given) && isRecord(build) ? { ...given, build: ownBuild } : given,
    complain,
  );
  return {
    ...settings,
    build: { ...settings.build, ...(isRecord(goTools) && { goTools: readGoTools(goTools) }) },
  };
}

function readGoTools({ command, environment, flags }: Readonly<Record<string, unknown>>): GoTools {
  const variables = Object.entries(isRecord(environment) ? environment : {});
  return {
    command: typeof command === 'string' ? command : undefined,
    environment: Object.fromEntries(variables.map(([name, value]) => [name, String(value)])),
    flags: Array.isArray(flags) ? flags.map(String) : [],
  };
}

function withDefaults(given: unknown, complain: (mistake: string) => void): Settings {
  const merge = (fallback: unknown, value: unknown, name: string): unknown => {
    if (value === undefined || value === null) return fallback;
    if (fallback === DEFAULT_SETTINGS.severity && isRecord(value))
      return readSeverities(value, name, complain);
    if (isRecord(fallback) && isRecord(value)) {
      for (const key of Object.keys(value)) {
        if (!Object.hasOwn(fallback, key)) complain(`there is no setting ${name}.${key}`);
      }
      const merged = Object.keys(fallback).map((key) => [
        key,
        merge(fallback[key], value[key], `${name}.${key}`),
      ]);
      return Object.fromEntries(merged);
    }
    const wanted = mismatch(fallback, value);
    if (wanted) complain(`the setting ${name} must be ${wanted}, not ${JSON.stringify(value)}`);
    return wanted ? fallback : value;
  };
  // The result has the shape of the defaults, by construction.
  return merge(DEFAULT_SETTINGS, given, SETTINGS_SECTION) as Settings;
}

/** The codes are checked once the rules are loaded. */
function readSeverities(
  given: Readonly<Record<string, unknown>>,
  name: string,
  complain: (mistake: string) => void,
): Severities {
  const chosen: [string, Severity][] = [];
  for (const [code, value] of Object.entries(given)) {
    if (isSeverity(value)) chosen.push([code, value]);
    else if (value !== undefined && value !== null)
      complain(
        `the setting ${name}.${code} must be one of ${SEVERITIES.join(', ')}, not ${JSON.stringify(value)}`,
      );
  }
  return Object.fromEntries(chosen);
}

function mismatch(fallback: unknown, value: unknown): string | undefined {
  if (isRecord(fallback)) return 'an object';
  if (!Array.isArray(fallback)) return typeof value === typeof fallback ? undefined : `a ${typeof fallback}`;
  return Array.isArray(value) && value.every((item) => typeof item === 'string')
    ? undefined
    : 'a list of strings';
}
