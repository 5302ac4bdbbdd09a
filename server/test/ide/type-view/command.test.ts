import { join } from 'node:path';
import { expect, test } from 'vitest';
import { embedsight, goMod } from '../../support/command';
import { temporaryFolder } from '../../support/temporary-folder';

const FILES = {
  'main.go': `package main
import (
	kept "example.com/m/store"
	"example.com/m/one/util"
)
type Point struct{ X int }
type Shape struct {
	Point
	Name string \`json:"name\\u001b[2J"\`
}
type Box[T any] struct{ Full bool; Value T }
var _, _ = kept.Shelf{}, util.Tool{}
`,
  'main_test.go': 'package main\ntype fixture struct{ Shape }\n',
  'tagged.go': '//go:build extra\n\npackage main\ntype Extra struct{ Point }\n',
  'store/store.go':
    'package store\nimport "sync"\ntype Shelf struct{ sync.Mutex }\ntype cell[T any] struct{ v T }\n',
  'one/util/util.go':
    'package util\nimport "example.com/m/store"\ntype Tool struct{ store.Shelf }\ntype Twice struct{}\n',
  'two/util/util.go': 'package util\ntype Twice struct{}\n',
};

function type(line: string, subfolder = '') {
  const folder = temporaryFolder([goMod(), ...Object.entries(FILES)]);
  return embedsight(join(folder, subfolder), ['type', ...line.split(' ').filter(Boolean)]);
}

const json = (line: string, subfolder = '') => JSON.parse(type(`${line} --json`, subfolder).stdout);

test('--json follows the contract', () => {
  const field = { kind: 'field', status: 'visible' };
  expect(json('Shape')).toMatchObject({
    members: [
      { ...field, name: 'Point', path: [], depth: 0, owner: 'Shape', index: [0], offset: 0 },
      { ...field, name: 'X', path: ['Point'], depth: 1, owner: 'Point', index: [0, 0], offset: 0 },
      { ...field, name: 'Name', path: [], depth: 0, owner: 'Shape', index: [1], offset: 8 },
    ],
    json: [{ key: 'X', path: ['Point'] }, { path: [] }],
  });
});

test.each([
  ['main.Shape', 'example.com/m.Shape'],
  ['fixture', 'example.com/m.fixture'],
  ['Shelf', 'example.com/m/store.Shelf'],
  ['kept.Shelf', 'example.com/m/store.Shelf'],
  ['store.Shelf', 'example.com/m/store.Shelf'],
  ['./store.Shelf', 'example.com/m/store.Shelf'],
  ['example.com/m/store.Shelf', 'example.com/m/store.Shelf'],
  ['util.Twice', 'example.com/m/one/util.Twice'],
  ['io.ReadCloser', 'io.ReadCloser'],
  ['http.ResponseWriter', 'net/http.ResponseWriter'],
  ['error', 'error'],
  ['Extra --tags extra', 'example.com/m.Extra'],
])('finds %s', (operand, stableName) => {
  expect(json(operand).stableName).toBe(stableName);
});

test.each([
  ['Box[int32]', 'int32', 4],
  ['Box[[]Point]', '[]Point', 8],
  ['Box[util.Tool]', 'util.Tool', undefined],
  ['Box[int64] --goarch 386', 'int64', 4],
  ['store.cell[map[string]store.Shelf]', 'map[string]Shelf', 0],
])('instantiates %s', (operand, type, offset) => {
  expect(json(operand).members.at(-1)).toMatchObject({ type, ...(offset !== undefined && { offset }) });
});

test.each([
  ['Shpe', /there is no type Shpe; the nearest names are Shape, /],
  ['stor.Shelf', /there is no package stor; the nearest names are store, /],
  ['Twice', /Twice may be any of example.com\/m\/one\/util.Twice, example.com\/m\/two\/util.Twice/],
  ['Extra', /tagged.go, which this build leaves out/],
  ['Box[Nope]', /Nope is not declared/],
  ['Box[int,int]', /wrong number of type arguments/],
  ['Box[)]', /not a type as Go writes it|syntax error/],
  ['./nowhere.Shape', /does not exist/],
  ['store.', /not of the form/],
  ['', /takes one/],
])('refuses "%s" in one line', (operand, reason) => {
  const { status, stdout, stderr } = type(operand);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toMatch(/^embedsight: .*\n$/);
  expect(stderr).toMatch(reason);
});

test('--embedders covers the whole module, also from a subfolder', () => {
  expect(json('sync.Mutex --embedders', 'two/util').embedders).toMatchObject([
    { stableName: 'example.com/m/store.Shelf', depth: 1, line: 3, column: 6 },
    { stableName: 'example.com/m/one/util.Tool', depth: 2, parent: 0 },
  ]);
  expect(type('Point --embedders --tags extra').stdout).toMatch(
    /├─ Shape embeds Point +main.go:7:6\n│ {2}└─ fixture .*\n└─ Extra /,
  );
});

test('a tag cannot steer the terminal', () => {
  const { stdout } = type('Shape');
  expect(stdout).toContain('[2J');
  expect(stdout).not.toContain('\x1b');
});

test('a type that may lie in an unreadable file is not said to be absent', () => {
  const folder = temporaryFolder([
    goMod(),
    ['a.go', Buffer.from('\ufeffpackage m\ntype Wide struct{}\n', 'utf16le')],
  ]);
  expect(embedsight(folder, ['type', 'Wide'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('UTF-16'),
  });
});
