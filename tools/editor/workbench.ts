// Drives VS Code as a user would: by the keyboard, the mouse and what is on the screen.

import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, delimiter, join } from 'node:path';
import { type Browser, chromium, type Locator, type Page } from 'playwright-core';
import { projectPath } from '../support/project';
import type { Position } from '../support/sample';
import { CodeServer } from './code-server';

const OFFLINE_BROWSER_OPTIONS: readonly string[] = [
  ...['--disable-gpu', '--disable-quic', '--no-first-run', '--disable-background-networking'],
  ...['--disable-component-update', '--disable-sync'],
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

/** Generous, since a busy machine takes many seconds to start the workbench and its extension host. */
const STARTUP_MILLISECONDS = 60_000;
const STEP_MILLISECONDS = 20_000;

export class Workbench {
  private constructor(
    readonly page: Page,
    readonly server: CodeServer,
    /** The open workspace, which is a copy and may be changed. */
    readonly folder: string,
    private readonly browser: Browser,
    private readonly home: string,
  ) {}

  /** Opens a copy of `original` as the workspace, and shows its `file`. */
  static async open(original: string, file: string): Promise<Workbench> {
    const executablePath = findChromium();
    const home = mkdtempSync(join(tmpdir(), 'embedsight-editor-'));
    const folder = join(home, basename(original));
    cpSync(original, folder, { recursive: true });
    const server = await CodeServer.start(home);
    try {
      const browser = await chromium.launch({ executablePath, args: [...OFFLINE_BROWSER_OPTIONS] });
      const page = await browser.newPage({
        viewport: { width: 1200, height: 720 },
        permissions: ['clipboard-read', 'clipboard-write'],
      });
      page.setDefaultTimeout(STARTUP_MILLISECONDS);
      // Without the host, the file would count as outside the workspace and get no squiggles.
      const payload = JSON.stringify([['openFile', `vscode-remote://${server.host}${join(folder, file)}`]]);
      await page.goto(`http://${server.host}/?${new URLSearchParams({ folder, payload })}`);
      await page.locator(`.monaco-editor[data-uri$="${file}"] .view-line`).first().waitFor();
      page.setDefaultTimeout(STEP_MILLISECONDS);
      return new Workbench(page, server, folder, browser, home);
    } catch (error) {
      await server.stop();
      throw error;
    }
  }

  async close(): Promise<void> {
    await this.server.stop();
    await this.browser.close();
    rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }

  /** Runs a command from the palette, by its title. */
  runCommand(title: string): Promise<void> {
    return this.quickOpen(`>${title}`, title);
  }

  /** A whole path is opened at once, where a search would wait for the file to be listed. */
  async openFile(path: string): Promise<void> {
    const absolute = join(this.folder, path);
    await this.quickOpen(absolute, basename(path));
    await this.page.locator(`.monaco-editor.focused[data-uri$="${absolute}"]`).waitFor();
  }

  /** A tab counts as one column. The line must start as it does on the disk. */
  async moveCursor({ line, column }: Position): Promise<void> {
    const { pathname } = new URL((await this.editor.getAttribute('data-uri')) ?? '');
    const text = readFileSync(decodeURIComponent(pathname), 'utf8').split('\n')[line - 1] ?? '';
    const shown = text.slice(0, column - 1).replaceAll('\t', '    ').length + 1;
    await this.quickOpen(`:${line}:${shown}`, `${line}`);
    await this.page
      .locator('[id="status.editor.selection"]', { hasText: `Ln ${line}, Col ${shown}` })
      .waitFor();
  }

  /** As the status bar shows it, where a tab counts as four columns. */
  async cursor(): Promise<Position> {
    const text = await this.page.locator('[id="status.editor.selection"]').innerText();
    const [line = 0, column = 0] = text.match(/\d+/g)?.map(Number) ?? [];
    return { line, column };
  }

  /** The plain text of the hover at this position, which stays open. */
  async hover(position: Position): Promise<string> {
    await this.moveCursor(position);
    await this.runCommand('Show or Focus Hover');
    const hover = this.page.locator('.monaco-editor .monaco-hover:visible');
    await hover.locator('.hover-contents').filter({ hasNotText: 'Loading' }).first().waitFor();
    return hover.innerText();
  }

  /** The lines that the active editor shows, with tabs as spaces. */
  async visibleText(): Promise<string> {
    const lines = await this.editor.locator('.view-lines > .view-line').allInnerTexts();
    return lines.join('\n').replaceAll('\u00a0', ' ');
  }

  get editor(): Locator {
    return this.page.locator('.editor-group-container.active .editor-instance > .monaco-editor');
  }

  /** Chooses an entry of the open context menu or list of code actions. */
  async choose(title: string): Promise<void> {
    const entry = this.page.locator('.monaco-menu .action-label, .action-widget .monaco-list-row');
    const box = await entry.filter({ hasText: title }).first().boundingBox();
    if (!box) throw new Error(`"${title}" is not on the screen`);
    // These lists ignore a click that comes at once, or before the pointer has moved.
    await this.page.mouse.move(box.x + box.width / 2, box.y + box.height / 2, { steps: 4 });
    await this.page.mouse.click(box.x + box.width / 2, box.y + box.height / 2, { delay: 200 });
  }

  async useTheme(name: string): Promise<void> {
    await this.runCommand('Preferences: Color Theme');
    await this.page.locator('.quick-input-widget input[placeholder*="Theme"]').waitFor();
    await this.pick(name, name);
  }

  /** The body of the Embedding view. */
  get view(): Locator {
    return this.page.locator('.pane', { has: this.page.locator('.pane-header[aria-label^="Embedding"]') });
  }

  /** The rows of the view that are in sight, each indented by its level. */
  viewRows(): Promise<string[]> {
    return this.view.locator('.monaco-list-rows > .monaco-list-row').evaluateAll((rows) =>
      rows
        .sort((a, b) => Number(a.dataset.index) - Number(b.dataset.index))
        .map((row) => {
          const parts = ['.label-name', '.label-description'].map(
            (part) => row.querySelector(part)?.textContent,
          );
          return '  '.repeat(Number(row.getAttribute('aria-level')) - 1) + parts.filter(Boolean).join(' ');
        }),
    );
  }

  viewRow(text: string): Locator {
    return this.view.locator('.monaco-list-row', { hasText: text }).first();
  }

  /** The severity and the code of each entry in the open Problems panel, such as `warning nil-embedded`. */
  problems(): Promise<string[]> {
    return this.page.locator('.markers-panel .marker-icon').evaluateAll((icons) =>
      icons
        .map((icon) => {
          const severity = /codicon-(error|warning|info)/.exec(icon.outerHTML)?.[1];
          const code = icon.closest('.monaco-list-row')?.querySelector('a.monaco-link');
          return `${severity} ${code?.textContent}`;
        })
        .sort(),
    );
  }

  /** The text of the one rendered page in sight, such as a Markdown preview. */
  webviewText(): Promise<string> {
    return this.page
      .frameLocator('iframe.webview:visible')
      .frameLocator('#active-frame')
      .locator('body')
      .innerText();
  }

  clipboard(): Promise<string> {
    return this.page.evaluate(() => navigator.clipboard.readText());
  }

  /** Replaces the workspace's settings. */
  configure(settings: object): void {
    mkdirSync(join(this.folder, '.vscode'), { recursive: true });
    writeFileSync(join(this.folder, '.vscode/settings.json'), JSON.stringify(settings));
  }

  async screenshot(name: string): Promise<void> {
    await this.page.screenshot({
      path: projectPath('.cache/screenshots', `${name}.png`),
      animations: 'disabled',
    });
  }

  private async quickOpen(typed: string, wanted: string): Promise<void> {
    await this.page.keyboard.press('Escape');
    await this.page.keyboard.press('F1');
    await this.pick(typed, wanted);
  }

  /** Types into the open quick pick, and accepts the row that says `wanted`. */
  async pick(typed: string, wanted: string): Promise<void> {
    const widget = this.page.locator('.quick-input-widget');
    await widget.locator('.quick-input-box input').fill(typed);
    await widget.locator('.monaco-list-row .label-name', { hasText: wanted }).first().click();
    await widget.locator('.monaco-list-row', { hasText: wanted }).first().waitFor({ state: 'hidden' });
  }
}

function findChromium(): string {
  const found = (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, 'chromium'))
    .find(existsSync);
  if (!found) throw new Error('chromium is not on the PATH');
  return found;
}
