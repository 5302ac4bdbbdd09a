import { expect, test } from 'vitest';
import { version } from '../../../package.json';
import { embedsight, goMod } from '../support/command';
import { temporaryFolder } from '../support/temporary-folder';

const SOURCE = `package m

type Point struct{ X int }
type Shape struct{ Point }
type Both struct{ Shape; Other }
type Other struct{ Point }

var _, _ = "é😀", Shape{}.X
var _, _ = Both{}.X, Point{}.X
`;

function run(...parameters: string[]) {
  const wide = Buffer.from(`\ufeff${SOURCE}`, 'utf16le');
  return embedsight(temporaryFolder([goMod(), ['a b.go', SOURCE], ['wide/a.go', wide]]), parameters);
}

test('explain takes a column in bytes, and prints the hover and the places', () => {
  expect(run('explain', 'a b.go:8:30')).toEqual({
    status: 0,
    stderr: '',
    stdout: `field X promoted from Point at depth 1, owner Point
a b.go:3:6: owner Point
a b.go:3:20: field X
`,
  });
});

test('explain --json gives the same as data', () => {
  expect(JSON.parse(run('explain', '--json', 'a b.go:8:30').stdout)).toEqual({
    kind: 'field',
    name: 'X',
    hover: ['field X promoted from Point at depth 1, owner Point'],
    path: ['Point'],
    depth: 1,
    declarations: [{ name: 'X', file: 'a b.go', line: 3, column: 20 }],
    owners: [{ name: 'Point', file: 'a b.go', line: 3, column: 6 }],
  });
});

test.each([
  ['a b.go:9:19', 'X is ambiguous at depth 2: Shape.Point.X, Other.Point.X\na b.go:3:20: candidate X\n'],
  ['a b.go:9:30', 'field X of Point, owner Point\n'],
  ['a b.go:1:1', 'nothing to explain: '],
])('explain %s answers, though nothing is promoted', (place, start) => {
  const { status, stdout } = run('explain', place);
  expect([status, stdout.slice(0, start.length)]).toEqual([0, start]);
});

test.each([
  [['explain'], 'explain takes one FILE:LINE:COL'],
  [['explain', 'a b.go'], 'is not of the form FILE:LINE:COL'],
  [['explain', 'gone.go:1:1'], 'gone.go does not exist'],
  [['explain', 'wide:1:1'], 'is a folder'],
  [['explain', 'wide/a.go:1:1'], 'is in UTF-16, which Go refuses; save it as UTF-8'],
  [['explain', 'a b.go:0:1'], 'lines and columns start at 1'],
  [['explain', 'a b.go:10:1'], 'the file ends at line 9'],
  [['explain', 'a b.go:1:11'], 'the line ends at column 10'],
  [['explain', '--jsno', 'a b.go:1:1'], "Unknown option '--jsno'"],
  [['explain', '--goos', 'linx', 'a b.go:1:1'], 'unknown operating system "linx"'],
  [['explain', '--goarch', 'x64', 'a b.go:1:1'], 'unknown architecture "x64"'],
  [['explian'], 'unknown command "explian"'],
])('%j gets one clear line and status 2', (parameters, cause) => {
  const { status, stdout, stderr } = run(...parameters);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(/^embedsight: .*\n$/);
  expect(stderr).toContain(cause);
});

test('--version and --help work, for every command too', () => {
  expect(run('--version')).toEqual({ status: 0, stdout: `embedsight ${version}\n`, stderr: '' });
  const commands = run('--help').stdout.match(/(?<=^ {2})\w+/gm);
  expect(commands).toEqual(expect.arrayContaining(['explain', 'type', 'check', 'rules', 'expand', 'lsp']));
  for (const name of commands) expect(run(name, '--help').stdout).toContain(`Usage: embedsight ${name} `);
});
