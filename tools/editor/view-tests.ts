// The tests of the view, the lenses and the hints. They run within vscode.test.ts, to share its workbench.

import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { namedCorpus } from '../support/corpora';
import { positionOf } from '../support/language-client';
import { projectPath } from '../support/project';
import { type Position, SAMPLE } from '../support/sample';
import type { Workbench } from './workbench';

const SHOP = projectPath('testdata/ide/type-view/shop');

const ORDER_ROWS: readonly string[] = [
  'Order sample/shop',
  '  Record',
  '    ID ambiguous with Customer.ID · int64',
  '    Comment hidden by Order.Comment · string',
  '    Save hidden by Order.Save · func() error',
  '  Customer can be nil · *Customer',
  '    ID ambiguous with Record.ID · string',
  '    Email string',
  '  Comment hides Record.Comment · string',
  '  Save hides Record.Save · func() error',
];

function placeIn(path: string, needle: string): Position {
  const { line, character } = positionOf(readFileSync(path, 'utf8'), needle);
  return { line: line + 1, column: character + 1 };
}

function inShop(needle: string): Position {
  return placeIn(join(SHOP, 'order.go'), needle);
}

export function viewTests(opened: () => Workbench): void {
  let workbench: Workbench;
  const rows = (): Promise<string[]> => workbench.viewRows();
  const title = async (): Promise<string | undefined> => (await rows())[0]?.split(' ')[0];
  const lenses = (): Promise<string[]> =>
    workbench.editor.locator('.codelens-decoration a').allTextContents();
  const press = async (action: string): Promise<void> => {
    await workbench.view.locator('.pane-header').hover();
    await workbench.view.getByRole('button', { name: action }).click();
  };

  beforeAll(async () => {
    workbench = opened();
    cpSync(SHOP, join(workbench.folder, 'shop'), { recursive: true });
    await workbench.openFile('shop/order.go');
    // The list of files would leave the view room for only a few rows.
    await workbench.page.locator('.sidebar .pane-header.expanded .twisty-container').first().click();
  });

  test('opens from the link in the hover on a type', async () => {
    const hover = await workbench.hover(inShop('Order struct'));
    expect(hover).toContain('ambiguous: Record.ID, Customer.ID');
    await workbench.page.locator('.monaco-hover a', { hasText: 'Show in Embedding view' }).click();
    await expect.poll(rows).toEqual(ORDER_ROWS);
  });

  test.each(['Dark', 'Light'])('dims what is hidden, in the %s theme', async (theme) => {
    await workbench.useTheme(`${theme} Modern`);
    await workbench.hover(inShop('Order struct'));
    await workbench.screenshot(`view-${theme.toLowerCase()}`);
    const colourOf = (text: string): Promise<string> =>
      workbench
        .viewRow(text)
        .locator('.label-name')
        .evaluate((label) => getComputedStyle(label).color);
    expect(await colourOf('hidden by Order.Comment')).not.toBe(await colourOf('Email'));
    await workbench.hover(inShop('refund.‸Email'));
    await expect.poll(title).toBe('Refund');
    await workbench.screenshot(`selector-${theme.toLowerCase()}`);
  });

  test('follows the cursor, but not a click through to a member', async () => {
    await workbench.moveCursor(inShop('Order struct'));
    await expect.poll(rows).toEqual(ORDER_ROWS);
    await workbench.viewRow('Email').click();
    await expect.poll(async () => (await workbench.cursor()).line).toBe(inShop('Email string').line);
    await workbench.page.waitForTimeout(1000);
    expect(await rows()).toEqual(ORDER_ROWS);
  });

  test.each([
    ['Copy Selector', 'Customer.Email'],
    ['Copy Stable Name', 'sample/shop.Customer.Email'],
    ['Copy Reflect Index', '[]int{1, 1}'],
    ['Copy JSON Path', '$.email'],
    [
      'Copy Graph as Mermaid',
      'flowchart TD\n  t0["Order"]\n  t1["Record"]\n  t0 --> t1\n  t2["Customer"]\n  t0 --> t2\n',
    ],
  ])('has %s in its menu', async (entry, copied) => {
    await workbench.viewRow('Email').click({ button: 'right' });
    await workbench.choose(entry);
    await expect.poll(() => workbench.clipboard()).toBe(copied);
  });

  test('keeps its type on request, and follows edits', async () => {
    await press('Stop Following Cursor');
    await workbench.view.getByRole('button', { name: 'Follow Cursor', exact: true }).waitFor();
    await workbench.moveCursor(inShop('‸\n\tEmail'));
    await workbench.page.keyboard.insertText('\n\tPhone int');
    await expect.poll(rows).toEqual(ORDER_ROWS.toSpliced(7, 0, '    Phone int'));
    await workbench.runCommand('File: Revert File');
    await expect.poll(rows).toEqual(ORDER_ROWS);
    await press('Follow Cursor');
  });

  test('shows a tag as text', async () => {
    await workbench.moveCursor(inShop('Refund struct'));
    await workbench.viewRow('Reason').hover();
    const tooltip = workbench.page.locator('.workbench-hover', { hasText: 'owner Refund' });
    expect(await tooltip.innerText()).toContain('tag json:"$(zap) [a](command:b)"');
    expect(await tooltip.locator('a, .codicon-zap').count()).toBe(0);
    await workbench.screenshot('tooltip');
  });

  test('reveals the member at the cursor, and folds away what this package cannot use', async () => {
    const source =
      'package shop\n\nimport clock "time"\n\ntype Slot struct{ clock.Time }\n\nvar _ = Slot{}.Round\n';
    const path = join(workbench.folder, 'shop/slot.go');
    writeFileSync(path, source);
    await workbench.openFile('shop/slot.go');
    expect(await workbench.hover(placeIn(path, 'Round'))).toContain('at depth 1, owner clock.Time');
    await expect
      .poll(() => workbench.view.locator('.monaco-list-rows > .selected .label-name').allInnerTexts())
      .toEqual(['Round']);
    await workbench.viewRow('Round').hover();
    await workbench.page.mouse.wheel(0, 2000);
    await expect.poll(async () => (await rows()).at(-1)).toMatch(/^ {4}\d+ unexported members$/);
    await workbench.screenshot('folded');
    await workbench.openFile('shop/order.go');
  });

  test('shows the keys of an encoder, and offers first those that the type is used with', async () => {
    const source = `package shop

import "encoding/xml"

type Stamp struct{ Day int }

type Entry struct {
	Stamp
	Title string \`yaml:"title"\`
}

func write(entry Entry) { xml.Marshal(entry) }
`;
    const path = join(workbench.folder, 'shop/entry.go');
    writeFileSync(path, source);
    await workbench.openFile('shop/entry.go');
    expect(await workbench.hover(placeIn(path, '\t‸Stamp'))).toMatch(
      /Flat in JSON, XML; nested under "stamp" in YAML/,
    );
    await workbench.moveCursor(placeIn(path, 'Entry struct'));
    await expect.poll(title).toBe('Entry');
    await press('Show Keys of Encoder');
    const offered = workbench.page.locator('.quick-input-list .label-name');
    await expect
      .poll(async () => (await offered.allInnerTexts()).slice(0, 3))
      .toEqual(['encoding/xml', 'gopkg.in/yaml.v3', 'encoding/json']);
    await workbench.screenshot('encoders');
    await workbench.pick('gopkg.in/yaml.v3', 'gopkg.in/yaml.v3');
    await expect.poll(rows).toEqual(['Entry gopkg.in/yaml.v3', '  "stamp" Stamp', '  "title" Title']);
    await workbench.screenshot('keys');
    await press('Show Members');
    await workbench.openFile('shop/order.go');
  });

  test('shows the lenses, which follow the disk and lead to the embedders', async () => {
    await workbench.moveCursor({ line: 1, column: 1 });
    await expect
      .poll(lenses)
      .toEqual([
        'embedded by 1',
        'overridden by 1',
        'embedded by 1',
        'embedded by 1',
        'overrides Record.Save',
      ]);
    writeFileSync(
      join(workbench.folder, 'shop/invoice.go'),
      'package shop\n\ntype Invoice struct{ *Record }\n',
    );
    await workbench.editor.locator('.codelens-decoration a', { hasText: 'embedded by 2' }).click();
    await expect
      .poll(rows)
      .toEqual([
        'Record sample/shop',
        '  Invoice embeds *Record',
        '  Order embeds Record',
        '    Refund embeds Order',
      ]);
    await workbench.screenshot('embedders');
    await press('Show Members');
    await expect.poll(rows).toContain('  ID int64');
  });

  // docs/screenshot.png is a copy of this picture.
  test('stands beside the hover on the sample', async () => {
    await workbench.openFile('main.go');
    await workbench.moveCursor(SAMPLE.key);
    await expect.poll(title).toBe('Circle');
    await workbench.hover(SAMPLE.selector);
    await expect.poll(rows).toContain('      X int');
    // The pointer rests on a tab, whose tooltip shows the temporary folder.
    await workbench.page.mouse.move(200, 600, { steps: 4 });
    await workbench.page.locator('.workbench-hover').waitFor({ state: 'hidden' });
    await workbench.screenshot('readme');
    await workbench.openFile('shop/order.go');
  });

  test('shows a hint only once it is turned on', async () => {
    await workbench.moveCursor(inShop('return refund'));
    await expect.poll(() => workbench.visibleText()).toContain('return refund.Email');
    workbench.configure({ 'embedsight.inlayHints.omittedPath': true });
    await expect.poll(() => workbench.visibleText()).toContain('return refund.Order.Customer.Email');
    await workbench.screenshot('hint');
  });

  // It downloads Kubernetes, and so runs only on request.
  test.runIf(process.env.EMBEDSIGHT_KUBERNETES)('shows a Pod', async () => {
    const { directory } = namedCorpus('kubernetes');
    cpSync(directory, join(workbench.folder, 'controller'), { recursive: true });
    await workbench.openFile('controller/main.go');
    for (const theme of ['Dark', 'Light']) {
      await workbench.useTheme(`${theme} Modern`);
      expect(await workbench.hover(placeIn(join(directory, 'main.go'), 'corev1.‸Pod\n'))).toContain(
        'ObjectMeta',
      );
      await expect.poll(title).toBe('Pod');
      await workbench.screenshot(`pod-${theme.toLowerCase()}`);
    }
  });

  afterAll(() => workbench.openFile('main.go'));
}
