import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Installation } from './support/installation';
import { run } from './support/run';
import { SAMPLE } from './support/sample';

test.each(['tarball', 'git'] as const)('explains a selector when installed from a %s source', (source) => {
  const installation = new Installation(source);
  onTestFinished(() => installation.remove());

  const { line, column } = SAMPLE.selector;
  const printed = run(installation.command, ['explain', `main.go:${line}:${column}`], {
    cwd: installation.sample,
  });
  expect(printed.split('\n')).toContain('field X promoted from Shape.Point at depth 2, owner Point');
  expect(printed).toContain(`main.go:${SAMPLE.owner.line}:${SAMPLE.owner.column}`);

  const packages = readdirSync(join(installation.folder, 'node_modules'));
  expect(packages.filter((name) => !name.startsWith('.'))).toEqual(['embedsight']);
});
