// Runs Helix on a terminal that util-linux's `script` provides, with the configuration of the manual.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { temporaryFolder } from '../../server/test/support/temporary-folder';
import { snippetOf } from '../support/doc-snippets';
import { BUNDLE } from '../support/project';

const TYPES = 'package m\n\ntype A struct{ X int }\ntype B struct{ X int }\ntype C struct{ A; B }\n';
const POLLING = { timeout: 30_000, interval: 100 };

test('Helix shows a finding, drops it after a change made outside, and shows the hover', async () => {
  const home = temporaryFolder([
    ['helix/languages.toml', snippetOf('docs/editors.md', 'toml', 'language-server')],
    ['bin/embedsight', `#!/bin/sh\nexec "${process.execPath}" "${BUNDLE}" "$@"\n`],
    // gopls is not under test, so one that exits at once stands in for it.
    ['bin/gopls', '#!/bin/sh\n'],
  ]);
  for (const name of ['embedsight', 'gopls']) chmodSync(join(home, 'bin', name), 0o755);
  const cwd = temporaryFolder([
    ['go.mod', 'module m\n\ngo 1.22\n'],
    ['types.go', TYPES],
    ['use.go', 'package m\n\nvar _ = C{}.X\n'],
  ]);
  const log = join(home, 'log');
  const PATH = join(home, 'bin') + delimiter + process.env.PATH;
  const helix = spawn(
    'script',
    ['-qec', `stty cols 200 rows 40; hx -v --log "${log}" use.go:3:13`, '/dev/null'],
    {
      cwd,
      env: { ...process.env, PATH, TERM: 'xterm-256color', XDG_CONFIG_HOME: home, XDG_CACHE_HOME: home },
    },
  );
  onTestFinished(() => void helix.kill());
  let drawn = '';
  helix.stdout.setEncoding('utf8').on('data', (text) => {
    drawn += text;
  });
  // Helix moves the cursor over the blanks that it need not redraw.
  const screen = () => stripVTControlCharacters(drawn).replace(/\s/g, '');
  const lastPublished = () =>
    readFileSync(log, 'utf8')
      .split('\n')
      .findLast((line) => /publishDiagnostics".*use\.go".*"diagnostics":/.test(line));

  await expect.poll(screen, POLLING).toContain('ambiguous');
  writeFileSync(join(cwd, 'types.go'), TYPES.replace('B struct{ X', 'B struct{ Y'));
  await expect.poll(lastPublished, POLLING).toContain('"diagnostics":[]');
  helix.stdin.write(' k');
  await expect.poll(screen, POLLING).toContain('promotedfrom');
  helix.stdin.write('\x03:quit!\r');
  expect(await once(helix, 'exit')).toEqual([0, null]);
});
