// `.embedsight.json` in both faces of the shipped bundle.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { embedsight, goMod } from '../support/command';
import { openEditor } from '../support/editor';
import { TESTDATA } from '../support/fixtures';
import { temporaryFolder } from '../support/temporary-folder';

const CLASH = 'package m\n\ntype A struct{ X int }\ntype B struct{ X int }\n\nvar _ = struct{ A; B }{}.X\n';
const setTo = (level: string) => ({ severity: { 'ambiguous-selector': level } });
const moduleWith = (files: Record<string, string | Buffer>) =>
  temporaryFolder([goMod('1.26'), ...Object.entries(files)]);

function found(folder: string, ...parameters: string[]) {
  const { stdout, stderr } = embedsight(folder, ['check', '--json', ...parameters]);
  expect(stderr).toBe('');
  return JSON.parse(stdout).map(({ file, severity }) => `${file} ${severity}`);
}

test('a file of version one keeps its meaning, and flags win over it', () => {
  const folder = moduleWith({
    '.embedsight.json': readFileSync(join(TESTDATA, 'config/version-1.jsonc')),
    'a/a_windows_arm64.go': CLASH,
    'b/b.go': `//go:build integration\n\n${CLASH}`,
    'c/c_linux.go': CLASH,
    'd/d_mock.go': CLASH,
    'third_party/ours/a.go': CLASH,
    'third_party/theirs/a.go': CLASH,
  });
  expect(found(folder, './...')).toEqual([
    'a/a_windows_arm64.go warning',
    'b/b.go warning',
    'third_party/ours/a.go warning',
  ]);
  expect(
    found(folder, '--goos=linux', '--tags=other', '--severity=ambiguous-selector=error', './...'),
  ).toEqual(['c/c_linux.go error', 'third_party/ours/a.go error']);
});

test('the nearest file above each checked file counts, wherever the command runs', () => {
  const folder = moduleWith({
    '.embedsight.json': JSON.stringify(setTo('hint')),
    'a/a.go': CLASH,
    'b/.embedsight.json': '{"build": {"tags": ["b"]}}',
    'b/deep/b.go': `//go:build b\n\n${CLASH}`,
  });
  expect(found(join(folder, 'a'), '../...')).toEqual(['a.go hint', `${join(folder, 'b/deep/b.go')} error`]);
});

test('an excluded file is read and not fixed, and excluding everything is a clean run', () => {
  const types = 'package m\n\ntype A struct{ X int }\ntype One struct{ A }\n\nvar _ = One{X: 1}\n';
  const folder = moduleWith({
    '.embedsight.json': '{"exclude": ["types.go"]}',
    'types.go': types,
    'use.go': 'package m\n\nvar _ = One{X: 2}\n',
  });
  expect(embedsight(folder, ['check', '--fix'])).toEqual({
    status: 0,
    stdout: '',
    stderr: 'embedsight: fixed use.go\n',
  });
  expect(readFileSync(join(folder, 'types.go'), 'utf8')).toBe(types);
  expect(embedsight(folder, ['check', 'types.go'])).toEqual({ status: 0, stdout: '', stderr: '' });
});

test('a mistake stops the command, and is named with its place', () => {
  const folder = moduleWith({
    '.embedsight.json': '{\n  "severity": {"nil-embeded": "off"}\n}',
    'a.go': CLASH,
  });
  expect(embedsight(folder, ['check', '--allow-incomplete'])).toEqual({
    status: 2,
    stdout: '',
    stderr: 'embedsight: .embedsight.json:2:16: unknown code "nil-embeded"; did you mean nil-embedded?\n',
  });
});

test('the editor follows the file as it changes, under the settings that are set', async () => {
  const files = { 'a.go': CLASH, '.embedsight.json': JSON.stringify(setTo('hint')) };
  const editor = await openEditor(files, { workspace: { configuration: true } });
  const save = (text: string) => writeFileSync(join(editor.folder, '.embedsight.json'), text);
  const answer = async (configuration: unknown) => {
    editor.configuration = configuration;
    await editor.notify('workspace/didChangeConfiguration', { settings: null });
  };
  expect(await editor.pushed('a.go')).toMatchObject([{ severity: 4 }]);
  await answer(setTo('error'));
  expect(await editor.pushed('a.go')).toMatchObject([{ severity: 1 }]);
  await answer(null);
  expect(await editor.pushed('a.go')).toMatchObject([{ severity: 4 }]);

  save('{"exclude": ["a.go"], "exlude": []}');
  expect(await editor.pushed('a.go')).toEqual([]);
  expect(await editor.pushed('.embedsight.json')).toMatchObject([
    {
      range: { start: { line: 0, character: 22 } },
      message: expect.stringContaining('unknown key "exlude"'),
    },
  ]);
  save('{}');
  expect(await editor.pushed('.embedsight.json')).toEqual([]);
});
