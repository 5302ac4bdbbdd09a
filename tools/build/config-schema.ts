// The JSON schema of `.embedsight.json`, which gives completion in editors.

import { RULES } from '../../server/src/diagnostics/rule-list';
import { ARCHITECTURES, SYSTEMS } from '../../server/src/workspace/constraints/platforms';
import { SEVERITIES } from '../../shared/severities';

export function configSchema(): string {
  const objectOf = (description: string, properties: object): object => ({
    type: 'object',
    description,
    additionalProperties: false,
    properties,
  });
  const codes = RULES.map(({ code, severity, summary }) => [
    code,
    { enum: SEVERITIES, default: severity, description: summary, markdownDescription: summary },
  ]);
  const schema = {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'Embedsight configuration',
    // VS Code's JSON support reads these two.
    allowComments: true,
    allowTrailingCommas: true,
    ...objectOf(
      'Settings for the Go files in and below this folder, in the editor and on the command line.',
      {
        $schema: { type: 'string' },
        severity: objectOf(
          'The severity of each code. Errors and warnings fail "embedsight check".',
          Object.fromEntries(codes),
        ),
        exclude: {
          type: 'array',
          description: 'Globs, relative to this file, of the files and folders that get no findings.',
          items: { type: 'string', pattern: '^(?!!?$)[^\\\\]*$', examples: ['third_party', '**/*_mock.go'] },
        },
        build: objectOf('The build to check. What is absent or empty follows your Go settings.', {
          tags: {
            type: 'array',
            items: { type: 'string' },
            description: 'Build tags, instead of those in GOFLAGS.',
          },
          goos: { enum: ['', ...[...SYSTEMS].sort()], description: 'The operating system, instead of GOOS.' },
          goarch: {
            enum: ['', ...[...ARCHITECTURES].sort()],
            description: 'The architecture, instead of GOARCH.',
          },
          goroot: {
            type: 'string',
            description: 'The Go installation, as an absolute path or relative to this file.',
          },
        }),
      },
    ),
  };
  return `${JSON.stringify(schema, null, 2)}\n`;
}
