import { expect, test } from 'vitest';
import { imported, load, machine } from './machine';

const MODULE = { '/m/go.mod': 'module example.com/m\ngo 1.24\n', '/m/m.go': 'package m\ntype T struct{}\n' };
const constrained = (line: string) => `${line}\n\npackage m\n`;

test.each([
  ['a_linux.go', '', true],
  ['a_linux_amd64.go', '', true],
  ['a_windows_amd64.go', '', false],
  ['a_arm64.pb.go', '', false],
  ['windows.go', '', true],
  ['a_unix.go', '', true],
  ['_a.go', '', false],
  ['.a.go', '', false],
  ['a.go', '//go:build unix && (gc || x) && !purego && amd64.v1 && goexperiment.jsonv2', true],
  ['a.go', '//go:build go1.27 && !go1.28', true],
  ['a.go', '//go:build amd64.v2 || cgo', false],
  ['a.go', '//go:build linux &&', false],
  ['a.go', `//go:build ${'('.repeat(50_000)}`, false],
  ['a.go', '// +build darwin linux,!arm\n// +build !x', true],
  ['a.go', '// +build linux\n// +build x', false],
  ['a.go', '//go:build linux\n// +build x', true],
])('the build takes %s with its lines: case %#', (name, lines, isTaken) => {
  const { filesWith } = machine({ ...MODULE, [`/m/${name}`]: constrained(lines) });
  expect(filesWith('/m/m.go').includes(name)).toBe(isTaken);
});

test('tags and the target come from GOFLAGS and the environment, unless the settings name them', () => {
  const files = {
    ...MODULE,
    '/m/a.go': constrained('//go:build a'),
    '/m/b.go': constrained('//go:build b'),
    '/m/c_linux.go': 'package m',
  };
  const { filesWith, workspace } = machine(files, { GOFLAGS: '-tags=a,x', GOOS: 'android' });
  expect(filesWith('/m/m.go')).toEqual(['a.go', 'c_linux.go', 'm.go']);
  workspace.configure({ tags: [], goos: '' });
  expect(filesWith('/m/m.go')).toEqual(['a.go', 'c_linux.go', 'm.go']);
  workspace.configure({ tags: ['b'], goos: 'windows' });
  expect(filesWith('/m/m.go')).toEqual(['b.go', 'm.go']);
});

test.each([
  ['a_windows.go', '', { goos: 'windows', goarch: 'amd64' }],
  ['a_js.go', '', { goos: 'js', goarch: 'wasm' }],
  ['a_zos_s390x.go', '', { goos: 'zos', goarch: 's390x' }],
  ['a_arm64.go', '//go:build !linux', { goos: 'darwin', goarch: 'arm64' }],
  ['a.go', '//go:build !unix', { goos: 'windows', tags: [] }],
  [
    'a.go',
    '//go:build (e2e && slow && !short) || (plan9 && arm && x)',
    { goos: 'linux', tags: ['e2e', 'slow'] },
  ],
  ['a.go', '//go:build cgo && darwin', { goos: 'darwin', cgo: true }],
])('%s with %j is answered under the nearest build that takes it', (name, line, target) => {
  const { open, filesWith } = machine({ ...MODULE, [`/m/${name}`]: constrained(line) });
  expect(open(`/m/${name}`).program.target).toMatchObject(target);
  expect(filesWith(`/m/${name}`)).toEqual([name, 'm.go']);
});

test.each(['go1.21', 'goexperiment.jsonv2', 'gc'])(
  'a file for builds without %s displaces its twin',
  (tag) => {
    const { filesWith } = machine({
      ...MODULE,
      '/m/new.go': constrained(`//go:build ${tag}`),
      '/m/old.go': constrained(`//go:build !${tag}`),
    });
    expect(filesWith('/m/old.go')).toEqual(['m.go', 'old.go']);
  },
);

test('a file that imports C needs cgo', () => {
  const files = {
    ...MODULE,
    '/m/c.go': 'package m\nimport "C"\n',
    '/m/pure.go': constrained('//go:build !cgo'),
  };
  const { filesWith } = machine(files, { CGO_ENABLED: '0' });
  expect(filesWith('/m/m.go')).toEqual(['m.go', 'pure.go']);
  expect(filesWith('/m/c.go')).toEqual(['c.go', 'm.go']);
});

test('a test sees its package with the tests, also through other packages, and nothing else does', () => {
  const { workspace, disk, filesWith } = machine({
    ...MODULE,
    '/m/in_test.go': 'package m\nfunc (T) Exported() {}\n',
    '/m/out_test.go': 'package m_test\n',
    '/m/user/user.go': 'package user\n',
    '/m/user/user_test.go': 'package user\n',
    '/m/only/only_test.go': 'package only_test\n',
  });
  expect(filesWith('/m/m.go')).toEqual(['m.go']);
  expect(disk.reads.filter((path) => path.endsWith('_test.go'))).toEqual([]);

  const snapshot = workspace.snapshot();
  const { file, program } = load(snapshot, '/m/out_test.go');
  expect(load(snapshot, '/m/in_test.go').program).toBe(program);
  expect(program.packageOf(file)).toMatchObject({
    name: 'm_test',
    importPath: 'example.com/m_test',
    files: [file],
  });
  const tested = imported({ file, program }, 'example.com/m');
  expect(tested.methodsOf('T')).toHaveLength(1);
  const users = imported({ file, program }, 'example.com/m/user').files;
  expect(users.map((user) => imported({ file: user, program }, 'example.com/m') === tested)).toEqual([true]);
  expect(filesWith('/m/only/only_test.go')).toEqual(['only_test.go']);
});

test('a stray package clause neither joins the package nor renames it', () => {
  const { filesWith, open } = machine({
    ...MODULE,
    '/m/go-lib/a.go': 'package li',
    '/m/go-lib/b.go': 'package lib',
    '/m/go-lib/c.go': 'package lib',
    '/m/go-lib/empty.go': '',
  });
  expect(imported(open('/m/m.go'), 'example.com/m/go-lib').name).toBe('lib');
  expect(filesWith('/m/go-lib/a.go')).toEqual(['a.go']);
  expect(filesWith('/m/go-lib/b.go')).toEqual(['b.go', 'c.go', 'empty.go']);
});

test('an ignored program stands alone, and another ignored file joins its neighbours', () => {
  const generator = '//go:build ignore\n\npackage main\n';
  const { filesWith, open } = machine({
    ...MODULE,
    '/m/gen.go': generator,
    '/m/gen2.go': generator,
    '/m/old.go': constrained('//go:build ignore'),
  });
  expect(filesWith('/m/gen.go')).toEqual(['gen.go']);
  expect(imported(open('/m/gen.go'), 'example.com/m').name).toBe('m');
  const { file, program } = open('/m/old.go');
  const joined = program.packageOf(file);
  expect(joined.files.map((member) => program.packageOf(member) === joined)).toEqual([true, true]);
});

test('scripts that each have a main function share only the other files', () => {
  const script = 'package main\nfunc main() {}\n';
  const { filesWith } = machine({ '/s/a.go': script, '/s/b.go': script, '/s/util.go': 'package main\n' });
  expect(filesWith('/s/b.go')).toEqual(['b.go', 'util.go']);
});

test.each([
  ['//go:build go1.27', 27],
  ['//go:build go1.18', 21],
  ['//go:build go1.23 && go1.22 && linux', 23],
  ['//go:build !(!go1.22 && !go1.23)', 22],
  ['//go:build go1.27 || linux', 24],
  ['//go:build !go1.22', 24],
  ['// +build go1.22', 24],
])('%s gives language version 1.%i', (line, version) => {
  expect(machine({ ...MODULE, '/m/a.go': constrained(line) }).languageOf('/m/a.go')).toBe(version);
});

test('a package finds the same declarations before and after it has skimmed every file', () => {
  const found = machine({
    ...MODULE,
    '/m/a.go': 'package m\ntype (\n\tA = T\n\tUnused = T\n)\nvar X, Y int\n',
    '/m/b.go': 'package m\ntype B=T\nfunc X() {}\n',
    '/m/c.go': 'package m\nfunc (A) X() {}\nfunc (*B) M() {}\nfunc (T) N() {}\n',
  }).packageOf('/m/m.go');
  expect(found.aliasedReceivers).toEqual(['A', 'B']);
  const answers = () =>
    [found.declarationsNamed('X'), found.methodsOf('T'), found.methodsOf('Y')].map((list) =>
      list.map(({ kind }) => kind),
    );
  expect(answers()).toEqual([['var', 'func'], ['method'], []]);
  for (let index = 0; index < 100; index++) found.declarationsNamed(`absent${index}`);
  expect(answers()).toEqual([['var', 'func'], ['method'], []]);
});

test('a package names its files of other builds, and which of them can meet', () => {
  const { open } = machine({
    ...MODULE,
    '/m/a_windows.go': 'package m',
    '/m/b.go': constrained('//go:build unix'),
    '/m/c_test.go': 'package m',
    '/m/d_test.go': 'package m_test',
    '/m/_e.go': 'package m',
  });
  const { file, program } = open('/m/m.go');
  const all = program.packageOf(file).filesOfAllBuilds;
  expect(all.map((each) => [each.path, program.takes(each), program.canBuildTogether(all[0], each)])).toEqual(
    [
      ['/m/b.go', true, true],
      ['/m/m.go', true, true],
      ['/m/a_windows.go', false, false],
      ['/m/c_test.go', true, true],
    ],
  );
  expect(program.canBuildTogether(file, all[2])).toBe(true);
});

test.each([
  ['-race', true],
  ['-race=true -v', true],
  ['-race -race=false', false],
])('GOFLAGS=%s sets the tag race: %s', (GOFLAGS, isSet) => {
  const { filesWith } = machine({ ...MODULE, '/m/a.go': constrained('//go:build race') }, { GOFLAGS });
  expect(filesWith('/m/m.go').includes('a.go')).toBe(isSet);
});
