import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { GO_VARIABLES, runGo } from '../../../tools/support/go';
import { run } from '../../../tools/support/run';
import { nodeFileSystem } from '../../src/base/node-file-system';
import { isUnresolved } from '../../src/workspace/program';
import { Workspace } from '../../src/workspace/workspace';
import { compareWithGoList } from './go-list-agreement';

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'embedsight-workspace-')));
afterAll(() => rmSync(scratch, { recursive: true }));

function tree(files: Record<string, string>) {
  const root = mkdtempSync(join(scratch, 'tree-'));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  return root;
}

function expectAgreement(pattern: string, cwd: string, leastPackages: number, variables = {}) {
  const { packages, differences } = compareWithGoList(pattern, cwd, variables);
  expect(differences).toEqual([]);
  expect(packages).toBeGreaterThanOrEqual(leastPackages);
}

test.each([
  ['std', {}],
  ['cmd', {}],
  ['std', { GOOS: 'windows', GOARCH: 'arm64', GOEXPERIMENT: 'nojsonv2', GOFLAGS: '-tags=purego,netgo' }],
  ['std', { GOTOOLCHAIN: 'local' }],
])('agrees with go list on %s with %j', (pattern, variables) => {
  expectAgreement(pattern, scratch, 300, variables);
});

test('agrees on the files that -race chooses', () => {
  expectAgreement('internal/race', scratch, 4, { GOFLAGS: '-race', CGO_ENABLED: '1' });
});

// Each version of a dependency is replaced by a folder of its own, so that no proxy is needed.
const DEPENDENCIES = {
  'deps/x1/go.mod': 'module example.com/x\n',
  'deps/x1/x.go': 'package x\n',
  'deps/x2/go.mod': 'module example.com/x\ngo 1.19\n',
  'deps/x2/x.go': 'package x\n',
  'deps/x2/x_plan9.go': 'package x\n',
  'deps/y/go.mod': 'module example.com/y/v2\ngo 1.18\nrequire example.com/x v1.10.0\n',
  'deps/y/y.go': 'package why\n',
  'deps/y/uses/uses.go': 'package uses\nimport _ "example.com/x"\n',
};
const replaces = (deps: string) =>
  `replace (\nexample.com/x v1.9.0 => ${deps}/x1\nexample.com/x v1.10.0 => ${deps}/x2\nexample.com/y/v2 => ${deps}/y\n)\n`;

test('agrees on a module, before and after it is vendored', () => {
  const root = tree({
    ...DEPENDENCIES,
    'm/go.mod': `module "example.com/m"\r\ngo 1.25\r\nignore ./web\nignore cache\nrequire (\nexample.com/x v1.10.0\nexample.com/y/v2 v2.0.0\n)\n${replaces('../deps')}`,
    'm/m.go': 'package m\nimport (_ "example.com/x"; _ "example.com/y/v2")\n',
    'm/old.go': '// +build linux,!cgo darwin\n\npackage m\n',
    'm/m_test.go': 'package m\nimport _ "testing"\n',
    'm/x_test.go': 'package m_test\nimport _ "example.com/m/user"\n',
    'm/user/user.go': 'package user\nimport _ "example.com/m"\n',
    'm/user/web/web.go': 'package web\n',
    'm/user/cache/cache.go': 'package cache\n',
    'm/web/web.go': 'package web\n',
    'm/_old/old.go': 'package old\n',
    'm/testdata/data.go': 'package data\n',
    'm/nested/go.mod': 'module example.com/m/nested\n',
    'm/nested/nested.go': 'package nested\n',
  });
  const module = join(root, 'm');
  for (const pattern of ['./...', 'example.com/m/...', 'example.com/y/...'])
    expectAgreement(pattern, module, 3);
  runGo(['mod', 'vendor'], module);
  for (const pattern of ['./...', './vendor/...']) expectAgreement(pattern, module, 2);
});

test('agrees on a module whose go.mod does not list all that it needs', () => {
  const root = tree({
    ...DEPENDENCIES,
    'm/go.mod': `module example.com/m\ngo 1.16\nrequire example.com/y/v2 v2.0.0\n${replaces('../deps')}`,
    'm/m.go': 'package m\nimport _ "example.com/y/v2/uses"\n',
  });
  expectAgreement('./...', join(root, 'm'), 3);
});

test('agrees on a go.work in which a dependency raises a version, before and after it is vendored', () => {
  const root = tree({
    ...DEPENDENCIES,
    'go.work': `go 1.25\nuse (\n./a\n./b\n)\n${replaces('./deps')}`,
    'a/go.mod': 'module example.com/a\ngo 1.22\nrequire example.com/x v1.9.0\n',
    'a/a.go': 'package a\nimport (_ "example.com/b"; _ "example.com/x")\n',
    'b/go.mod': 'module example.com/b\ngo 1.24\nrequire example.com/y/v2 v2.0.0\n',
    'b/b.go': 'package b\nimport _ "example.com/y/v2"\n',
  });
  for (const pattern of ['./...', 'work']) expectAgreement(pattern, join(root, 'a'), 4);
  runGo(['work', 'vendor'], root);
  expectAgreement('./...', join(root, 'a'), 4);
});

test('agrees where GOFLAGS names another go.mod, or lets Go add a replaced module', () => {
  const root = tree({
    ...DEPENDENCIES,
    'm/go.mod': 'module example.com/m\ngo 1.25\nreplace example.com/x => ../deps/x1\n',
    'm/other.mod': `module example.com/m\ngo 1.24\nrequire example.com/x v1.10.0\n${replaces('../deps')}`,
    'm/m.go': 'package m\nimport _ "example.com/x"\n',
  });
  expectAgreement('./...', join(root, 'm'), 2, { GOFLAGS: '-modfile=other.mod' });
  expectAgreement('./...', join(root, 'm'), 2, { GOFLAGS: '-mod=mod', GOPROXY: 'off' });
});

test('agrees in GOPATH mode', () => {
  const root = tree({
    'src/example.com/a/a.go': 'package a\nimport (_ "example.com/b"; _ "example.com/c")\n',
    'src/example.com/a/vendor/example.com/b/b.go': 'package b\n',
    'src/example.com/b/b.go': 'package b\n',
    'src/example.com/c/c.go': 'package c\nimport _ "example.com/b"\n',
  });
  expectAgreement('example.com/...', root, 4, { GO111MODULE: 'off', GOPATH: root, GOTOOLCHAIN: 'local' });
});

function languageVersionOf(path: string) {
  const loaded = new Workspace({ fileSystem: nodeFileSystem, environment: GO_VARIABLES })
    .snapshot()
    .load(path);
  if (isUnresolved(loaded)) throw new Error(loaded.missing);
  return loaded.program.languageVersion(loaded.file);
}

// `new(expr)` needs 1.26, and the compiler's refusal names the version in force.
test.each([
  [undefined, ''],
  ['', ''],
  ['go 1.23.4', ''],
  ['go 1.18', '//go:build go1.24 && !plan9\n\n'],
  ['go 1.27', '//go:build go1.25 || go1.22\n\n'],
  ['go 1.23', '//go:build go1.25 || !plan9\n\n'],
])('the language version under %j and %j is the one that the compiler applies', (goLine, buildLine) => {
  const root = tree({
    ...(goLine === undefined ? {} : { 'go.mod': `module m\n${goLine}\n` }),
    'a.go': `${buildLine}package a\nvar _ = new(1)\n`,
  });
  const version = languageVersionOf(join(root, 'a.go'));
  if (goLine === undefined) {
    expect(version).toBe(27);
    run('go', ['build', 'a.go'], { cwd: root, env: GO_VARIABLES });
  } else {
    expect(() => runGo(['build', '.'], root)).toThrow(new RegExp(`(set to|go:build) go1\\.${version}\\b`));
  }
});

test('a build line lowers the language version, but not below 1.21', () => {
  const source = (body: string) => `//go:build go1.18\n\npackage a\nfunc _() { ${body} }\n`;
  const root = tree({
    'go.mod': 'module m\ngo 1.27\n',
    'a/a.go': source('_ = min(1, 2)'),
    'b/b.go': source('for range 3 {}'),
  });
  runGo(['build', './a'], root);
  expect(() => runGo(['build', './b'], root)).toThrow('requires go1.22');
  expect(languageVersionOf(join(root, 'a/a.go'))).toBe(21);
});

test('finds the toolchain that go.mod selects', () => {
  const root = tree({ 'go.mod': `module m\ngo 1.21\ntoolchain ${GO_VARIABLES.GOTOOLCHAIN}\n` });
  const environment = { ...GO_VARIABLES, GOTOOLCHAIN: 'auto' };
  const { goroot } = new Workspace({ fileSystem: nodeFileSystem, environment })
    .snapshot()
    .describeEnvironment(root);
  expect(goroot).toBe(run('go', ['env', 'GOROOT'], { cwd: root, env: environment }).trim());
});
