// The tests of the Problems panel and of the light bulb. They run within vscode.test.ts, to share its workbench.

import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { SAMPLE } from '../support/sample';
import { GOPLS_MESSAGE, packGoExtensionStub } from './go-extension-stub';
import type { Workbench } from './workbench';

const BUG = 'warning bypassed-override';
const PROMOTED_KEY = 'error promoted-key';

export function workspaceTests(opened: () => Workbench): void {
  let workbench: Workbench;
  const problems = (): Promise<string[]> => workbench.problems();

  beforeAll(async () => {
    workbench = opened();
    writeFileSync(join(workbench.folder, 'closed.go'), 'package main\n\nvar _ = Circle{X: 1}\n');
    await workbench.runCommand('View: Focus Problems');
  });

  test('lists the bug of a file that was never opened, and the compile errors of open files alone', async () => {
    await expect.poll(problems).toEqual([PROMOTED_KEY, PROMOTED_KEY, BUG]);
    await workbench.screenshot('problems');
  });

  test('keeps the findings of closed files current', async () => {
    const path = join(workbench.folder, 'login/login.go');
    const text = readFileSync(path, 'utf8');
    writeFileSync(path, text.replace('type Admin Account', 'type Admin = Account'));
    await expect.poll(problems).not.toContain(BUG);
    writeFileSync(path, text);
    await expect.poll(problems).toContain(BUG);
  });

  test('is narrowed to open files by a setting', async () => {
    workbench.configure({ 'embedsight.diagnostics.scope': 'openFiles' });
    await expect.poll(problems).toEqual([PROMOTED_KEY, PROMOTED_KEY]);
    workbench.configure({});
    await expect.poll(problems).toContain(BUG);
  });

  test('follows .embedsight.json, unless the user has set the severity, even to its default', async () => {
    const path = join(workbench.folder, '.embedsight.json');
    writeFileSync(path, '{"severity": {"bypassed-override": "information"}}');
    await expect.poll(problems).toContain('info bypassed-override');
    workbench.configure({ 'embedsight.severity.bypassed-override': 'warning' });
    await expect.poll(problems).toContain(BUG);
    rmSync(path);
    workbench.configure({});
  });

  test("opens a rule's explanation from its code", async () => {
    await workbench.page.locator('.markers-panel a', { hasText: 'bypassed-override' }).click();
    await expect.poll(() => workbench.webviewText()).toMatch(/^bypassed-override\n.*Cure\./s);
    await workbench.screenshot('explanation');
    await workbench.runCommand('View: Close All Editors');
  });

  test('explains any rule from the palette', async () => {
    await workbench.runCommand('Embedsight: Explain Rule');
    await workbench.page.locator('.quick-input-widget input[placeholder*="rule"]').waitFor();
    await workbench.pick('nil-embedded', 'nil-embedded');
    await expect.poll(() => workbench.webviewText()).toMatch(/^nil-embedded\n/);
    await workbench.runCommand('View: Close All Editors');
  });

  afterAll(async () => {
    rmSync(join(workbench.folder, 'closed.go'));
    await workbench.runCommand('View: Toggle Panel Visibility');
    await workbench.openFile('main.go');
  });
}

export function forwardTests(opened: () => Workbench): void {
  const SOURCE = 'package main\n\nimport "bytes"\n\ntype Log struct {\n\t*bytes.Buffer\n}\n';

  test('has one entry for all the methods of an embedded field, and writes those that are picked', async () => {
    const workbench = opened();
    const { page } = workbench;
    writeFileSync(join(workbench.folder, 'log.go'), SOURCE);
    await workbench.openFile('log.go');
    await workbench.moveCursor({ line: 6, column: 10 });
    await workbench.runCommand('Refactor...');
    const entries = page.locator('.action-widget .monaco-list-row', { hasText: 'Forward' });
    await expect.poll(() => entries.allInnerTexts()).toEqual([expect.stringContaining('Forward methods…')]);
    await workbench.screenshot('light-bulb');
    await workbench.choose('Forward methods…');
    for (const name of ['Len', 'Cap']) {
      await page.locator('.quick-input-list .label-name').getByText(name, { exact: true }).click();
    }
    await workbench.screenshot('forward-picker');
    await page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
    await expect.poll(() => workbench.visibleText()).toMatch(/Log\) Len\(\) int.*Log\) Cap\(\) int/s);
    await workbench.runCommand('View: Revert and Close Editor');
    rmSync(join(workbench.folder, 'log.go'));
    await workbench.openFile('main.go');
  });
}

/** These leave the stand-in installed, and so go last. */
export function besideGoplsTests(opened: () => Workbench): void {
  let workbench: Workbench;
  const ownErrors = async (): Promise<string[]> =>
    (await workbench.problems()).filter((each) => each === PROMOTED_KEY);

  beforeAll(async () => {
    workbench = opened();
    await workbench.runCommand('View: Close All Editors');
    await workbench.openFile('main.go');
    await workbench.runCommand('View: Focus Problems');
  });

  test('adds its explanation and its fix to a compile error, without a second entry', async () => {
    await expect.poll(ownErrors).not.toEqual([]);
    workbench.server.install(await packGoExtensionStub(dirname(workbench.folder)));
    await expect.poll(ownErrors).toEqual([]);
    expect(await workbench.page.locator('.markers-panel').innerText()).toContain(GOPLS_MESSAGE);
    const hover = await workbench.hover(SAMPLE.key);
    expect(hover).toContain(GOPLS_MESSAGE);
    // The code is a link, whose parentheses come from a style sheet.
    expect(hover).toContain('embedsightpromoted-key');
    await workbench.screenshot('beside-gopls');
    await workbench.runCommand('Quick Fix');
    await workbench.page.locator('.action-widget .monaco-list-row', { hasText: 'Expand literal' }).waitFor();
  });

  test('explains over the whole of a long name, once', async () => {
    const lines = ['package main', '', 'type Badge struct{ Shape }', '', 'var _ = Badge{Name: ""}', ''];
    writeFileSync(join(workbench.folder, 'badge.go'), lines.join('\n'));
    await workbench.openFile('badge.go');
    await workbench.editor.locator('.squiggly-hint').waitFor();
    for (const column of [15, 18, 19])
      expect((await workbench.hover({ line: 5, column })).match(/1\.27/g), `column ${column}`).toHaveLength(
        1,
      );
    rmSync(join(workbench.folder, 'badge.go'));
    await workbench.runCommand('View: Close Editor');
  });

  test.each([{ 'embedsight.severity.promoted-key': 'error' }, { 'go.useLanguageServer': false }])(
    'lists the error again with %o',
    async (settings) => {
      workbench.configure(settings);
      await expect.poll(ownErrors).not.toEqual([]);
      workbench.configure({});
      await expect.poll(ownErrors).toEqual([]);
    },
  );
}
