// Silent changes through the shipped language server.

import { chmodSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { REVISIONS_REQUEST, SILENT_CHANGES_REQUEST } from '../../../shared/silent-changes';
import { commitAll, git } from '../../../tools/support/git';
import { Editor } from '../support/editor';
import { temporaryFolder } from '../support/temporary-folder';
import { FINDING, KIT, uploader, WITH_GIT, writeFiles } from './repository';
import { sideOf } from './two-revisions';

const [OLD_KIT, NEW_KIT] = [sideOf(KIT, 'before'), sideOf(KIT, 'after')];

async function openRepository(options = {}, environment = WITH_GIT, files = {}) {
  const editor = new Editor({ 'kit/kit.go': OLD_KIT, 'app.go': uploader(), ...files }, environment);
  git(editor.folder, 'init', '--quiet');
  commitAll(editor.folder);
  await editor.initialize({}, options);
  await editor.open(editor.uri('kit/kit.go'));
  return editor;
}

async function save(editor, text) {
  await editor.change(editor.uri('kit/kit.go'), { text });
  writeFiles(editor.folder, [['kit/kit.go', text]]);
  await editor.notify('textDocument/didSave', { textDocument: { uri: editor.uri('kit/kit.go') } });
}

/** Waits until the file has some. Those of the rules come in the same messages. */
async function pushedChanges(editor) {
  const changesIn = ({ diagnostics }) => diagnostics.filter(({ code }) => code === 'rebound-member');
  const fits = (params) => params.uri === editor.uri('app.go') && changesIn(params).length > 0;
  return changesIn(await editor.take('textDocument/publishDiagnostics', fits)).map(({ message }) => message);
}

test('the request compares unsaved buffers with any revision, and an edit ends the finding', async () => {
  const editor = await openRepository();
  git(editor.folder, 'tag', 'v1');
  await editor.change(editor.uri('kit/kit.go'), { text: NEW_KIT });
  expect(await editor.request(REVISIONS_REQUEST)).toContain('v1');
  expect(await editor.request(SILENT_CHANGES_REQUEST, { revision: 'v2' })).toEqual({
    findings: 0,
    problems: [expect.stringContaining('unknown revision "v2"')],
  });
  expect(await editor.request(SILENT_CHANGES_REQUEST, { revision: 'v1' })).toEqual({
    findings: 1,
    problems: [],
  });
  expect(await pushedChanges(editor)).toEqual([FINDING]);
  await editor.change(editor.uri('kit/kit.go'), { text: OLD_KIT });
  await editor.take(
    'textDocument/publishDiagnostics',
    ({ uri, diagnostics }) => uri === editor.uri('app.go') && diagnostics.length === 0,
  );
});

test('a save that changes an embedded type runs it', async () => {
  const editor = await openRepository();
  await save(editor, NEW_KIT);
  expect(await pushedChanges(editor)).toEqual([FINDING]);
});

test('a change of go.mod runs it', async () => {
  const goMod = (folder) =>
    `module example.com/m\n\ngo 1.27\n\nrequire example.com/kit v0.0.0\n\nreplace example.com/kit => ./${folder}\n`;
  const editor = await openRepository({}, WITH_GIT, {
    'go.mod': goMod('kit'),
    'app.go': uploader('example.com/kit'),
    'kit/go.mod': 'module example.com/kit\n',
    'fork/go.mod': 'module example.com/kit\n',
    'fork/kit.go': NEW_KIT,
  });
  writeFiles(editor.folder, [['go.mod', goMod('fork')]]);
  await editor.notify('workspace/didChangeWatchedFiles', {
    changes: [{ uri: editor.uri('go.mod'), type: 2 }],
  });
  expect(await pushedChanges(editor)).toEqual([expect.stringContaining(FINDING)]);
});

test.each([
  ['a change of a type', {}, NEW_KIT, true],
  ['a change of a function', {}, `${OLD_KIT}\nfunc help() {}\n`, false],
  ['the setting off', { settings: { silentChanges: { automatic: false } } }, NEW_KIT, false],
  ['an untrusted workspace', { trusted: false }, NEW_KIT, false],
])('with %s, whether a save starts git is as documented', async (_, options, text, startsGit) => {
  const programs = temporaryFolder([['git', '#!/bin/sh\n: > "$0.ran"\nexit 1\n']]);
  chmodSync(join(programs, 'git'), 0o755);
  const editor = await openRepository(options, { ...WITH_GIT, PATH: programs });
  await save(editor, text);
  if (options.trusted === false) {
    expect(await editor.request(REVISIONS_REQUEST)).toEqual([]);
    expect((await editor.request(SILENT_CHANGES_REQUEST, {})).problems).toEqual([
      expect.stringContaining('untrusted'),
    ]);
  }
  // The document's own check waits for the same pause as the comparison.
  await editor.take('textDocument/publishDiagnostics', ({ version }) => version > 1);
  if (startsGit) await editor.take('window/logMessage', ({ message }) => message.includes('git failed'));
  await editor.stop();
  expect(existsSync(join(programs, 'git.ran'))).toBe(startsGit);
});
