// The packaged extension in real VS Code. The tests share one workbench, and run in order.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { SAMPLE, SAMPLE_BUG, SAMPLE_FOLDER } from '../support/sample';
import { besideGoplsTests, forwardTests, workspaceTests } from './finding-tests';
import { silentChangeTests } from './silent-change-tests';
import { unembedTests } from './unembed-tests';
import { viewTests } from './view-tests';
import { Workbench } from './workbench';

const HEADLINE = 'field X promoted from Shape.Point at depth 2, owner Point';

let workbench: Workbench;

const squiggles = () => workbench.editor.locator('.squiggly-error');

async function languageStatus() {
  await workbench.page.keyboard.press('Escape');
  await workbench.page.locator('[id="status.languageStatus"]').click();
  return workbench.page.locator('.hover-language-status', { hasText: 'Embedsight' }).innerText();
}

/** Waits until the one language server is another than `previous`, and has reported on the file. */
async function nextServer(previous) {
  await expect.poll(() => workbench.server.languageServers().filter((id) => id !== previous)).toHaveLength(1);
  await expect.poll(languageStatus).toMatch(/\w+\/\w+/);
  await expect.poll(() => workbench.server.languageServers()).toHaveLength(1);
  return workbench.server.languageServers()[0];
}

beforeAll(async () => {
  workbench = await Workbench.open(SAMPLE_FOLDER, 'main.go');
  await vi.waitFor(async () => expect(await languageStatus()).toContain('linux/'), { timeout: 90_000 });
});

afterEach(async ({ task }) => {
  if (task.result?.state === 'fail') await workbench.screenshot(`failed-${task.name.replace(/\W+/g, '-')}`);
});

afterAll(() => workbench?.close());

describe('the check of the workspace', () => workspaceTests(() => workbench));

test.each(['Dark', 'Light'])('shows the hover in the %s theme', async (theme) => {
  await workbench.useTheme(`${theme} Modern`);
  expect((await workbench.hover(SAMPLE.selector)).split('\n')).toContain(HEADLINE);
  await workbench.screenshot(`hover-${theme.toLowerCase()}`);
});

test('has a setting that turns a kind of hover off', async () => {
  workbench.configure({ 'embedsight.hover.members': false });
  // The key has a finding too, so that a hover shows either way.
  await expect.poll(() => workbench.hover(SAMPLE.key)).not.toContain(HEADLINE);
  workbench.configure({});
  await expect.poll(() => workbench.hover(SAMPLE.key)).toContain(HEADLINE);
});

test('goes to the owner from the palette', async () => {
  await workbench.moveCursor(SAMPLE.selector);
  await workbench.runCommand('Embedsight: Go to Owner');
  await expect.poll(() => workbench.cursor()).toEqual(SAMPLE.owner);
  await workbench.screenshot('owner');
});

test('goes to the owner from the context menu', async () => {
  await workbench.moveCursor(SAMPLE.selector);
  await workbench.page.keyboard.press('Shift+F10');
  await workbench.choose('Go to Owner');
  await expect.poll(() => workbench.cursor()).toEqual(SAMPLE.owner);
});

test('says so where there is no owner', async () => {
  await workbench.moveCursor({ line: 1, column: 1 });
  await workbench.runCommand('Embedsight: Go to Owner');
  await expect.poll(() => workbench.editor.innerText()).toContain('No owner found');
});

test('goes to the definition', async () => {
  await workbench.moveCursor(SAMPLE.selector);
  await workbench.runCommand('Go to Definition');
  await expect.poll(() => workbench.cursor()).toEqual(SAMPLE.member);
});

test('expands a literal by its quick fix', async () => {
  await expect.poll(() => squiggles().count()).toBeGreaterThan(0);
  await workbench.moveCursor(SAMPLE.key);
  await workbench.runCommand('Quick Fix');
  await workbench.page.locator('.action-widget .monaco-list-row', { hasText: 'Expand literal' }).waitFor();
  await workbench.screenshot('quick-fix');
  await workbench.choose('Expand literal');
  await expect
    .poll(() => workbench.visibleText())
    .toContain('Circle{Shape: Shape{Point: Point{X: 1, Y: 3}}, Radius: 2}');
  await expect.poll(() => squiggles().count()).toBe(0);
  await workbench.screenshot('expanded');
  await workbench.runCommand('File: Revert File');
});

describe('silent changes', () => {
  // The errors of main.go would push other entries of Problems out of sight.
  beforeAll(() => workbench.runCommand('View: Close All Editors'));
  silentChangeTests(() => workbench);
});

describe('the light bulb', () => forwardTests(() => workbench));

describe('seeing through a field, and un-embedding it', () => unembedTests(() => workbench));

describe('the Embedding view', () => viewTests(() => workbench));

test('shows the build in its status item, and follows the settings', async () => {
  await expect.poll(languageStatus).toContain('linux/');
  workbench.configure({
    'embedsight.build.goos': 'windows',
    'go.toolsEnvVars': { GOOS: 'aix', GOARCH: 'arm64' },
  });
  await expect.poll(languageStatus).toContain('windows/arm64');
  await workbench.screenshot('status');
});

test('offers every owner of a method', async () => {
  const lines = [
    'package main',
    'type Door interface{ Close() }',
    'type Talk interface{ Close() }',
    'type Exit interface{ Door; Talk }',
    'var _ = Exit.Close',
  ];
  writeFileSync(join(workbench.folder, 'exit.go'), `${lines.join('\n')}\n`);
  await workbench.openFile('exit.go');
  await workbench.moveCursor({ line: 5, column: 14 });
  await workbench.runCommand('Embedsight: Go to Owner');
  await expect
    .poll(() => workbench.editor.locator('.peekview-widget .referenceMatch .highlight').allInnerTexts())
    .toEqual(['Door', 'Talk']);
  await workbench.screenshot('owners');
});

test('finds and cures a bug in the walkthrough', async () => {
  const { page } = workbench;
  await workbench.runCommand('View: Close All Editors');
  await workbench.runCommand('Welcome: Open Walkthrough');
  await workbench.pick('Embedsight', 'Get Started with Embedsight');
  await page.getByRole('button', { name: 'Open the Bug', exact: true }).click();
  const warnings = page.locator('.monaco-editor[data-uri*="globalStorage"] .squiggly-warning');
  await warnings.waitFor();
  expect(await workbench.hover(SAMPLE_BUG)).toContain('CanLogIn');
  await workbench.screenshot('walkthrough');
  await workbench.runCommand('Quick Fix');
  await workbench.choose('Forward CanLogIn to Account');
  await expect.poll(() => warnings.count()).toBe(0);
  expect(await workbench.visibleText()).toContain('return Account(a).CanLogIn(password)');
  await workbench.runCommand('View: Revert and Close Editor');
});

test('opens the sample from the walkthrough', async () => {
  await workbench.page.locator('.getting-started-step', { hasText: 'See where a member comes from' }).click();
  await workbench.page.getByRole('button', { name: 'Open Sample', exact: true }).click();
  const sample = workbench.page.locator('.editor-instance > .monaco-editor[data-uri*="globalStorage"]');
  await sample.locator('.squiggly-error').first().waitFor();
  // The walkthrough can take the focus back.
  await sample.click();
  expect(await workbench.hover(SAMPLE.selector)).toContain(HEADLINE);
});

test('has a page that needs no address', async () => {
  const { page } = workbench;
  await workbench.runCommand('View: Close All Editors');
  await workbench.runCommand('Extensions: Show Installed Extensions');
  await page.locator('.extension-list-item', { hasText: 'Embedsight' }).click();
  await expect.poll(() => workbench.webviewText()).toContain('A bug that compiles');
  const body = page.frameLocator('iframe.webview:visible').frameLocator('#active-frame');
  expect(await body.locator('img, a[href]:not([href="#"])').count()).toBe(0);
  await workbench.screenshot('page');
});

describe('beside gopls', () => besideGoplsTests(() => workbench));

// It goes last, since a failure leaves the server stopped.
test('restarts a crashed server three times, then says so, and restarts on request', async () => {
  await workbench.openFile('main.go');
  let server = await nextServer(undefined);
  for (let crash = 0; crash < 3; crash++) {
    process.kill(server, 'SIGKILL');
    server = await nextServer(server);
  }
  process.kill(server, 'SIGKILL');
  await workbench.page.locator('.notification-toast', { hasText: 'crashed 4 times' }).waitFor();
  await workbench.screenshot('crashed');
  await expect.poll(languageStatus).toContain('the server has stopped');

  for (let restart = 0; restart < 2; restart++) {
    await workbench.runCommand('Embedsight: Restart Server');
    server = await nextServer(server);
  }
  expect(await workbench.hover(SAMPLE.selector)).toContain(HEADLINE);
});
