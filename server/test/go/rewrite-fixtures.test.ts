// Holds every golden result of a rewrite against the compiler and gofmt.

import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { unformattedFiles } from '../../../tools/conformance/rewrites/gofmt';
import { GO_VARIABLES } from '../../../tools/support/go';
import { applyEdits } from '../../src/base/text-edit';
import { hasChange } from '../../src/edits/action';
import { editsIn } from '../../src/edits/source-change';
import { ACTIONS, errorsOf } from '../refactorings/verbs';
import { ask, createWorkspace, type Fixture, readFixtures } from '../support/fixtures';
import { temporaryFolder } from '../support/temporary-folder';

const isInRoot = (path: string) => path.endsWith('.go') && !path.includes('/');

/** The fixture, and beside it a copy of its root package for each change, in `change0/` and so on. */
async function withChanges(fixture: Fixture) {
  const { workspace } = createWorkspace(fixture.files);
  const files = [...fixture.files].filter(([path]) => !path.startsWith('broken/'));
  const changes = new Map<string, string>();
  for (const marker of fixture.markers.filter(({ path, verb }) => isInRoot(path) && verb in ACTIONS)) {
    const context = { ...ask(workspace, marker.path), offset: marker.offset, marker, fixture };
    // A title may say that the code will need more changes.
    const actions = (await ACTIONS[marker.verb](context)).filter(({ title }) => !/values lose/.test(title));
    for (const { change } of actions.filter(hasChange))
      changes.set(applyEdits(context.file.text, editsIn(change, context.file)), marker.path);
  }
  const copies = [...changes].flatMap(([changed, changedPath], index) =>
    files
      .filter(([path]) => isInRoot(path))
      .map(([path, text]): [string, string] => [
        `change${index}/${path}`,
        path === changedPath ? changed : text,
      ]),
  );
  return { folder: temporaryFolder([...files, ...copies]), count: changes.size, workspace };
}

/** `go list -export` compiles, here with the tests, and links nothing. */
function compilerErrors(folder: string) {
  const parameters = [
    'list',
    '-export',
    '-test',
    '-e',
    '-gcflags=-e',
    '-f',
    '{{with .Error}}{{.}}{{end}}',
    './...',
  ];
  const { stdout, stderr } = spawnSync('go', parameters, {
    cwd: folder,
    env: GO_VARIABLES,
    encoding: 'utf8',
  });
  return (stdout + stderr)
    .split('\n')
    .filter((line) => /^[^#\s]/.test(line))
    .map((line) => line.replace(/^\.\//, ''));
}

test.each(readFixtures('refactorings'))(
  'every change in rewrites/$name compiles, as gofmt would have it',
  async (fixture) => {
    const { folder, count } = await withChanges(fixture);
    expect(count).toBeGreaterThan(0);
    expect(compilerErrors(folder)).toEqual([]);
    expect(unformattedFiles(folder)).toEqual([]);
  },
);

test.each(readFixtures('diagnostics/errors'))(
  'Go rejects each error in errors/$name, and each fix leaves fewer',
  async (fixture) => {
    const { folder, count, workspace } = await withChanges(fixture);
    const errors = compilerErrors(folder);
    const original = errors.filter((line) => isInRoot(line.split(':')[0]));
    for (const path of [...fixture.files.keys()].filter(isInRoot)) {
      const context = ask(workspace, path);
      for (const { span } of await errorsOf(context)) {
        const place = `${path}:${context.file.lines.positionAt(span.start).line + 1}:`;
        expect(
          original.filter((line) => line.startsWith(place)),
          place,
        ).not.toEqual([]);
      }
    }
    const messageOf = (line: string) => line.replace(/^\S+ /, '');
    expect(count).toBeGreaterThan(0);
    for (let index = 0; index < count; index++) {
      const left = errors.filter((line) => line.startsWith(`change${index}/`)).map(messageOf);
      expect(left.length).toBeLessThan(original.length);
      expect(original.map(messageOf)).toEqual(expect.arrayContaining(left));
    }
    expect(unformattedFiles(folder)).toEqual([]);
  },
);
