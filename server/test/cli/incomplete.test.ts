// `check` never passes what it could not check.

import { expect, test } from 'vitest';
import { embedsight, goMod, WITHOUT_GO } from '../support/command';
import { temporaryFolder } from '../support/temporary-folder';

const NEEDS_DEP = 'module example.com/m\n\ngo 1.27\n\nrequire example.com/dep v1.0.0\n';
const CLASH = 'package m\n\ntype A struct{ X int }\ntype B struct{ X int }\n\nvar _ = struct{ A; B }{}.X\n';
const importing = (path: string) => `package m\n\nimport _ "${path}"\n`;
const moduleWith = (files: Record<string, string>) => temporaryFolder([goMod(), ...Object.entries(files)]);

test.each([
  ['a module', { 'go.mod': NEEDS_DEP, 'a.go': importing('example.com/dep') }, {}, 'run "go mod download"'],
  ['Go', { 'a.go': importing('sync') }, { GOROOT: '/absent' }, 'install Go'],
  ['the toolchain', { 'a.go': importing('sync') }, { GOTOOLCHAIN: 'go1.28.0' }, 'go1.28.0 is not downloaded'],
  ['an own package', { 'a.go': importing('example.com/m/gen') }, {}, 'has no package example.com/m/gen'],
  ['a module line', { 'go.mod': '', 'a.go': importing('example.com/m/b') }, {}, 'has no module line'],
  ['a package clause', { 'a.go': 'type T struct{}\n' }, {}, 'a.go:1:1: not checked'],
  [
    'the module behind an embedded type',
    {
      'go.mod': NEEDS_DEP,
      'a.go': 'package m\n\nimport "example.com/m/b"\n\ntype T struct{ b.B }\n\nvar _ = T{}.X\n',
      'b/b.go': 'package b\n\nimport "example.com/dep"\n\ntype B struct{ dep.D }\n',
    },
    {},
    'run "go mod download"',
  ],
])('without %s the status is 2, unless that is allowed', (_, files, variables, remedy) => {
  const folder = moduleWith(files);
  const env = { ...WITHOUT_GO, ...variables };
  expect(embedsight(folder, ['check', '--json'], env)).toEqual({
    status: 2,
    stdout: '[]\n',
    stderr: expect.stringContaining(remedy),
  });
  expect(embedsight(folder, ['check', '--allow-incomplete'], env).status).toBe(0);
});

test.each(['0', '1'])('cgo is no failure with CGO_ENABLED=%s', (CGO_ENABLED) => {
  const folder = moduleWith({ 'a.go': importing('example.com/m/c'), 'c/c.go': 'package c\n\nimport "C"\n' });
  const result = embedsight(folder, ['check', './...'], { ...WITHOUT_GO, CGO_ENABLED });
  expect(result).toEqual({ status: 0, stdout: '', stderr: '' });
});

test('a pattern that matches nothing warns, one that cannot be followed does not pass, and the rest is checked', () => {
  const folder = moduleWith({
    'go.mod': NEEDS_DEP,
    'a.go': CLASH,
    'ok/a.go': 'package ok\n',
    'docs/a.md': '',
  });
  expect(embedsight(folder, ['check', './docs/...', './ok'])).toEqual({
    status: 0,
    stdout: '',
    stderr: 'embedsight: warning: ./docs/... matches no Go files in this build\n',
  });
  expect(embedsight(folder, ['check', './absent', '.']).status).toBe(1);
  expect(embedsight(folder, ['check', './absent', './ok']).status).toBe(2);
  expect(embedsight(folder, ['check', 'example.com/dep/...', './ok']).status).toBe(2);
  expect(embedsight(folder, ['check', '--json', './docs/...'])).toMatchObject({ status: 2, stdout: '[]\n' });
});

test('SARIF says whether the run was complete', () => {
  const folder = moduleWith({
    'go.mod': NEEDS_DEP,
    'a.go': importing('example.com/dep'),
    'ok/a.go': 'package ok\n',
  });
  const invocations = (...rest: string[]) =>
    JSON.parse(embedsight(folder, ['check', '--sarif', ...rest]).stdout).runs[0].invocations;
  expect(invocations('./ok')).toEqual([
    { executionSuccessful: true, exitCode: 0, toolExecutionNotifications: [] },
  ]);
  expect(invocations('--allow-incomplete')).toEqual([
    {
      executionSuccessful: false,
      exitCode: 0,
      toolExecutionNotifications: [
        { level: 'error', message: { text: expect.stringContaining('example.com/dep') } },
      ],
    },
  ]);
});
