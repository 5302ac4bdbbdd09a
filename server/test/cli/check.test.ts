import { chmodSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { embedsight, goMod } from '../support/command';
import { temporaryFolder } from '../support/temporary-folder';

const TYPES =
  'package m\n\ntype A struct{ X int }\ntype B struct{ X int }\ntype Both struct {\n\tA\n\tB\n}\ntype One struct{ A }\n';
const CLASH = 'package m\n\nvar _, _ = "é😀", Both{}.X\n';
const KEY = '\ufeffpackage m\r\n\r\n// \xe9\r\nvar _ = One{X: 1}';

function moduleWith(files: Record<string, string | Buffer>) {
  // The two fields also clash as JSON keys, which is not what these tests are about.
  const config: [string, string] = ['.embedsight.json', '{"severity": {"json-conflict": "off"}}'];
  return temporaryFolder([goMod('1.26'), config, ['sub dir/types.go', TYPES], ...Object.entries(files)]);
}

test('findings are printed as the Go tools do, and give status 1', () => {
  const folder = moduleWith({ 'sub dir/a.go': CLASH });
  const { status, stdout, stderr } = embedsight(folder, ['check', './...']);
  expect([status, stderr]).toEqual([1, '']);
  expect(stdout).toMatch(/^sub dir\/a.go:3:29: .*A\.X.*B\.X.* \(ambiguous-selector\)\n$/);
  expect(embedsight(folder, ['check', 'sub dir/types.go'])).toEqual({ status: 0, stdout: '', stderr: '' });
});

test('--json counts columns in bytes, and --sarif in UTF-16 units', () => {
  const folder = moduleWith({ 'sub dir/a.go': CLASH });
  expect(JSON.parse(embedsight(folder, ['check', '--json', './...']).stdout)).toMatchObject([
    {
      ...{ file: 'sub dir/a.go', line: 3, column: 29, endLine: 3, endColumn: 30 },
      ...{ code: 'ambiguous-selector', severity: 'error', related: [{ line: 3 }, { line: 4 }] },
    },
  ]);
  const { version, runs } = JSON.parse(embedsight(folder, ['check', '--sarif', './...']).stdout);
  const physicalLocation = { artifactLocation: { uri: 'sub%20dir/a.go' }, region: { startColumn: 26 } };
  expect([version, runs[0].results]).toMatchObject([
    '2.1.0',
    [{ ruleId: 'ambiguous-selector', level: 'error', locations: [{ physicalLocation }] }],
  ]);
});

test.each([
  ['warning', 1, 1],
  ['information', 0, 1],
  ['off', 0, 0],
])('a rule set to %s gives status %d', (level, status, count) => {
  const parameters = ['check', '--json', `--severity=ambiguous-selector=${level}`, './...'];
  const result = embedsight(moduleWith({ 'sub dir/a.go': CLASH }), parameters);
  expect([result.status, JSON.parse(result.stdout).length]).toEqual([status, count]);
});

test('--fix keeps every other byte and the mode, and reports what is left', () => {
  const bytes = (text: string) => Buffer.concat([Buffer.from(text[0]), Buffer.from(text.slice(1), 'latin1')]);
  const folder = moduleWith({ 'sub dir/a.go': CLASH, 'sub dir/key.go': bytes(KEY) });
  const path = join(folder, 'sub dir/key.go');
  chmodSync(path, 0o640);
  const { status, stdout, stderr } = embedsight(folder, ['check', '--fix', './...']);
  expect([status, stdout.match(/\(.*\)$/gm)?.length, stderr]).toEqual([
    1,
    1,
    'embedsight: fixed sub dir/key.go\n',
  ]);
  expect(readFileSync(path)).toEqual(bytes(KEY.replace('X: 1', 'A: A{X: 1}')));
  expect(statSync(path).mode & 0o777).toBe(0o640);
  expect(readdirSync(join(folder, 'sub dir'))).toEqual(['a.go', 'key.go', 'types.go']);
});

test('a module that is not downloaded is named, and the rest is checked', () => {
  const folder = moduleWith({
    'go.mod': 'module example.com/m\n\ngo 1.27\n\nrequire example.com/dep v1.0.0\n',
    'sub dir/a.go': CLASH.replace('\n\n', '\nimport _ "example.com/dep"\n'),
  });
  const { status, stderr } = embedsight(folder, ['check', './...']);
  expect(status).toBe(1);
  expect(stderr).toMatch(/^embedsight: not everything was checked: .*example.com\/dep v1.0.0/);
});

test.each([
  [['./nowhere'], 'nowhere'],
  [['--severity', 'nil=off'], 'unknown code "nil"'],
  [['--severity', 'nil-embedded=loud'], 'must set nil-embedded to error, warning'],
  [['--json', '--sarif'], 'not both'],
  [['./wide'], 'UTF-16'],
])('check %j says why it cannot run', (parameters, cause) => {
  const folder = moduleWith({ 'wide/a.go': Buffer.from(`\ufeff${CLASH}`, 'utf16le') });
  const { status, stderr } = embedsight(folder, ['check', ...parameters]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^embedsight: .*\n$/)]);
  expect(stderr).toContain(cause);
});

test('a pattern large enough for threads gives every finding once, in order', () => {
  const folders = Array.from({ length: 30 }, (_, index) => `p${100 + index}`);
  const files = folders.flatMap((name) => [
    [`${name}/types.go`, TYPES],
    [`${name}/a.go`, CLASH],
    [`${name}/bulk.go`, `package m\n\n// ${'.'.repeat(250_000)}\n`],
  ]);
  const { status, stdout, stderr } = embedsight(moduleWith(Object.fromEntries(files)), ['check', './...']);
  expect([status, stderr]).toEqual([1, '']);
  expect(stdout.match(/^[^:\n]+/gm)).toEqual(folders.map((name) => `${name}/a.go`));
});

test('a syntax error and an unreadable go.mod are named', () => {
  const broken = moduleWith({ 'a.go': 'package m\n\nfunc f() { x := = 1 }\n' });
  expect(embedsight(broken, ['check']).stderr).toContain(
    'embedsight: a.go:3:1: not checked: it has a syntax error',
  );
  const wide = moduleWith({ 'a.go': 'package m\n', 'go.mod': Buffer.from('\ufeffmodule m\n', 'utf16le') });
  expect(embedsight(wide, ['check']).stderr).toMatch(/go.mod is in UTF-16.*save it as UTF-8\n/);
});
