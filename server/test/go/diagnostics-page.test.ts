// Runs the programs of docs/diagnostics.md, to show that each bug is real and that the page tells the truth.

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { DEFAULT_SEVERITIES } from '../../../shared/diagnostic-codes';
import { GO_VARIABLES, runGo } from '../../../tools/support/go';
import { projectPath } from '../../../tools/support/project';
import { ERROR_RULES } from '../../src/features/errors/rules';
import { HAZARD_RULES } from '../../src/features/hazards/rules';
import { embedsight, goMod } from '../support/command';
import { temporaryFolder } from '../support/temporary-folder';

const page = readFileSync(projectPath('docs/diagnostics.md'), 'utf8').replaceAll('\r\n', '\n');

function example(code: string) {
  const section = page.split(/^## /m).find((each) => each.startsWith(`${code}\n`));
  const block = (language: string) => section.split(`\`\`\`${language}\n`)[1]?.split('```')[0];
  return {
    folder: temporaryFolder([goMod(), ['main.go', block('go')]]),
    output: block('text'),
    findings: block('console'),
  };
}

test.each(ERROR_RULES)('the program for $code fails to compile where the page says', ({ code }) => {
  const { folder, findings } = example(code);
  expect(() => runGo(['build', '.'], folder)).toThrow(findings.split(' ')[0]);
  expect(findings).toContain(`(${code})`);
  expect(embedsight(folder, ['check'], GO_VARIABLES)).toMatchObject({ stdout: findings, status: 1 });
});

test.each(HAZARD_RULES)('the program for $code behaves and is reported as the page says', ({ code }) => {
  const { folder, output, findings } = example(code);
  expect(runGo(['run', '.'], folder)).toBe(output);
  expect(findings).toContain(`(${code})`);
  expect(embedsight(folder, ['check'], GO_VARIABLES)).toMatchObject({
    stdout: findings,
    status: DEFAULT_SEVERITIES[code] === 'warning' ? 1 : 0,
  });
});

test('after --fix, the wrapped writer of the page can flush', () => {
  const { folder } = example('leaky-wrapper');
  expect(embedsight(folder, ['check', '--fix'], GO_VARIABLES).stdout).not.toContain('Unwrap');
  expect(runGo(['run', '.'], folder)).toBe('ONE two\n<nil>\n');
});
