import { expect, test } from 'vitest';
import { CACHE, cached, machine } from './machine';

const SOURCES = [
  'a.go',
  'a_test.go',
  'a_plan9.go',
  '_a.go',
  'p/p.go',
  'p/q/q.go',
  'pp/p.go',
  'testdata/t.go',
  '_x/x.go',
  '.x/x.go',
  'vendor/v/v.go',
  'web/w.go',
  'p/cache/c.go',
  'nested/n.go',
];
const FILES = {
  ...Object.fromEntries(SOURCES.map((path) => [`/m/${path}`, 'package p\n'])),
  ...cached('x.org/a', 'v1.0.0'),
  '/m/gen.go': '//go:build ignore\n\npackage main\n',
  '/m/go.mod': 'module example.com/m\nrequire x.org/a v1.0.0\nignore (\n./web\ncache\n)\n',
  '/m/nested/go.mod': 'module nested\n',
};
const inModule = (paths: string) =>
  paths.split(' ').map((path) => (path.startsWith('/') ? path : `/m/${path}`));

test.each([
  ['./...', 'a.go a_test.go p/p.go p/q/q.go pp/p.go'],
  ['example.com/m/...', 'a.go a_test.go p/p.go p/q/q.go pp/p.go'],
  ['.', 'a.go a_test.go'],
  ['./p/...', 'p/p.go p/q/q.go'],
  ['./p...', 'p/p.go p/q/q.go pp/p.go'],
  ['./.../q', 'p/q/q.go'],
  ['p/...', 'p/p.go p/q/q.go'],
  ['p/q /m/p/ example.com/m/p', 'p/q/q.go p/p.go'],
  ['gen.go p/p.go a.go', 'a.go gen.go p/p.go'],
  ['./testdata ./vendor/...', 'testdata/t.go vendor/v/v.go'],
  ['x.org/...', `${CACHE}/x.org/a@v1.0.0/lib.go`],
  ['sync internal/...', '/go/src/sync/mutex.go /go/src/internal/race/race.go'],
  [
    'std',
    '/go/src/internal/race/race.go /go/src/sync/mutex.go /go/src/unsafe/unsafe.go /go/src/vendor/golang.org/x/net/idna/idna.go',
  ],
  ['cmd', '/go/src/cmd/vendor/golang.org/x/net/idna/idna.go /go/src/cmd/vet/main.go'],
])('%s', (patterns, files) => {
  expect(machine(FILES).workspace.snapshot().matchPatterns(patterns.split(' '), '/m')).toEqual({
    files: inModule(files),
  });
});

test.each([
  ['./none/...', '/m/none does not exist'],
  ['none.go', '/m/none.go does not exist'],
  ['./go.mod', '/m/go.mod is not a Go file'],
  ['y.org/...', 'y.org/... matches no Go files in this build'],
  ['y.org/b', 'no required module provides package y.org/b'],
])('%s is refused', (pattern, missing) => {
  expect(machine(FILES).workspace.snapshot().matchPatterns([pattern], '/m')).toMatchObject({ missing });
});

test('files that the build leaves out can be asked for', () => {
  const matched = machine(FILES).workspace.snapshot().matchPatterns(['.'], '/m', { includeExcluded: true });
  expect(matched).toEqual({ files: inModule('a.go a_plan9.go a_test.go gen.go') });
});

test('above all modules, ./... takes each of them', () => {
  const { workspace } = machine({
    '/r/a/go.mod': 'module a',
    '/r/a/a.go': '',
    '/r/b/go.mod': 'module b',
    '/r/b/b.go': '',
  });
  expect(workspace.snapshot().matchPatterns(['./...'], '/r')).toEqual({ files: ['/r/a/a.go', '/r/b/b.go'] });
});

test('the workspace’s files take in nested modules, other builds and unsaved buffers, once and unread', () => {
  const { workspace, disk } = machine(FILES);
  workspace.setFolders(['/m', '/m/p']);
  workspace.setBuffer('/m/new/deep/n.go', '');
  expect([...workspace.snapshot().workspaceFiles()]).toEqual(
    inModule('a.go a_plan9.go a_test.go gen.go nested/n.go new/deep/n.go p/p.go p/q/q.go pp/p.go'),
  );
  expect(disk.reads.filter((path) => path.endsWith('.go'))).toEqual([]);
});

test('all takes the main module and what it imports, without their tests and the standard library', () => {
  const { workspace } = machine({
    '/m/go.mod': 'module m\ngo 1.27\nrequire x.org/a v1.0.0\nreplace x.org/a => ../a',
    '/m/p/p_test.go': 'package p\nimport (\n"sync"\n"x.org/a"\n)',
    '/m/p/p_plan9.go': 'package p\nimport "x.org/a/unused"',
    '/a/go.mod': 'module x.org/a',
    '/a/a.go': 'package a\nimport "x.org/a/deep"',
    '/a/a_test.go': 'package a\nimport "x.org/a/unused"',
    '/a/deep/d.go': 'package deep',
    '/a/unused/u.go': 'package unused',
  });
  expect(workspace.snapshot().matchPatterns(['all'], '/m/p')).toEqual({
    files: ['/m/p/p_test.go', '/a/a.go', '/a/deep/d.go'],
  });
});
