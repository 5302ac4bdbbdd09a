import { describe, expect, test } from 'vitest';
import { CACHE, cached, type Files, imported, load, machine } from './machine';

const main = (directives: string): Files => ({
  '/m/go.mod': `module example.com/m\n${directives}\n`,
  '/m/m.go': 'package m\n',
});

describe('go.mod', () => {
  test('is read with quotes, CRLF, a byte-order mark, comments, blocks and unknown directives', () => {
    const { resolve, packageOf, languageOf } = machine({
      ...cached('x.org/!big/v2', 'v2.0.0-!r!c1'),
      '/m/go.mod':
        '\ufeffmodule "example.com/m" // Mine.\r\ngo 1.22.1\r\ntool (\r\n  x.org/t\r\n)\r\nretract [v1.0.0, v1.1.0]\r\n' +
        'require ()\r\nrequire(// All.\r\n  `x.org/Big/v2` "v2.0.0-RC1"// indirect\r\n  x.org/half v\r\n)\r\nreplace x.org/a =>',
      '/m/m.go': 'package m\n',
    });
    expect(packageOf('/m/m.go').importPath).toBe('example.com/m');
    expect(languageOf('/m/m.go')).toBe(22);
    expect(resolve('/m/m.go', 'x.org/Big/v2')).toBe(`${CACHE}/x.org/!big/v2@v2.0.0-!r!c1`);
  });

  test('replaces by version and by folder, and an exact version wins', () => {
    const { resolve } = machine({
      ...main(`go 1.22
        require (
          x.org/a v1.0.0
          x.org/b v1.0.0
          x.org/c v1.0.0
        )
        replace x.org/a v1.0.0 => x.org/fork v1.2.0
        replace x.org/a => ../other
        replace x.org/b v9.0.0 => ../other
        replace x.org/b => "../my lib"
        replace x.org/c => ../gone`),
      ...cached('x.org/fork', 'v1.2.0'),
      '/my lib/go.mod': 'module x.org/b\n',
      '/my lib/sub/b.go': 'package sub\n',
    });
    expect(resolve('/m/m.go', 'x.org/a')).toBe(`${CACHE}/x.org/fork@v1.2.0`);
    expect(resolve('/m/m.go', 'x.org/b/sub')).toBe('/my lib/sub');
    expect(resolve('/m/m.go', 'x.org/c')).toMatchObject({ missing: expect.stringContaining('/gone') });
  });

  test('before 1.17 the highest version in the graph is selected, unless it is excluded', () => {
    const { resolve, disk } = machine({
      ...main('require x.org/a v1.0.0\nrequire x.org/b v1.0.0\nexclude x.org/c v1.11.0'),
      ...cached('x.org/a', 'v1.0.0', 'require x.org/c v1.9.0\nrequire x.org/d v1.0.0'),
      ...cached('x.org/d', 'v1.0.0', 'require x.org/c v1.11.0\nrequire x.org/a v1.0.0'),
      ...cached('x.org/c', 'v1.9.0'),
      ...cached('x.org/c', 'v1.10.0'),
    });
    resolve('/m/m.go', 'x.org/a');
    expect(disk.reads.filter((path) => path.includes('x.org/d'))).toEqual([]);
    expect(resolve('/m/m.go', 'x.org/c')).toBe(`${CACHE}/x.org/c@v1.9.0`);
    disk.write(`${CACHE}/cache/download/x.org/b/@v/v1.0.0.mod`, 'require x.org/c v1.10.0');
    expect(resolve('/m/m.go', 'x.org/c')).toBe(`${CACHE}/x.org/c@v1.10.0`);
  });

  test('a nested module is not part of the one around it', () => {
    const { resolve, packageOf } = machine({
      ...main('go 1.22\nrequire example.com/m/api v1.0.0'),
      ...cached('example.com/m/api', 'v1.0.0'),
      '/m/api/go.mod': 'module example.com/m/api/v2\n',
      '/m/api/api.go': 'package api\n',
    });
    expect(resolve('/m/m.go', 'example.com/m/api')).toBe(`${CACHE}/example.com/m/api@v1.0.0`);
    expect(packageOf('/m/api/api.go').importPath).toBe('example.com/m/api/v2');
  });

  test('a module shows once it is wholly downloaded, and a new version once go.mod names it', () => {
    const partial = `${CACHE}/cache/download/x.org/a/@v/v1.0.0.partial`;
    const { resolve, disk, workspace } = machine({
      ...main('require x.org/a v1.0.0'),
      ...cached('x.org/a', 'v1.1.0'),
    });
    const unresolved = {
      missing: 'module x.org/a v1.0.0 is not downloaded',
      remedy: 'run "go mod download"',
    };
    expect(workspace.snapshot().describeEnvironment().unresolvedReasons).toEqual([unresolved]);
    disk.write(partial, '');
    disk.write(`${CACHE}/x.org/a@v1.0.0/lib.go`, 'package lib\n');
    expect(resolve('/m/m.go', 'x.org/a')).toEqual(unresolved);
    disk.remove(partial);
    expect(resolve('/m/m.go', 'x.org/a')).toBe(`${CACHE}/x.org/a@v1.0.0`);
    disk.write('/m/go.mod', 'module example.com/m\nrequire x.org/a v1.1.0');
    expect(resolve('/m/m.go', 'x.org/a')).toBe(`${CACHE}/x.org/a@v1.1.0`);
  });

  test.each([
    ['C', 'cgo'],
    ['x.org/a', 'no required module provides package x.org/a'],
    ['example.com/m/none', 'module example.com/m has no package'],
    ['slices2', 'not in the standard library of go1.27.3'],
    ['sync/../unsafe', 'is not an import path'],
    ['./sub', 'is not an import path'],
    ['', 'is not an import path'],
  ])('importing %j says what is missing', (path, message) => {
    expect(machine(main('')).resolve('/m/m.go', path)).toMatchObject({
      missing: expect.stringContaining(message),
    });
  });
});

describe('go.work', () => {
  const files = {
    '/go.work': 'go 1.25\nuse ./m\nuse (\n/n\n)\nreplace x.org/r => ./r',
    ...main('go 1.22\nrequire x.org/a v1.0.0\nrequire x.org/r v1.0.0\nreplace x.org/r => ./mine'),
    '/n/go.mod': 'module example.com/n\ngo 1.24\nrequire x.org/a v1.2.0',
    '/n/n.go': 'package n\n',
    '/r/r.go': 'package r\n',
    '/apart/go.mod': 'module apart\nrequire x.org/a v1.0.0',
    '/apart/a.go': 'package a\n',
    ...cached('x.org/a', 'v1.0.0'),
    ...cached('x.org/a', 'v1.2.0'),
  };

  test('joins its modules in one program, where the highest version and its own replacements win', () => {
    const { resolve, workspace, languageOf } = machine(files);
    expect(['example.com/n', 'x.org/a', 'x.org/r'].map((path) => resolve('/m/m.go', path))).toEqual([
      '/n',
      `${CACHE}/x.org/a@v1.2.0`,
      '/r',
    ]);
    const snapshot = workspace.snapshot();
    expect(load(snapshot, '/m/m.go').program).toBe(load(snapshot, '/n/n.go').program);
    expect([languageOf('/m/m.go'), languageOf('/n/n.go')]).toEqual([22, 24]);
  });

  test('does not reach a module that it leaves out, nor any with GOWORK=off', () => {
    expect(machine(files).resolve('/apart/a.go', 'x.org/a')).toBe(`${CACHE}/x.org/a@v1.0.0`);
    expect(machine(files, { GOWORK: 'off' }).resolve('/m/m.go', 'x.org/a')).toBe(`${CACHE}/x.org/a@v1.0.0`);
  });

  test('has its own vendor folder', () => {
    const { resolve, packageOf } = machine({
      ...files,
      '/vendor/modules.txt': '## workspace\n# x.org/a v1.2.0\n## explicit; go 1.19\nx.org/a\n',
      '/vendor/x.org/a/a.go': 'package a\n',
    });
    expect(resolve('/m/m.go', 'x.org/a')).toBe('/vendor/x.org/a');
    expect(packageOf('/vendor/x.org/a/a.go').importPath).toBe('x.org/a');
  });
});

describe('vendor', () => {
  const files = (goLine: string) => ({
    ...main(`${goLine}\nrequire x.org/a v1.0.0`),
    ...cached('x.org/a', 'v1.0.0'),
    '/m/vendor/modules.txt': '# x.org/a v1.0.0\r\n## explicit; go 1.19\r\nx.org/a\r\n',
    '/m/vendor/x.org/a/go.mod': 'module x.org/a\n',
    '/m/vendor/x.org/a/a.go': 'package a\n',
  });

  test.each([
    ['go 1.14', '', true],
    ['go 1.13', '', false],
    ['go 1.13', '-mod=vendor', true],
    ['go 1.22', '-v --mod=mod', false],
  ])('with %s and GOFLAGS=%s, it is used: %s', (goLine, GOFLAGS, isUsed) => {
    const directory = machine(files(goLine), { GOFLAGS }).resolve('/m/m.go', 'x.org/a');
    expect(directory).toBe(isUsed ? '/m/vendor/x.org/a' : `${CACHE}/x.org/a@v1.0.0`);
  });

  test('gives its files their import path and language version, and names what it lacks', () => {
    const { packageOf, languageOf, resolve } = machine(files('go 1.25'));
    expect(packageOf('/m/vendor/x.org/a/a.go')).toMatchObject({ importPath: 'x.org/a', origin: 'vendor' });
    expect(languageOf('/m/vendor/x.org/a/a.go')).toBe(19);
    expect(resolve('/m/m.go', 'x.org/b')).toMatchObject({ remedy: 'run "go mod vendor"' });
  });

  test('std and cmd each have their own, which no module sees', () => {
    const { resolve } = machine(main(''));
    const path = 'golang.org/x/net/idna';
    expect(resolve('/go/src/sync/mutex.go', path)).toBe(`/go/src/vendor/${path}`);
    expect(resolve('/go/src/cmd/vet/main.go', path)).toBe(`/go/src/cmd/vendor/${path}`);
    expect(resolve('/m/m.go', path)).toHaveProperty('missing');
  });
});

describe('a file outside the main module', () => {
  const files = {
    ...main(
      'go 1.22\nrequire x.org/a v1.0.0\nrequire x.org/b v1.2.0\nrequire x.org/l v0.0.0\nreplace x.org/l => ../l',
    ),
    ...cached('x.org/a', 'v1.0.0', 'go 1.18\nrequire x.org/b v1.0.0'),
    ...cached('x.org/a', 'v0.9.0', 'require x.org/b v1.0.0\nreplace x.org/b => ../b'),
    ...cached('x.org/b', 'v1.0.0'),
    ...cached('x.org/b', 'v1.2.0'),
    '/l/go.mod': 'module x.org/l\ngo 1.22\nrequire x.org/b v1.1.0',
    '/l/l.go': 'package l\n',
    '/loose/a.go': 'package main\n',
    '/loose/b.go': 'package main\n',
  };

  test('in the module cache or GOROOT is part of the program that imports it', () => {
    const snapshot = machine(files).workspace.snapshot();
    const mine = load(snapshot, '/m/m.go');
    expect(load(snapshot, `${CACHE}/x.org/a@v1.0.0/lib.go`).file).toBe(imported(mine, 'x.org/a').files[0]);
    expect(load(snapshot, `${CACHE}/x.org/a@v1.0.0/lib.go`).program).toBe(mine.program);
    expect(load(snapshot, '/go/src/sync/mutex.go').program).toBe(mine.program);
    expect(imported(mine, 'unsafe')).toMatchObject({ directory: '/go/src/unsafe', origin: 'standard' });
  });

  test('in a module that nothing requires goes by its own go.mod', () => {
    const { resolve, languageOf } = machine(files);
    expect(resolve(`${CACHE}/x.org/a@v0.9.0/lib.go`, 'x.org/b')).toBe(`${CACHE}/x.org/b@v1.0.0`);
    expect(['v0.9.0', 'v1.0.0'].map((version) => languageOf(`${CACHE}/x.org/a@${version}/lib.go`))).toEqual([
      16, 18,
    ]);
  });

  test('finds the main module through an open buffer where the folder lies above it', () => {
    const { workspace, resolve } = machine(files);
    workspace.setFolders(['/']);
    workspace.setBuffer('/m/m.go', 'package m\n');
    expect(resolve(`${CACHE}/x.org/a@v1.0.0/lib.go`, 'x.org/b')).toBe(`${CACHE}/x.org/b@v1.2.0`);
  });

  test('in a replacement goes by the main module until its own requirements are downloaded', () => {
    const { resolve, disk } = machine(files);
    expect(resolve('/l/l.go', 'x.org/b')).toBe(`${CACHE}/x.org/b@v1.2.0`);
    disk.write(`${CACHE}/x.org/b@v1.1.0/lib.go`, 'package lib\n');
    expect(resolve('/l/l.go', 'x.org/b')).toBe(`${CACHE}/x.org/b@v1.1.0`);
  });

  test('with no go.mod has its neighbours, the standard library and the toolchain’s language', () => {
    const { resolve, filesWith, languageOf } = machine(files);
    expect(filesWith('/loose/a.go')).toEqual(['a.go', 'b.go']);
    expect(resolve('/loose/a.go', 'sync')).toBe('/go/src/sync');
    expect(resolve('/loose/a.go', 'x.org/a')).toMatchObject({
      remedy: expect.stringContaining('go mod init'),
    });
    expect(languageOf('/loose/a.go')).toBe(27);
  });

  test('that is untitled stands alone and imports as the first folder does', () => {
    const { workspace, resolve, filesWith } = machine(files);
    workspace.setBuffer('untitled:Untitled-1', 'package p\n');
    workspace.setBuffer('untitled:other.go', 'package p\n');
    expect(filesWith('untitled:Untitled-1')).toEqual(['untitled:Untitled-1']);
    expect(resolve('untitled:Untitled-1', 'example.com/m')).toBe('/m');
  });
});

test('GOPATH mode looks in vendor folders from the inside out, then in each entry', () => {
  const { resolve, packageOf } = machine(
    {
      '/one/src/x.org/a/a.go': 'package a\n',
      '/one/src/x.org/vendor/v/v.go': 'package v\n',
      '/two/src/v/v.go': 'package v\n',
      '/two/src/b/b.go': 'package b\n',
    },
    { GO111MODULE: 'off', GOPATH: '/one:/two' },
  );
  expect(packageOf('/one/src/x.org/a/a.go').importPath).toBe('x.org/a');
  expect(['v', 'b', '../vendor/v'].map((path) => resolve('/one/src/x.org/a/a.go', path))).toEqual([
    '/one/src/x.org/vendor/v',
    '/two/src/b',
    '/one/src/x.org/vendor/v',
  ]);
  expect(resolve('/two/src/b/b.go', 'v')).toBe('/two/src/v');
});

test('importPathFor gives only the imports that Go allows', () => {
  const snapshot = machine({
    ...main('require x.org/a v1.0.0'),
    ...cached('x.org/a', 'v1.0.0', 'require x.org/b v1.0.0'),
    ...cached('x.org/b', 'v1.0.0'),
    [`${CACHE}/x.org/a@v1.0.0/internal/i.go`]: 'package internal\n',
    '/m/internal/i/i.go': 'package i\n',
    '/m/tool/main.go': 'package main\n',
  }).workspace.snapshot();
  const mine = load(snapshot, '/m/m.go');
  const allowed = ['sync', 'x.org/a', 'example.com/m/internal/i'];
  const forbidden = ['internal/race', 'x.org/a/internal', 'x.org/b', 'example.com/m/tool', 'example.com/m'];
  const paths = [...allowed, ...forbidden].map((path) =>
    mine.program.importPathFor(mine.file, imported(mine, path)),
  );
  expect(paths).toEqual([...allowed, ...forbidden.map(() => undefined)]);

  const standard = load(snapshot, '/go/src/sync/mutex.go');
  const vendored = imported(standard, 'golang.org/x/net/idna');
  expect(standard.program.importPathFor(standard.file, vendored)).toBe('golang.org/x/net/idna');
  expect(mine.program.importPathFor(mine.file, vendored)).toBeUndefined();
});
