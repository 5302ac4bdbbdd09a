import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Pacer } from '../../src/base/cancellation';
import { nodeFileSystem } from '../../src/base/node-file-system';
import { silentChanges } from '../../src/compare/silent-changes';
import { readRevision } from '../../src/workspace/git/revision';
import { ROOT } from '../support/fixtures';
import { KIT, repository, uploader, WITH_GIT, writeFiles } from './repository';
import { revisionsOf, sideOf } from './two-revisions';

test('a revision has its own files and folders, and shares those that differ only in line ends', async () => {
  const folder = repository({
    'same.go': 'package app\n\nvar a int\n',
    'gone/deep/old.go': '«package deep\n¦»',
    'new.go': '«¦package app\n»',
    'notes.txt': '«one¦two»',
  });
  writeFiles(folder, [['same.go', 'package app\r\n\r\nvar a int\r\n']]);
  const { fileSystem, changedPaths } = await readRevision(
    nodeFileSystem,
    WITH_GIT,
    { folder, name: 'HEAD' },
    new Pacer(),
  );
  expect(changedPaths.toSorted()).toEqual([join(folder, 'gone/deep/old.go'), join(folder, 'new.go')]);
  expect(
    fileSystem
      .list(folder)
      .map(({ name }) => name)
      .sort(),
  ).toEqual(['.git', 'go.mod', 'gone', 'notes.txt', 'same.go']);
  expect(fileSystem.read(join(folder, 'gone/deep/old.go')).toString()).toBe('package deep\n');
  expect(fileSystem.status(join(folder, 'new.go'))).toBeUndefined();
});

test('an unchanged file is parsed once for both sides, and one that the change cannot reach is not parsed', async () => {
  const { revisions, paths } = revisionsOf(
    Object.entries({
      'go.mod': 'module example.com/m\n',
      'kit/kit.go': KIT,
      'app.go': uploader(),
      'far/far.go': 'package far\n\ntype T struct{ Retries int }\n',
    }),
  );
  expect((await silentChanges(revisions, paths, {})).diagnostics).toHaveLength(1);
  expect(revisions.before.load(`${ROOT}/app.go`).file).toBe(revisions.after.load(`${ROOT}/app.go`).file);
  expect(revisions.after.load(`${ROOT}/far/far.go`).file.isSkimmed).toBe(false);
});

test('an old toolchain that is not on the machine is refused, with the command that fetches it', async () => {
  const { revisions, paths, fileSystem } = revisionsOf(
    Object.entries({
      'go.mod': 'module example.com/m\n\ngo 1.27\n«toolchain go1.99.1¦»\n',
      'app.go': 'package app\n',
    }),
  );
  fileSystem.write('/goroot/go.env', 'GOTOOLCHAIN=auto\n');
  await expect(silentChanges(revisions, paths, {})).rejects.toThrow('run "GOTOOLCHAIN=go1.99.1 go version"');
});

test('each side has the standard library of its own toolchain', async () => {
  const host = `${process.platform}-${process.arch.replace('x64', 'amd64')}`;
  const newer = `../modcache/golang.org/toolchain@v0.0.1-go1.99.1.${host}`;
  const { revisions, paths } = revisionsOf(
    Object.entries({
      'go.mod': 'module example.com/m\n\ngo 1.27\n«¦toolchain go1.99.1»\n',
      'app.go': uploader('kit'),
      '../goroot/go.env': 'GOTOOLCHAIN=auto\n',
      '../goroot/src/kit/kit.go': sideOf(KIT, 'before'),
      [`${newer}/VERSION`]: 'go1.99.1\n',
      [`${newer}/src/kit/kit.go`]: sideOf(KIT, 'after'),
    }),
  );
  const { diagnostics } = await silentChanges(revisions, paths, {});
  expect(diagnostics.map(({ message }) => message)).toEqual([
    expect.stringMatching(/Retries \(go1\.27\S* to go1\.99\.1\)$/),
  ]);
});
