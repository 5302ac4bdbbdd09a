import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { nodeFileSystem } from '../../src/base/node-file-system';
import { Workspace } from '../../src/workspace/workspace';
import { CACHE, goroot, machine } from './machine';

const HOST = `${process.platform.replace('win32', 'windows')}-${process.arch.replace('x64', 'amd64')}`;
const TOOLCHAINS = {
  ...goroot(`${CACHE}/golang.org/toolchain@v0.0.1-go1.28.0.${HOST}`, 'go1.28.0'),
  ...goroot('/home/sdk/go1.28.2', 'go1.28.2'),
  ...goroot('/home/sdk/go1.25.0', 'go1.25.0'),
};

test.each([
  ['', 'go 1.21', 'go1.27.3', ''],
  ['', 'go 1.28', 'go1.28.0', ''],
  ['', 'go 1.28rc1\ntoolchain go1.28.2', 'go1.28.2', ''],
  ['', 'go 1.21\ntoolchain go1.25.0', 'go1.27.3', ''],
  ['', 'go 1.29.1', 'go1.27.3', 'toolchain go1.29.1 is not downloaded'],
  ['', 'go 1.28\ntoolchain default', 'go1.27.3', 'the module needs Go 1.28, and go1.27.3 is in use'],
  ['local', 'go 1.21\ntoolchain go1.28.2', 'go1.27.3', ''],
  ['go1.25.0', 'go 1.21\ntoolchain go1.28.2', 'go1.25.0', ''],
  ['go1.25.0+auto', 'go 1.21', 'go1.25.0', ''],
  ['go1.25.0+auto', 'go 1.28.0', 'go1.28.0', ''],
])('GOTOOLCHAIN=%s and %j select %s', (GOTOOLCHAIN, lines, goVersion, missing) => {
  const { workspace } = machine({ ...TOOLCHAINS, '/m/go.mod': `module m\n${lines}` }, { GOTOOLCHAIN });
  expect(workspace.snapshot().describeEnvironment()).toMatchObject({
    goVersion,
    unresolvedReasons: missing ? [{ missing }] : [],
  });
});

test('a go.work selects for its modules, and the goroot setting does not stop the switch', () => {
  const { workspace, resolve } = machine({
    ...TOOLCHAINS,
    '/go.work': 'go 1.28.2\nuse ./m',
    '/m/go.mod': 'module m',
    '/m/a.go': '',
  });
  expect(resolve('/m/a.go', 'sync')).toBe('/home/sdk/go1.28.2/src/sync');
  workspace.configure({ goroot: '/home/sdk/go1.25.0' });
  expect(resolve('/m/a.go', 'sync')).toBe('/home/sdk/go1.28.2/src/sync');
  workspace.configure({ goroot: '/home/sdk/go1.25.0', goTools: { environment: { GOTOOLCHAIN: 'local' } } });
  expect(resolve('/m/a.go', 'sync')).toBe('/home/sdk/go1.25.0/src/sync');
});

test('a file in another GOROOT imports from there', () => {
  const { resolve } = machine(TOOLCHAINS);
  expect(resolve('/home/sdk/go1.25.0/src/sync/mutex.go', 'unsafe')).toBe('/home/sdk/go1.25.0/src/unsafe');
});

test('the environment wins over the GOENV file, whose changes show at once', () => {
  const { workspace, disk } = machine({ '/home/env': 'GOOS=plan9\r\nGOARCH=arm\r\n' }, { GOOS: '' });
  expect(workspace.snapshot().describeEnvironment().target).toMatchObject({ goos: 'plan9', goarch: 'amd64' });
  disk.write('/home/env', 'GOOS=aix\nGOFLAGS="-tags=a b" -v\nCGO_ENABLED=1');
  expect(workspace.snapshot().describeEnvironment().target).toMatchObject({
    goos: 'aix',
    tags: ['a', 'b'],
    cgo: true,
  });
});

test('without Go the module still resolves, and Go is found through a link once it is there', () => {
  const { resolve, disk, workspace } = machine(
    { '/m/go.mod': 'module m', '/m/a.go': '', '/m/p/p.go': 'package p' },
    { PATH: '/usr/bin' },
  );
  const unresolved = {
    missing: 'no Go installation was found',
    remedy: expect.stringContaining('install Go'),
  };
  expect([resolve('/m/a.go', 'm/p'), resolve('/m/a.go', 'sync')]).toEqual(['/m/p', unresolved]);
  expect(workspace.snapshot().describeEnvironment('/m/a.go').unresolvedReasons).toEqual([unresolved]);
  disk.link('/usr/bin/go', '../../go/bin/go');
  expect(resolve('/m/a.go', 'sync')).toBe('/go/src/sync');
});

test.skipIf(process.platform === 'win32')(
  'a shim is asked once, in a trusted workspace, with downloads off',
  async () => {
    const root = mkdtempSync(join(tmpdir(), 'embedsight-shim-'));
    onTestFinished(() => rmSync(root, { recursive: true }));
    for (const folder of ['shims', 'real/src']) mkdirSync(join(root, folder), { recursive: true });
    const log = join(root, 'log');
    writeFileSync(
      join(root, 'shims/go'),
      `#!/bin/sh\necho "$1 $GOTOOLCHAIN $GOPROXY" >> "${log}"\necho "${root}/real"\n`,
      { mode: 0o755 },
    );
    const workspace = new Workspace({
      fileSystem: nodeFileSystem,
      environment: { PATH: join(root, 'shims'), GOTOOLCHAIN: 'auto' },
    });

    await workspace.askGo({ trusted: false });
    expect(existsSync(log)).toBe(false);
    await Promise.all([workspace.askGo({ trusted: true }), workspace.askGo({ trusted: true })]);
    expect(readFileSync(log, 'utf8')).toBe('env local off\n');
    expect(workspace.snapshot().describeEnvironment().goroot).toBe(join(root, 'real'));

    mkdirSync(join(root, 'other/src'), { recursive: true });
    writeFileSync(join(root, 'shims/other'), `#!/bin/sh\necho "${root}/other"\n`, { mode: 0o755 });
    workspace.configure({ goTools: { command: 'other' } });
    expect(await workspace.askGo()).toBe(true);
    expect(workspace.snapshot().describeEnvironment().goroot).toBe(join(root, 'other'));
  },
);

test.each([
  [{ PATH: '/usr/bin' }, {}, '/usr/local/go'],
  [{}, {}, '/go'],
  [{ PATH: '/usr/bin', GOROOT: '/absent' }, {}, undefined],
  [{}, { command: '/usr/local/go/bin/go' }, '/usr/local/go'],
  [{}, { command: 'go1.25.0' }, '/home/sdk/go1.25.0'],
  [{}, { command: '/absent/go' }, undefined],
  [{}, { environment: { PATH: '/usr/local/go/bin' } }, '/usr/local/go'],
  [{ GOROOT: '/go' }, { environment: { GOTOOLCHAIN: 'go1.28.2' } }, '/home/sdk/go1.28.2'],
])('with the variables %j and the tools %j, GOROOT is %s', (variables, goTools, root) => {
  const files = { ...TOOLCHAINS, ...goroot('/usr/local/go', 'go1.26.1'), '/home/go/bin/go1.25.0': '' };
  expect(machine(files, variables, { goTools }).workspace.snapshot().describeEnvironment().goroot).toBe(root);
});

test("the Go extension's variables and flags decide where a module is read from", () => {
  const { workspace, resolve } = machine({
    '/m/go.mod': 'module m\ngo 1.27\nrequire x.org/a v1.0.0',
    '/m/a.go': '',
    '/m/vendor/modules.txt': '# x.org/a v1.0.0\n## explicit\nx.org/a\n',
    '/m/vendor/x.org/a/a.go': 'package a',
    '/other/pkg/mod/x.org/a@v1.0.0/a.go': 'package a',
  });
  expect(resolve('/m/a.go', 'x.org/a')).toBe('/m/vendor/x.org/a');
  workspace.configure({ goTools: { environment: { GOPATH: '/other' }, flags: ['-mod=mod'] } });
  expect(resolve('/m/a.go', 'x.org/a')).toBe('/other/pkg/mod/x.org/a@v1.0.0');
});

test.each([
  ['', 27, true],
  ['nojsonv2', 27, false],
  ['', 25, false],
  ['jsonv2', 25, true],
])('GOEXPERIMENT=%s under Go 1.%d sets jsonv2 to %s', (GOEXPERIMENT, release, isOn) => {
  const variables = { GOEXPERIMENT, GOTOOLCHAIN: release === 25 ? 'go1.25.0' : 'local' };
  const { program } = machine({ ...TOOLCHAINS, '/m/a.go': '' }, variables).open('/m/a.go');
  expect([program.release, program.hasExperiment('jsonv2')]).toEqual([release, isOn]);
});

test("a script that no build takes has the toolchain's language version", () => {
  const { languageOf } = machine({
    '/m/go.mod': 'module m\ngo 1.22',
    '/m/a_windows.go': 'package m',
    '/m/gen.go': '//go:build ignore\n\npackage main',
    '/m/one/a.go': 'package main\nfunc main() {}',
    '/m/one/b.go': 'package main\nfunc main() {}',
  });
  expect(['/m/gen.go', '/m/a_windows.go', '/m/one/a.go'].map(languageOf)).toEqual([27, 22, 22]);
});
