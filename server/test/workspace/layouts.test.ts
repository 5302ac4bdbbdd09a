import { expect, test } from 'vitest';
import { cached, machine } from './machine';

const LIBRARY = { '/lib/go.mod': 'module x.org/lib\n', '/lib/lib.go': 'package lib', '/m/a.go': 'package m' };
const REPLACING = 'module m\ngo 1.24\nrequire x.org/lib v1.0.0\nreplace x.org/lib => ../lib\n';

test('each of several workspace folders goes by its own go.mod', () => {
  const { workspace, resolve } = machine({
    ...cached('x.org/a', 'v1.0.0'),
    ...cached('x.org/a', 'v1.1.0'),
    '/one/go.mod': 'module one\ngo 1.24\nrequire x.org/a v1.0.0',
    '/one/a.go': 'package one',
    '/two/go.mod': 'module two\ngo 1.24\nrequire x.org/a v1.1.0',
    '/two/a.go': 'package two',
  });
  workspace.setFolders(['/one', '/two']);
  expect(resolve('/one/a.go', 'x.org/a')).toMatch(/a@v1\.0\.0$/);
  expect(resolve('/two/a.go', 'x.org/a')).toMatch(/a@v1\.1\.0$/);
  expect([...workspace.snapshot().workspaceFiles()]).toEqual(['/one/a.go', '/two/a.go']);
});

test('a workspace folder below the root of its module sees the whole module', () => {
  const { workspace, resolve, packageOf } = machine({
    ...LIBRARY,
    '/m/go.mod': REPLACING,
    '/m/deep/p/p.go': 'package p',
  });
  workspace.setFolders(['/m/deep']);
  expect(packageOf('/m/deep/p/p.go').importPath).toBe('m/deep/p');
  expect([resolve('/m/deep/p/p.go', 'm'), resolve('/m/deep/p/p.go', 'x.org/lib')]).toEqual(['/m', '/lib']);
});

test('a major version is part of the module’s path, and not of its folder or its package’s name', () => {
  const { resolve, packageOf } = machine({
    ...cached('x.org/a', 'v1.0.0'),
    ...cached('x.org/a/v2', 'v2.1.0'),
    '/m/go.mod': 'module x.org/m/v3\ngo 1.24\nrequire (\nx.org/a v1.0.0\nx.org/a/v2 v2.1.0\n)',
    '/m/a.go': 'package m',
    '/m/p/p.go': 'package p',
  });
  expect(resolve('/m/a.go', 'x.org/a/v2')).toMatch(/a\/v2@v2\.1\.0$/);
  expect(resolve('/m/a.go', 'x.org/a')).toMatch(/a@v1\.0\.0$/);
  expect(resolve('/m/a.go', 'x.org/m/v3/p')).toBe('/m/p');
  expect(packageOf('/m/a.go')).toMatchObject({ name: 'm', importPath: 'x.org/m/v3' });
});

test('a switch of branch that renames a folder and rewrites go.mod shows at once', () => {
  const { disk, resolve } = machine({ ...LIBRARY, '/m/go.mod': 'module m\n', '/m/old/p.go': 'package p' });
  expect(resolve('/m/a.go', 'm/old')).toBe('/m/old');
  expect(resolve('/m/a.go', 'x.org/lib')).toHaveProperty('missing');
  disk.remove('/m/old');
  disk.write('/m/new/p.go', 'package p');
  disk.write('/m/go.mod', REPLACING);
  expect(resolve('/m/a.go', 'm/old')).toEqual({ missing: 'module m has no package m/old' });
  expect([resolve('/m/a.go', 'm/new'), resolve('/m/a.go', 'x.org/lib')]).toEqual(['/m/new', '/lib']);
});

test('a module behind a symbolic link finds the replacement beside its real folder', () => {
  const { disk, resolve } = machine({ ...LIBRARY, '/m/go.mod': REPLACING });
  disk.link('/links/m', '/m');
  expect(resolve('/links/m/a.go', 'x.org/lib')).toBe('/lib');
});

test('a replaced folder that nothing requires yet is read, but no edit may import it', () => {
  const { open, resolve } = machine({ ...LIBRARY, '/m/go.mod': 'module m\nreplace x.org/lib => ../lib' });
  expect(resolve('/m/a.go', 'x.org/lib')).toBe('/lib');
  const { file, program } = open('/m/a.go');
  expect(program.importPathFor(file, program.resolveImport(file, 'x.org/lib'))).toBeUndefined();
});

test('GOFLAGS may name another go.mod, or ask for a vendor folder that has no list', () => {
  const files = {
    ...LIBRARY,
    '/m/go.mod': 'module m\ngo 1.12',
    '/m/other.mod': REPLACING,
    '/m/vendor/x.org/lib/lib.go': 'package lib',
  };
  const resolveUnder = (GOFLAGS: string) => machine(files, { GOFLAGS }).resolve('/m/a.go', 'x.org/lib');
  expect(resolveUnder('')).toHaveProperty('missing');
  expect(resolveUnder('-modfile=other.mod')).toBe('/lib');
  expect(resolveUnder('-mod=vendor')).toBe('/m/vendor/x.org/lib');
});

test('a go.mod in UTF-16 is named as the cause, and the standard library still resolves', () => {
  const { workspace, resolve } = machine({ ...LIBRARY, '/m/go.mod': Buffer.from(REPLACING, 'utf16le') });
  const unresolved = { missing: '/m/go.mod is in UTF-16, which Go refuses', remedy: 'save it as UTF-8' };
  expect([resolve('/m/a.go', 'x.org/lib'), resolve('/m/a.go', 'm/p')]).toEqual([unresolved, unresolved]);
  expect(resolve('/m/a.go', 'sync')).toBe('/go/src/sync');
  expect(workspace.snapshot().describeEnvironment().unresolvedReasons).toEqual([unresolved]);
});

test('the pattern work takes the main modules', () => {
  const { workspace } = machine({ ...LIBRARY, '/m/go.mod': 'module m', '/go.work': 'use ./m\nuse ./lib' });
  expect(workspace.snapshot().matchPatterns(['work'], '/m')).toEqual({ files: ['/m/a.go', '/lib/lib.go'] });
});
