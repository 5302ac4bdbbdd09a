// Runs the example of each rule, to show that its bug is real and that the reference tells the truth.

import { expect, test } from 'vitest';
import { GO_VARIABLES, runGo } from '../../../tools/support/go';
import { DEFAULT_SEVERITIES, isCompileError, RULES, ruleOf } from '../../src/diagnostics/rule-list';
import { embedsight, goMod } from '../support/command';
import { temporaryFolder } from '../support/temporary-folder';

function example(code: string) {
  const { example, output, findings } = ruleOf(code).explanation;
  return {
    folder: temporaryFolder([goMod(), ['main.go', example]]),
    output,
    findings: `${findings.join('\n')}\n`,
  };
}

test.each(RULES.filter(({ code }) => isCompileError(code)))(
  'the program for $code fails to compile where the page says',
  ({ code }) => {
    const { folder, findings } = example(code);
    expect(() => runGo(['build', '.'], folder)).toThrow(findings.split(' ')[0]);
    expect(findings).toContain(`(${code})`);
    expect(embedsight(folder, ['check'], GO_VARIABLES)).toMatchObject({ stdout: findings, status: 1 });
  },
);

test.each(RULES.filter(({ code, explanation }) => !isCompileError(code) && !explanation.addedText))(
  'the program for $code behaves and is reported as the page says',
  ({ code }) => {
    const { folder, output, findings } = example(code);
    expect(runGo(['run', '.'], folder)).toBe(output);
    expect(findings).toContain(`(${code})`);
    expect(embedsight(folder, ['check'], GO_VARIABLES)).toMatchObject({
      stdout: findings,
      status: DEFAULT_SEVERITIES[code] === 'warning' ? 1 : 0,
    });
  },
);

test('--fix leaves the wrapped writer of the page as it is', () => {
  const { folder } = example('leaky-wrapper');
  expect(embedsight(folder, ['check', '--fix'], GO_VARIABLES).stdout).toContain('has no Unwrap');
  expect(runGo(['run', '.'], folder)).toBe('ONE two\nfalse\n');
});
