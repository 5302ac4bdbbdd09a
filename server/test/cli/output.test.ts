// What the commands print, wherever it goes.

import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, openSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { BUNDLE } from '../../../tools/support/project';
import { RULES } from '../../src/diagnostics/rule-list';
import { embedsight, goMod, WITHOUT_GO } from '../support/command';
import { temporaryFolder } from '../support/temporary-folder';

const TYPES = 'package m\n\ntype A struct{ X int }\ntype B struct{ X int }\n';
const CLASH = `${TYPES}\nfunc f(v struct{ A; B }) {\n\t_, _ = "世界", v.X\n}\n`;
const KEY = `${TYPES}\ntype One struct{ A }\n\nvar _ = One{X: 1}\n`;
const isLinux = process.platform === 'linux';
const moduleWith = (files: Record<string, string>) =>
  temporaryFolder([goMod('1.26'), ...Object.entries(files)]);

/** util-linux's `script` gives the command a terminal. */
function onTerminal(folder: string, parameters: string, variables = {}) {
  const env = { ...WITHOUT_GO, PATH: process.env.PATH, TERM: 'xterm', ...variables };
  const command = `"${process.execPath}" "${BUNDLE}" ${parameters}`;
  const { stdout } = spawnSync('script', ['-qec', command, '/dev/null'], {
    cwd: folder,
    env,
    encoding: 'utf8',
  });
  return stdout.replaceAll('\r\n', '\n').replace(/\rchecked .*?files|\r.\[K/g, '');
}

test.runIf(isLinux)(
  'a terminal shows the severity, the source line and a count, in colour unless NO_COLOR is set',
  () => {
    const folder = moduleWith({ 'a.go': CLASH });
    const plain = onTerminal(folder, 'check', { NO_COLOR: '1' });
    expect(plain.split('\n')).toEqual([
      expect.stringMatching(/^a.go:7:21: error: .* \(ambiguous-selector\)$/),
      '    7 |     _, _ = "世界", v.X',
      '      |                      ^',
      expect.stringMatching(/^ {4}a.go:3:16: /),
      expect.stringMatching(/^ {4}a.go:4:16: /),
      '',
      '1 error in 1 file. To learn about a code, run "embedsight rules ambiguous-selector".',
      '',
    ]);
    const coloured = onTerminal(folder, 'check');
    expect(coloured).toContain('\x1b[1;31merror:');
    expect(coloured.replace(/\p{Cc}\[[\d;]+m/gu, '')).toBe(plain);
  },
);

test('GitHub and SARIF get paths from the root of the repository', () => {
  const root = temporaryFolder([
    ['.git/HEAD', ''],
    ['svc/go.mod', 'module m\n'],
    ['svc/a,b%.go', CLASH],
  ]);
  const folder = join(root, 'svc');
  expect(embedsight(folder, ['check', '--format', 'github'])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(
      /^::error file=svc\/a%2Cb%25.go,line=7,endLine=7,col=17,endColumn=18,title=embedsight \(ambiguous-selector\)::.+%0Asvc\/a,b%25.go:3:16: .+\n$/,
    ),
  });
  const { $schema, runs } = JSON.parse(embedsight(folder, ['check', '--format=sarif']).stdout);
  const [{ locations, ruleIndex, message }] = runs[0].results;
  expect($schema).toMatch(/sarif-2.1.0.json$/);
  expect(locations[0].physicalLocation.artifactLocation.uri).toBe('svc/a%2Cb%25.go');
  expect(runs[0].tool.driver.rules[ruleIndex]).toMatchObject({
    id: 'ambiguous-selector',
    ...Object.fromEntries(
      ['shortDescription', 'fullDescription', 'help'].map((key) => [key, { text: expect.any(String) }]),
    ),
  });
  expect(message.text.replace(/\{\{|\}\}/g, '')).not.toMatch(/[{}]/);
});

test('SARIF doubles the braces of a message', () => {
  const folder = moduleWith({ 'a.go': 'package m\n\n//embedsight:ignore {0}\nvar _ = 1\n' });
  const { runs } = JSON.parse(embedsight(folder, ['check', '--sarif']).stdout);
  expect(runs[0].results[0].message.text).toContain('"{{0}}"');
});

test("flags are also taken in Go's spelling", () => {
  const folder = moduleWith({ 'a.go': `//go:build a && b\n\n${CLASH}`, 'b.go': 'package m\n' });
  expect(JSON.parse(embedsight(folder, ['check', '-json', '-tags=a,b', '.']).stdout)).toHaveLength(1);
  expect(embedsight(folder, ['check', '-tags', 'a b', '-json=false']).stdout).toMatch(/^a.go:9:21: /);
  expect(embedsight(folder, ['check', '-tags='], { ...WITHOUT_GO, GOFLAGS: '-tags=a,b' }).status).toBe(0);
  expect(embedsight(folder, ['check', '-jsno']).stderr).toContain("Unknown option '-jsno'");
});

test.runIf(isLinux)('control characters in a name are never printed raw', () => {
  const name = 'a\x1b[2J\n\x9b.go';
  const folder = moduleWith({ [name]: KEY });
  const printed = [
    ['check'],
    ['check', '--json'],
    ['check', '--format=github'],
    ['expand'],
    ['check', `./${name}x`],
  ]
    .map((parameters) => embedsight(folder, parameters))
    .map(({ stdout, stderr }) => stdout + stderr);
  for (const text of printed) expect(text.replace(/[\n\t]/g, '')).toMatch(/^\P{Cc}+$/u);
  expect(printed[0]).toMatch(/^a\\u001b\[2J\\u000a\\u009b.go:8:13: .*\n$/);
  expect(JSON.parse(printed[1])[0].file).toBe(name);
  expect(spawnSync('git', ['apply'], { cwd: folder, input: printed[3] }).status).toBe(0);
  expect(readFileSync(join(folder, name), 'utf8')).toContain('A: A{X: 1}');
});

test('a closed pipe does not change the status', async () => {
  const hint = 'package m\n\n//embedsight:ignore nil-embedded\nvar _ = 1\n';
  const cwd = moduleWith({ 'a/a.go': hint, 'b/a.go': hint, 'c/a.go': CLASH });
  const child = spawn(process.execPath, [BUNDLE, 'check', './...'], { cwd, env: WITHOUT_GO });
  child.stdout.destroy();
  child.stderr.destroy();
  expect(await once(child, 'exit')).toEqual([1, null]);
});

test.runIf(existsSync('/dev/full'))('a failure to write is one line', () => {
  const { status, stderr } = spawnSync(process.execPath, [BUNDLE, 'check'], {
    cwd: moduleWith({ 'a.go': CLASH }),
    env: WITHOUT_GO,
    stdio: ['ignore', openSync('/dev/full', 'w'), 'pipe'],
    encoding: 'utf8',
  });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^embedsight: .*ENOSPC.*\n$/)]);
});

test.each([
  ['check', 'web-tree-sitter.wasm'],
  ['check', 'tree-sitter-go.wasm'],
  ['lsp', 'web-tree-sitter.wasm'],
])('%s says in one line that %s does not start', (command, wasm) => {
  const cwd = moduleWith({ 'a.go': CLASH });
  cpSync(dirname(BUNDLE), join(cwd, 'dist'), { recursive: true, filter: (path) => !path.endsWith('.map') });
  writeFileSync(join(cwd, 'dist', wasm), 'damaged');
  const { status, stderr } = spawnSync(process.execPath, ['dist/embedsight.js', command], {
    cwd,
    env: WITHOUT_GO,
    encoding: 'utf8',
  });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^embedsight: the parser cannot start .*\n$/)]);
});

test('a diff that would not apply from the working folder is refused', () => {
  const folder = moduleWith({ 'a/a.go': KEY, 'b/b.go': 'package b\n' });
  expect(embedsight(join(folder, 'b'), ['expand', '../a'])).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(`run the command in ${folder}, or pass --write`),
  });
});

test.runIf(isLinux)('--fix writes nothing in the module cache, by its name or through a link', () => {
  const cached = 'cache/example.com/dep@v1.0.0';
  const folder = moduleWith({ [`${cached}/go.mod`]: 'module example.com/dep\n', [`${cached}/a.go`]: KEY });
  symlinkSync(`${cached}/a.go`, join(folder, 'link.go'));
  const env = { ...WITHOUT_GO, GOMODCACHE: join(folder, 'cache') };
  const { status, stderr } = embedsight(folder, ['check', '--fix', '.', `./${cached}`], env);
  expect([status, stderr.match(/not fixed: .*module cache/g)?.length]).toEqual([1, 2]);
  expect(readFileSync(join(folder, cached, 'a.go'), 'utf8')).toBe(KEY);
});

test.runIf(isLinux)('--fix replaces a file whose name is as long as a name can be', () => {
  const name = `${'a'.repeat(252)}.go`;
  const folder = moduleWith({ [name]: KEY });
  expect(embedsight(folder, ['check', '--fix']).status).toBe(0);
  expect(readFileSync(join(folder, name), 'utf8')).toContain('A: A{X: 1}');
});

test('flatten says once that the module is too old', () => {
  const nested = `${KEY.replace('{X: 1}', '{A: A{X: 1}}')}var _ = One{A: A{X: 2}}\n`;
  const { stderr } = embedsight(moduleWith({ 'a/a.go': nested, 'b/a.go': nested }), ['flatten', './...']);
  expect(stderr).toMatch(/^a\/a.go:8:9: skipped: .*Go 1.26 \(and 3 more literals\)\n$/);
});

test('rules lists every code, and explains one', () => {
  const folder = moduleWith({});
  const listed = embedsight(folder, ['rules'])
    .stdout.match(/^[a-z-]+ +\w+/gm)
    .map((row) => row.split(/ +/));
  expect(listed).toEqual(RULES.map(({ code, severity }) => [code, severity]));
  expect(embedsight(folder, ['rules', 'nil-embedded']).stdout).toMatch(
    /^nil-embedded .*package main.*\nCure: /s,
  );
  expect(embedsight(folder, ['rules', 'nil-embeded'])).toMatchObject({
    status: 2,
    stderr: 'embedsight: unknown code "nil-embeded"; did you mean nil-embedded?\n',
  });
});
