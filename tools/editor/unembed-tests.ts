// The tests of references, the override lenses and Un-embed. They run within vscode.test.ts, to share its workbench.

import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import type { Workbench } from './workbench';

const FILES: Readonly<Record<string, string>> = {
  'cache.go': `package cache

import "sync"

type Cache struct {
\tsync.Mutex
\tsize int
}

func (c *Cache) Grow() { c.Lock() }
`,
  'use.go': 'package cache\n\nfunc release(c *Cache) { c.Unlock() }\n',
  'server.go': `package cache

type UnimplementedStore struct{}

func (UnimplementedStore) Get() error { return nil }
func (UnimplementedStore) Put() error { return nil }
func (UnimplementedStore) Size() int  { return 0 }

type server struct{ UnimplementedStore }

func (server) Get() error { return nil }
func (server) Size()      {}
`,
  'event.go': `package cache

import "time"

type event struct {
\ttime.Time
\tKind string \`json:"kind"\`
}
`,
};

const MUTEX = { line: 6, column: 8 };

export function unembedTests(opened: () => Workbench): void {
  let workbench: Workbench;
  const pathOf = (name: string): string => join(workbench.folder, 'cache', name);
  const onDisk = (name: string): string => readFileSync(pathOf(name), 'utf8');
  const lens = (text: string) => workbench.editor.locator('.codelens-decoration a', { hasText: text });
  const peeked = (): Promise<string> => workbench.page.locator('.peekview-widget').innerText();
  const nameBox = () => workbench.page.locator('.quick-input-widget .quick-input-box input');

  const chooseUnembed = async (menu: string, title: string): Promise<void> => {
    await workbench.runCommand(menu);
    await workbench.page.locator('.action-widget .monaco-list-row', { hasText: title }).first().waitFor();
    await workbench.choose(title);
    await workbench.page.locator('.quick-input-title', { hasText: 'Un-embed' }).waitFor();
  };
  const applyPreview = async (): Promise<void> => {
    await workbench.page.locator('.bulk-edit-panel').getByRole('button', { name: 'Apply' }).click();
  };

  beforeAll(async () => {
    workbench = opened();
    mkdirSync(pathOf(''));
    for (const [name, text] of Object.entries(FILES)) writeFileSync(pathOf(name), text);
    await workbench.openFile('cache/cache.go');
  });

  test('finds what passes through a field, and sums it up in the hover', async () => {
    await workbench.moveCursor(MUTEX);
    await workbench.runCommand('Peek References');
    await expect.poll(peeked).toMatch(/References \(2\).*use\.go/s);
    await workbench.screenshot('references');
    await expect
      .poll(() => workbench.hover(MUTEX))
      .toMatch(/In use through it: Lock \(1\), Unlock \(1\).*sync\.Locker/s);
  });

  test('refuses a name that is taken', async () => {
    await workbench.moveCursor(MUTEX);
    await chooseUnembed('Refactor...', 'Un-embed Mutex');
    await nameBox().fill('size');
    await workbench.page.keyboard.press('Enter');
    await workbench.page.locator('.notification-toast', { hasText: 'the name size is taken' }).waitFor();
    await workbench.runCommand('Notifications: Clear All Notifications');
  });

  test('suggests a name, previews the change, and undoes it as one', async () => {
    await workbench.moveCursor(MUTEX);
    await chooseUnembed('Refactor...', 'Un-embed Mutex');
    expect(await nameBox().inputValue()).toBe('mu');
    await workbench.page.keyboard.press('Enter');
    await expect
      .poll(() => workbench.page.locator('.bulk-edit-panel').innerText())
      .toContain('c.mu.Unlock()');
    await workbench.page.locator('.notification-toast', { hasText: 'Cache loses Lock' }).waitFor();
    await workbench.screenshot('unembed-preview');
    await applyPreview();
    await expect.poll(() => onDisk('use.go')).toContain('c.mu.Unlock()');
    expect(onDisk('cache.go')).toContain('\tmu   sync.Mutex\n');

    await workbench.openFile('cache/cache.go');
    await workbench.page.keyboard.press('Control+z');
    // The other file is opened and changed a moment later.
    await workbench.page.locator('.tab.dirty', { hasText: 'use.go' }).waitFor();
    await workbench.runCommand('File: Save All Files');
    await expect.poll(() => ['cache.go', 'use.go'].map(onDisk)).toEqual([FILES['cache.go'], FILES['use.go']]);
  });

  test('cures a promoted marshaler, and does not forward it', async () => {
    await workbench.openFile('cache/event.go');
    await workbench.editor.locator('.squiggly-warning').first().waitFor();
    await workbench.runCommand('Go to Next Problem (Error, Warning, Info)');
    await chooseUnembed('Quick Fix', 'Un-embed Time');
    await workbench.page.keyboard.press('Enter');
    await applyPreview();
    await expect.poll(() => workbench.visibleText()).toContain('Time time.Time');
    expect(await workbench.visibleText()).not.toContain('MarshalJSON');
    await workbench.runCommand('File: Save All Files');
  });

  test('shows both directions of an override, and forwards what a wrapper leaves alone', async () => {
    await workbench.openFile('cache/server.go');
    await lens('hides UnimplementedStore.Size, which returns int').waitFor();
    await workbench.screenshot('override-lenses');
    await lens('overridden by 1').click();
    await expect.poll(peeked).toMatch(/Locations \(1\).*func\s\(server\)\sGet/s);
    await workbench.page.keyboard.press('Escape');

    await lens('overrides 2 of 3').click();
    const row = workbench.page.locator('.quick-input-list .monaco-list-row', { hasText: 'Put' });
    await expect.poll(() => row.innerText()).toContain('ends in a stub: UnimplementedStore');
    await row.locator('.label-name').first().click();
    await workbench.page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
    await expect.poll(() => workbench.visibleText()).toContain('.UnimplementedStore.Put()');
    await workbench.runCommand('File: Save All Files');
  });

  afterAll(async () => {
    await workbench.runCommand('View: Close All Editors');
    rmSync(pathOf(''), { recursive: true });
    await workbench.openFile('main.go');
  });
}
