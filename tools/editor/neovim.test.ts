import { delimiter, dirname, join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { snippetOf } from '../support/doc-snippets';
import { Installation } from '../support/installation';
import { run } from '../support/run';
import { SAMPLE } from '../support/sample';

let installation: Installation;
let seen: Record<string, unknown>;

beforeAll(() => {
  installation = new Installation('tarball');
  const script = `luafile ${join(__dirname, 'neovim.lua').replaceAll(' ', '\\ ')}`;
  const task = JSON.stringify({
    configuration: snippetOf('docs/editors.md', 'lua', 'vim.lsp.config'),
    ...SAMPLE,
  });
  const printed = run('nvim', ['--headless', '-u', 'NONE', '-i', 'NONE', '-n', '-c', script], {
    cwd: installation.sample,
    env: {
      ...process.env,
      PATH: dirname(installation.command) + delimiter + process.env.PATH,
      EMBEDSIGHT_TASK: task,
      XDG_CACHE_HOME: installation.folder,
      XDG_STATE_HOME: installation.folder,
    },
    timeout: 120_000,
  });
  seen = JSON.parse(printed);
});

afterAll(() => installation?.remove());

test('shows the hover', () => {
  const withoutMarkup = String(seen.hover).replace(/\]\([^)]*\)|[[`\\]/g, '');
  expect(withoutMarkup).toContain('field X promoted from Shape.Point at depth 2, owner Point');
});

test('jumps to the member and to its owner', () => {
  expect(seen).toMatchObject({ definition: SAMPLE.member, declaration: SAMPLE.owner });
});

test('shows the diagnostic', () => {
  expect(seen.diagnostics).toContainEqual({ ...SAMPLE.key, code: 'promoted-key', source: 'embedsight' });
});

test('fixes it by the code action', () => {
  expect(seen).toMatchObject({
    action: expect.stringMatching(/^Expand literal/),
    edited: '\tcircle := Circle{Shape: Shape{Point: Point{X: 1, Y: 3}}, Radius: 2}',
    fixed: true,
  });
});

test('keeps the diagnostics of one file in step with another', () => {
  expect(seen.followed).toEqual({ opened: true, edited: true, discarded: true, written: true });
});

test('stops the server', () => {
  expect(seen.stopped).toBe(true);
});
