// The docs against the code. The settings have a test of their own.

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { scripts } from '../../package.json';
import { LIMITS } from '../../server/src/base/limits';
import { embedsight } from '../../server/test/support/command';
import { generatedFiles } from '../build/generated-files';
import { PROJECT_ROOT, projectPath } from '../support/project';

const PAGES = ['README.md', ...readdirSync(projectPath('docs')).map((name) => `docs/${name}`)].filter(
  (path) => path.endsWith('.md'),
);

function read(page: string) {
  return readFileSync(projectPath(page), 'utf8');
}

function found(text: string, pattern: RegExp) {
  return [...text.matchAll(pattern)].map((match) => match.slice(1));
}

test('the limits are listed with their values', () => {
  const listed = found(read('docs/limits.md'), /^\| `(\w+)` +\| ([\d,]+) +\|/gm);
  expect(
    Object.fromEntries(listed.map(([name, value]) => [name, Number(value.replaceAll(',', ''))])),
  ).toEqual(LIMITS);
});

test.each(Object.entries(generatedFiles()))('%s is as "npm run generate" writes it', (path, text) => {
  expect(read(path).replaceAll('\r\n', '\n')).toBe(text);
});

test('every command and flag is in the manual', () => {
  const page = read('docs/command-line.md');
  const commands = found(embedsight(PROJECT_ROOT, ['--help']).stdout, /^ {2}(\w+)/gm).flat();
  expect(found(page, /^\| `embedsight (\w+)/gm).flat()).toEqual(commands);
  for (const name of commands) {
    const flags = found(embedsight(PROJECT_ROOT, [name, '--help']).stdout, /^ {2}(--\w+)/gm).flat();
    expect(flags.filter((flag) => !page.includes(flag))).toEqual([]);
  }
});

test.each(PAGES)('the links and scripts that %s names exist', (page) => {
  const prose = read(page).replace(/```.*?```|`.*?`/gs, '');
  for (const [path, anchor] of found(prose, /\]\((?!https:)([^)#]*)#?([^)]*)\)/g)) {
    const target = path ? join(dirname(page), path) : page;
    expect(existsSync(projectPath(target)), target).toBe(true);
    if (!anchor) continue;
    const headings = found(read(target), /^#+ (.*)/gm).flat();
    expect(
      headings.map((text) =>
        text
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      ),
    ).toContain(anchor);
  }
  expect(Object.keys(scripts)).toEqual(
    expect.arrayContaining(found(read(page), /npm run ([\w:-]+)/g).flat()),
  );
});
