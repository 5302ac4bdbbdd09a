// The tests of Show Silent Changes. They run within vscode.test.ts, to share its workbench.

import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { commitAll, git } from '../support/git';
import type { Workbench } from './workbench';

const REBOUND = 'warning rebound-member';

const SOURCE = `package cloud

type Trace struct{}

type Limits struct{ Retries int }
type Policy struct{ Limits }

type Uploader struct {
	Trace
	Policy
}

func Retries(u Uploader) int { return u.Retries }
`;

export function silentChangeTests(opened: () => Workbench): void {
  let workbench: Workbench;
  const problems = (): Promise<string[]> => workbench.problems();

  beforeAll(async () => {
    workbench = opened();
    mkdirSync(join(workbench.folder, 'cloud'));
    writeFileSync(join(workbench.folder, 'cloud/upload.go'), SOURCE);
    git(workbench.folder, 'init', '--quiet');
    commitAll(workbench.folder);
    git(workbench.folder, 'tag', 'first');
    // Problems renders only the rows in sight, so the file's must come first.
    await workbench.runCommand('View: Close All Editors');
    await workbench.openFile('cloud/upload.go');
  });

  test('lists what an unsaved edit changes against HEAD', async () => {
    await workbench.moveCursor({ line: 3, column: 'type Trace struct{'.length + 1 });
    await workbench.page.keyboard.insertText('Retries int');
    await workbench.runCommand('Embedsight: Show Silent Changes');
    await workbench.page.locator('.quick-input-widget input[placeholder*="revision"]').waitFor();
    await workbench.pick('', 'HEAD');
    await expect.poll(problems).toContain(REBOUND);
    await workbench.screenshot('silent-changes');
  });

  test('follows a commit once a file is written, and compares with a tag that the user picks', async () => {
    await workbench.runCommand('File: Save All Files');
    await expect.poll(() => git(workbench.folder, 'status', '--short')).toContain('upload.go');
    commitAll(workbench.folder);
    writeFileSync(join(workbench.folder, 'cloud/doc.go'), 'package cloud\n');
    await expect.poll(problems).not.toContain(REBOUND);
    await workbench.runCommand('Embedsight: Show Silent Changes');
    await workbench.page.locator('.quick-input-widget input[placeholder*="revision"]').waitFor();
    await workbench.pick('first', 'first');
    await expect.poll(problems).toContain(REBOUND);
  });

  afterAll(async () => {
    await workbench.runCommand('View: Close Editor');
    for (const name of ['.git', 'cloud']) rmSync(join(workbench.folder, name), { recursive: true });
    await workbench.runCommand('View: Toggle Panel Visibility');
    await workbench.openFile('main.go');
  });
}
