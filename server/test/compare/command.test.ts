// The shipped `diff` and `check --new-from`, on real repositories.

import { existsSync, readFileSync, renameSync, symlinkSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { commitAll, git } from '../../../tools/support/git';
import { embedsight, goMod } from '../support/command';
import { temporaryFolder } from '../support/temporary-folder';
import { FINDING, KIT, repository, uploader, WITH_GIT, writeFiles } from './repository';
import { sideOf } from './two-revisions';

const PROJECT = { 'kit/kit.go': KIT, 'app.go': uploader() };
const FOUND = { status: 1, stdout: `app.go:8:6: ${FINDING} (rebound-member)\n`, stderr: '' };
const CLEAN = { status: 0, stdout: '', stderr: '' };

function diff(folder, ...parameters) {
  return embedsight(folder, ['diff', ...parameters], WITH_GIT);
}

function refusal(text) {
  return { status: 2, stdout: '', stderr: expect.stringContaining(text) };
}

describe('diff', () => {
  test('compares the files with HEAD or a named revision, in the formats of check', () => {
    const folder = repository(PROJECT);
    expect(diff(folder)).toEqual(FOUND);
    git(folder, 'tag', 'old,one');
    commitAll(folder);
    expect(diff(folder)).toEqual(CLEAN);
    const { stdout } = diff(folder, '--from', 'old,one', '--json', '--severity', 'rebound-member=hint');
    expect(JSON.parse(stdout)).toMatchObject([
      { code: 'rebound-member', severity: 'hint', related: [{ line: 13 }, { line: 3 }] },
    ]);
    expect(diff(folder, '--from', 'HEAD~1', './kit')).toEqual(CLEAN);
  });

  test('writes nothing, and runs no program that the repository names', () => {
    const folder = repository({ ...PROJECT, '.gitattributes': '*.go filter=mark diff=mark\n' });
    const marker = join(folder, '.git/marker');
    for (const key of [
      'core.fsmonitor',
      'filter.mark.clean',
      'filter.mark.smudge',
      'diff.mark.textconv',
      'core.pager',
    ])
      git(folder, 'config', key, `touch '${marker}'; cat`);
    utimesSync(join(folder, 'app.go'), new Date(0), new Date(0));
    const index = readFileSync(join(folder, '.git/index'));
    expect(diff(folder)).toEqual(FOUND);
    expect(readFileSync(join(folder, '.git/index'))).toEqual(index);
    expect(existsSync(marker)).toBe(false);
    git(folder, 'status');
    expect(existsSync(marker)).toBe(true);
  });

  test('takes an untracked file as new, and an ignored one as unchanged', () => {
    const method = 'package kit\n\nfunc (Trace) Retries() {}\n';
    const folder = repository({
      'kit/kit.go': sideOf(KIT, 'before'),
      '.gitignore': 'made.go\n',
      'app.go': uploader().replace('int { return u.Retries', 'any { return u.Retries'),
    });
    writeFiles(folder, [['kit/made.go', method]]);
    expect(diff(folder)).toEqual(CLEAN);
    renameSync(join(folder, 'kit/made.go'), join(folder, 'kit/new.go'));
    expect(diff(folder).stdout).toContain('because kit.Trace gained the method Retries');
  });

  test('reads a module in a subfolder, through a link and with a replacement beside it', () => {
    const folder = repository(
      {
        'go.mod': '',
        'app/go.mod':
          'module example.com/app\n\ngo 1.27\n\nrequire example.com/kit v0.0.0\n\nreplace example.com/kit => ../kit\n',
        'app/app.go': uploader('example.com/kit'),
        'kit/go.mod': 'module example.com/kit\n',
        'shared/trace.go': KIT,
      },
      (root) => symlinkSync('../shared/trace.go', join(root, 'kit/trace.go')),
    );
    expect(diff(join(folder, 'app'))).toEqual(FOUND);
  });

  test('reads a submodule at the commit that the revision records', () => {
    const kit = repository({ 'go.mod': '', 'kit.go': KIT });
    const folder = repository({ 'app.go': uploader() }, (root) =>
      git(root, 'submodule', '--quiet', 'add', kit, 'kit'),
    );
    writeFiles(folder, [['kit/kit.go', sideOf(KIT, 'after')]]);
    commitAll(join(folder, 'kit'));
    expect(diff(folder)).toEqual(FOUND);
  });

  test('names the command that mends a missing repository, commit or revision', () => {
    const folder = temporaryFolder([goMod(), ['app.go', 'package app\n']]);
    expect(diff(folder)).toEqual(refusal('is not in a git repository; run "git init"'));
    git(folder, 'init', '--quiet');
    expect(diff(folder)).toEqual(refusal('has no commit yet; run "git commit"'));
    commitAll(folder);
    expect(diff(folder, '--from', 'v9')).toEqual(refusal('unknown revision "v9"'));
    expect(diff(folder, '--from=--output=made')).toEqual(refusal('unknown revision "--output=made"'));
    expect(existsSync(join(folder, 'made'))).toBe(false);
    expect(embedsight(folder, ['diff'], { ...WITH_GIT, PATH: folder })).toEqual(refusal('install git'));
  });

  test.each([
    ['--depth=1', ['fetch', '--unshallow', '--tags']],
    ['--filter=blob:none', ['fetch', '--refetch', '--no-filter']],
  ])('fetches nothing into a clone with %s, and names the command that does', (option, remedy) => {
    const origin = repository(PROJECT);
    commitAll(origin);
    git(origin, 'config', 'uploadpack.allowFilter', 'true');
    const clone = temporaryFolder([]);
    git(clone, 'clone', '--quiet', option, pathToFileURL(origin).href, '.');
    expect(diff(clone, '--from', 'HEAD~1')).toEqual(refusal(`run "git ${remedy.join(' ')}"`));
    git(clone, ...remedy);
    expect(diff(clone, '--from', 'HEAD~1')).toEqual(FOUND);
  });

  test('needs the old version of a dependency, also where an ignored vendor folder has the new one', () => {
    const release = (version, side): [string, string][] => [
      [`example.com/kit@${version}/go.mod`, 'module example.com/kit\n'],
      [`example.com/kit@${version}/kit.go`, sideOf(KIT, side)],
    ];
    const cache = temporaryFolder([]);
    const folder = repository({
      'go.mod': 'module example.com/m\n\ngo 1.27\n\nrequire example.com/kit «v1.0.0¦v1.1.0»\n',
      'app.go': uploader('example.com/kit'),
      '.gitignore': 'vendor/\n',
      'vendor/modules.txt': '«¦# example.com/kit v1.1.0\n## explicit\nexample.com/kit\n»',
      'vendor/example.com/kit/kit.go': KIT,
    });
    const run = (...parameters) => embedsight(folder, parameters, { ...WITH_GIT, GOMODCACHE: cache });
    const lacking = refusal('run "go mod download example.com/kit@v1.0.0"');
    expect(run('diff')).toEqual(lacking);
    expect(run('check', '--new-from', 'HEAD')).toEqual(lacking);
    writeFiles(cache, release('v1.0.0', 'before'));
    expect(run('diff').stdout).toContain(`${FINDING} (example.com/kit v1.0.0 to v1.1.0)`);
  });
});

describe('check --new-from', () => {
  const TYPES =
    'package app\n\ntype A struct{ X int }\ntype B struct{ «X¦X, Y» int }\ntype C struct{ Y int }\ntype All struct {\n\tA\n\tB\n\tC\n}\n';

  test('leaves out the findings that only moved, and keeps those that are new', () => {
    const folder = repository({
      'types.go': TYPES,
      'untouched.go': 'package app\n\nvar y = All{}.Y\nvar x = All{}.X\n',
      'old.go':
        '«package app\n\nfunc first(a All) int {\n\treturn a.X\n}\n\nfunc second(a All) {\n\t_ = a.X + 1\n}\n¦»',
      'new.go':
        '«¦package app\n\nfunc added(a All) int {\n\treturn a.X\n}\n\nfunc renamed(a All) {\n\t_ = a.X + 1\n}\n\nfunc first(a All) int {\n\treturn a.X * 2\n}\n»',
    });
    const places = (...parameters) =>
      embedsight(folder, ['check', ...parameters], WITH_GIT).stdout.match(
        /^\S+\.go:\d+(?=:.*\(ambiguous-selector\)$)/gm,
      );
    expect(places()).toHaveLength(5);
    expect(places('--new-from', 'HEAD')).toEqual(['new.go:4', 'untouched.go:3']);
    commitAll(folder);
    expect(embedsight(folder, ['check', '--new-from', 'HEAD'], WITH_GIT)).toEqual(CLEAN);
    expect(embedsight(folder, ['check', '--new-from', 'v9'], WITH_GIT)).toEqual(refusal('unknown revision'));
  });
});
