import { spawnSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { temporaryFolder } from '../server/test/support/temporary-folder';
import { snippetOf } from './support/doc-snippets';
import { Installation } from './support/installation';
import { PROJECT_ROOT } from './support/project';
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

  const installed = readdirSync(join(installation.folder, 'lib/node_modules/embedsight'));
  expect(installed.sort()).toEqual(['README.md', 'client', 'dist', 'package.json']);
});

test('the pre-commit hook of the manual stops a commit with a finding, and passes the cure', () => {
  const types = 'package m\n\ntype A struct{ X int }\ntype B struct{ X int }\n\nvar v struct{ A; B }\n';
  const revision = run('git', ['rev-parse', 'HEAD'], { cwd: PROJECT_ROOT }).trim();
  const config = snippetOf('docs/ci.md', 'yaml', 'repos:')
    .replace('EMBEDSIGHT_URL', JSON.stringify(PROJECT_ROOT))
    .replace('REVISION', revision);
  const cwd = temporaryFolder([
    ['.pre-commit-config.yaml', config],
    ['go.mod', 'module m\n\ngo 1.22\n'],
    ['sub/types.go', types],
    ['sub/use.go', 'package m\n\nvar _ = v.X\n'],
  ]);
  const env = { ...process.env, PRE_COMMIT_HOME: temporaryFolder([]) };
  const commit = () => {
    run('git', ['add', '.'], { cwd });
    const author = ['-c', 'user.name=Test', '-c', 'user.email=test@example.com'];
    return spawnSync('git', [...author, 'commit', '-m', 'Add'], { cwd, env, encoding: 'utf8' });
  };
  run('git', ['init', '--quiet'], { cwd });
  run('pre-commit', ['install'], { cwd, env });

  expect(commit()).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/sub\/use.go:3:11.*ambiguous-selector/),
  });
  writeFileSync(join(cwd, 'sub/use.go'), 'package m\n\nvar _ = v.A.X\n');
  expect(commit()).toMatchObject({ status: 0, stderr: expect.stringMatching(/embedsight\.+Passed/) });
});
