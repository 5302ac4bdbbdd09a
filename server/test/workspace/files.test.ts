import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, win32 } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Cancelled } from '../../src/base/cancellation';
import { decodeSource } from '../../src/base/encoding';
import { nodeFileSystem } from '../../src/base/node-file-system';
import { Workspace } from '../../src/workspace/workspace';
import { MemoryFileSystem } from '../support/memory-file-system';
import { temporaryFolder } from '../support/temporary-folder';
import { cached, goroot, imported, load, machine, questions } from './machine';

const MODULE = { '/m/go.mod': 'module m\n', '/m/a.go': 'package m\ntype A int\n', '/m/b.go': 'package m\n' };

test('a snapshot keeps its revision while buffers and the disk move on', () => {
  const { workspace, disk, open } = machine(MODULE);
  workspace.setBuffer('/m/a.go', 'package m // first');
  const snapshot = workspace.snapshot();
  const { file } = load(snapshot, '/m/b.go');
  workspace.setBuffer('/m/a.go', 'package m // second');
  disk.write('/m/b.go', 'package m // changed');
  expect([open('/m/a.go').file.text, open('/m/b.go').file.text]).toEqual([
    'package m // second',
    'package m // changed',
  ]);
  expect(load(snapshot, '/m/a.go').file.text).toBe('package m // first');
  expect(load(snapshot, '/m/b.go').file).toBe(file);
});

test('files that are added, removed, unsaved or closed show at once', () => {
  const { workspace, disk, filesWith, resolve } = machine(MODULE);
  expect(filesWith('/m/a.go')).toEqual(['a.go', 'b.go']);
  disk.remove('/m/b.go');
  disk.write('/m/d.go', 'package m');
  workspace.setBuffer('/m/c.go', 'package m');
  workspace.setBuffer('/m/new/n.go', 'package n');
  expect(filesWith('/m/a.go')).toEqual(['a.go', 'c.go', 'd.go']);
  expect(resolve('/m/a.go', 'm/new')).toBe('/m/new');
  workspace.closeBuffer('/m/c.go');
  expect(filesWith('/m/a.go')).toEqual(['a.go', 'd.go']);
});

test('a file and its package’s tables are reused while the text is the same', () => {
  const { workspace, disk, packageOf } = machine(MODULE);
  const declarations = packageOf('/m/a.go').declarationsNamed('A');
  disk.reads.length = 0;
  expect(packageOf('/m/a.go').declarationsNamed('A')).toBe(declarations);
  expect(disk.reads).toEqual([]);
  disk.write('/m/b.go', MODULE['/m/b.go']);
  workspace.setBuffer('/m/a.go', MODULE['/m/a.go']);
  expect(packageOf('/m/a.go').declarationsNamed('A')).toBe(declarations);
});

test('an import’s name costs one file', () => {
  const { disk, open } = machine({
    ...MODULE,
    '/m/p/a.go': 'package p',
    '/m/p/doc.go': 'package p',
    '/m/p/z.go': 'package p',
  });
  expect(imported(open('/m/a.go'), 'm/p').name).toBe('p');
  expect(disk.reads.filter((path) => path.startsWith('/m/p/'))).toEqual(['/m/p/doc.go']);
});

test('GOROOT is read once, until a buffer opens there or Go is upgraded', () => {
  const { workspace, disk, open } = machine(MODULE);
  const declares = (name: string) => imported(open('/m/a.go'), 'sync').declarationsNamed(name).length === 1;
  expect(declares('Mutex')).toBe(true);
  workspace.setBuffer('/go/src/sync/mutex.go', 'package sync\ntype Edited int');
  expect([declares('Mutex'), declares('Edited')]).toEqual([false, true]);
  workspace.closeBuffer('/go/src/sync/mutex.go');
  expect([declares('Mutex'), declares('Edited')]).toEqual([true, false]);
  disk.write('/go/src/sync/mutex.go', 'package sync\ntype Upgraded int');
  expect(declares('Upgraded')).toBe(false);
  disk.write('/go/VERSION', 'go1.27.4');
  expect(declares('Upgraded')).toBe(true);
});

function withCachedTexts() {
  const files = { ...MODULE, '/go/src/sync/once.go': 'package sync\ntype Once struct{}\n' };
  const { disk, open } = machine(files, {}, {}, 50);
  const declaration = (name: string) => imported(open('/m/a.go'), 'sync').declarationsNamed(name)[0];
  // The budget holds one of the two texts.
  const [mutex] = ['Mutex', 'Once'].map(declaration);
  disk.reads.length = 0;
  return { disk, declaration, mutex };
}

test('a dependency’s text is let go once it is skimmed, and read again when it is needed', () => {
  const { disk, declaration, mutex } = withCachedTexts();
  expect(declaration('Mutex')).toBe(mutex);
  expect(disk.reads).toEqual([]);
  expect(mutex.file.parse(mutex).content.kind).toBe('typeSpec');
  expect(mutex.file.text).toBe('package sync\ntype Mutex struct{}\n');
  expect(disk.reads).toEqual(['/go/src/sync/mutex.go']);
});

test.each(['edited', 'removed'])('where that file was %s after all, one context is cancelled', (change) => {
  const { disk, declaration, mutex } = withCachedTexts();
  if (change === 'edited') disk.write(mutex.file.path, 'package sync\ntype Other struct{}\n');
  else disk.remove(mutex.file.path);
  expect(() => mutex.file.parse(mutex)).toThrow(Cancelled);
  expect(declaration('Mutex')).toBeUndefined();
  expect(declaration('Other')?.names).toEqual(change === 'edited' ? ['Other'] : undefined);
});

test('a real disk gives whole files of any size, in any order', () => {
  const texts = [3_000_000, 0, 2 ** 19, 10].map((length) => 'package é\n'.repeat(length).slice(0, length));
  const folder = temporaryFolder(texts.map((text, index) => [`${index}.go`, text]));
  const read = (index: number) => decodeSource(nodeFileSystem.read(join(folder, `${index}.go`)));
  expect(texts.map((text, index) => read(index) === text)).toEqual([true, true, true, true]);
});

test('the cache lets go of old folders, while a snapshot keeps its own', () => {
  const paths = Array.from({ length: 20 }, (_, index) => `/m/p${index}/p.go`);
  const large = Buffer.from('package p\n'.padEnd(1_000_000));
  const { workspace, open } = machine({
    ...MODULE,
    ...Object.fromEntries(paths.map((path) => [path, large])),
  });
  const snapshot = workspace.snapshot();
  const { file } = load(snapshot, '/m/a.go');
  for (const path of paths) open(path);
  expect(open('/m/a.go').file).not.toBe(file);
  expect(load(snapshot, '/m/a.go').file).toBe(file);
});

test('what cannot be loaded says why, and a package says that it lacks it', () => {
  const { workspace, packageOf } = machine({
    ...MODULE,
    '/m/wide.go': Buffer.from('\ufeffpackage m', 'utf16le'),
    '/m/folder.go/a.go': '',
  });
  const snapshot = workspace.snapshot();
  expect(snapshot.load('/m/none.go')).toEqual({ missing: '/m/none.go does not exist' });
  expect(snapshot.load('/m/folder.go')).toEqual({ missing: '/m/folder.go is a folder, not a Go file' });
  expect(snapshot.load('/')).toHaveProperty('missing');
  expect(snapshot.load('/m/wide.go')).toMatchObject({ remedy: 'save it as UTF-8' });
  expect(packageOf('/m/a.go').unresolved?.missing).toContain('UTF-16');
});

test('stamps follow the buffer and the disk', () => {
  const { workspace, disk } = machine(MODULE);
  const stamp = () => workspace.snapshot().stampOf('/m/a.go');
  const stamps = [stamp(), stamp()];
  disk.write('/m/a.go', 'package saved');
  stamps.push(stamp());
  workspace.setBuffer('/m/a.go', 'package edited');
  expect(new Set([...stamps, stamp()]).size).toBe(3);
  expect(workspace.snapshot().readText('/m/a.go')).toBe('package edited');
  expect(workspace.snapshot().stampOf('/m/none.go')).toBeUndefined();
});

test('symbolic links keep the user’s spelling and share their buffers', () => {
  const { workspace, disk, open, packageOf, filesWith } = machine({
    ...MODULE,
    '/m/p/p.go': 'package p',
    '/other.go': 'package m',
  });
  disk.link('/link', '/m');
  disk.link('/inner', '/m/p');
  disk.link('/m/linked.go', '/other.go');
  disk.link('/m/loop.go', '/m/loop.go');
  workspace.setBuffer('/link/b.go', 'package m\ntype B int');
  workspace.setBuffer('/other.go', 'package m\ntype B int');
  expect(imported(open('/link/a.go'), 'm/p').directory).toBe('/link/p');
  expect(open('/link/a.go').file.path).toBe('/link/a.go');
  expect(filesWith('/m/a.go')).toEqual(['a.go', 'b.go', 'linked.go']);
  expect(packageOf('/m/a.go').declarationsNamed('B')).toHaveLength(2);
  expect(packageOf('/inner/p.go')).toMatchObject({ importPath: 'm/p', directory: '/inner' });
});

test('on Windows a drive letter may be in either case', () => {
  const fileSystem = new MemoryFileSystem(
    {
      ...goroot('C:/Go', 'go1.27.3'),
      'C:/Go/bin/go.exe': '',
      'C:/My App/go.mod':
        'module m\nrequire x.org/A v1.0.0\nrequire x.org/l v1.0.0\nreplace x.org/l => ..\\l',
      'C:/My App/Sub/a.go': 'package sub',
      'C:/l/l.go': 'package l',
      'C:/Users/me/go/pkg/mod/x.org/!a@v1.0.0/Pkg/a.go': 'package pkg',
    },
    win32,
  );
  const workspace = new Workspace({
    fileSystem,
    environment: { Path: 'C:\\bin;C:\\Go\\bin', USERPROFILE: 'C:\\Users\\me' },
  });
  const { open, resolve, packageOf } = questions(workspace);
  workspace.setFolders(['c:\\My App']);
  workspace.setBuffer('C:\\My App\\Sub\\a.go', 'package edited');
  const path = 'c:\\My App\\Sub\\a.go';
  expect(open(path).file).toMatchObject({ path, text: 'package edited' });
  expect(packageOf(path).importPath).toBe('m/Sub');
  expect([resolve(path, 'sync'), resolve(path, 'x.org/l')]).toEqual(['C:\\Go\\src\\sync', 'c:\\l']);
  expect(packageOf('c:\\Go\\src\\sync\\mutex.go')).toMatchObject({ importPath: 'sync', origin: 'standard' });
  expect(packageOf('c:\\Users\\me\\go\\pkg\\mod\\x.org\\!a@v1.0.0\\Pkg\\a.go').importPath).toBe(
    'x.org/A/Pkg',
  );
  expect(workspace.snapshot().matchPatterns(['.\\...'], 'c:\\My App')).toEqual({ files: [path] });
});

test('on a real disk, quick rewrites of one size are all seen, in any folder name', () => {
  const root = mkdtempSync(join(tmpdir(), 'embedsight é #%20 '));
  onTestFinished(() => rmSync(root, { recursive: true }));
  mkdirSync(join(root, 'p'));
  symlinkSync(root, join(root, 'p/loop'), 'junction');
  const workspace = new Workspace({ fileSystem: nodeFileSystem, environment: {} });
  workspace.setFolders([root]);
  const path = join(root, 'p/a.go');
  for (let index = 100; index < 200; index++) {
    writeFileSync(path, `package p${index}`);
    expect(questions(workspace).packageOf(path).name).toBe(`p${index}`);
  }
  expect([...workspace.snapshot().workspaceFiles()]).toEqual([path]);
});

test('the folders worth watching are those that were read, and that can change', () => {
  const { workspace } = machine({
    ...MODULE,
    ...cached('x.org/a', 'v1.0.0'),
    '/m/go.mod': 'module m\ngo 1.27\nrequire x.org/a v1.0.0\n',
    '/m/deep/p/p.go': 'package p',
    '/m/used/used.go': 'package used',
    '/m/unused/unused.go': 'package unused',
  });
  const snapshot = workspace.snapshot();
  const { file, program } = load(snapshot, '/m/deep/p/p.go');
  for (const path of ['sync', 'x.org/a', 'm/used', 'm/absent']) program.resolveImport(file, path);
  expect(snapshot.changeableFolders().sort()).toEqual(['/m', '/m/deep/p', '/m/used']);
});
