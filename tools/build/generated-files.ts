// The files that are derived from the rules.

import { readFileSync } from 'node:fs';
import { RULES } from '../../server/src/diagnostics/rule-list';
import { explanationText } from '../../server/src/diagnostics/rule-reference';
import { SEVERITIES } from '../../shared/severities';
import { projectPath } from '../support/project';
import { configSchema } from './config-schema';

const SEVERITY_PREFIX = 'embedsight.severity.';

/** The text that each file should have, by its path from the project's root. */
export function generatedFiles(): Record<string, string> {
  return {
    'package.json': manifest(),
    'docs/rules.md': reference(),
    'client/schemas/embedsight.schema.json': configSchema(),
  };
}

function manifest(): string {
  const parsed: { contributes: { configuration: { properties: object } } } = JSON.parse(
    readFileSync(projectPath('package.json'), 'utf8'),
  );
  const { configuration } = parsed.contributes;
  configuration.properties = Object.fromEntries([
    ...Object.entries(configuration.properties).filter(([name]) => !name.startsWith(SEVERITY_PREFIX)),
    ...RULES.map(({ code, severity, summary }) => [
      SEVERITY_PREFIX + code,
      { type: 'string', enum: SEVERITIES, default: severity, markdownDescription: summary },
    ]),
  ]);
  return `${JSON.stringify(parsed, null, 2)}\n`;
}

function reference(): string {
  return [
    '# Rules\n',
    '<!-- Generated from the rules by "npm run generate". Edit the rule\'s file instead. -->\n',
    '[Diagnostics](diagnostics.md) tells how to set a severity and how to ignore a finding.\n',
    '| Code | Default | Reports |',
    '| --- | --- | --- |',
    ...RULES.map(({ code, severity, summary }) => `| [\`${code}\`](#${code}) | ${severity} | ${summary} |`),
    '',
    ...RULES.map((rule) => `## ${rule.code}\n\n${explanationText(rule)}`),
  ].join('\n');
}
