import { expect, test } from 'vitest';
import { decodeSource, encodeSource } from '../../src/base/encoding';
import { explainAt } from '../../src/ide/hover/explain';
import { ask, createWorkspace, placeText, ROOT } from '../support/fixtures';

const PLAIN = `package m

import "sync"

type Point struct {
	X int \`json:"x"\`
}

type Circle struct {
	Point
	sync.Mutex
}

func f(c Circle) {
	c.Lock()
	_ = c.
		X
}
`;
const ONE_LINE =
  'package m; import "sync"; type Point struct{ X int }; type Circle struct{ Point; sync.Mutex }; ' +
  'func f(c Circle) { c.Lock();; _ = c.X; }';
const INVALID = Buffer.from(PLAIN.replace('c.Lock', '/* \xff\xc3 \xe2\x82 */ c.Lock'), 'latin1');

function save(contents: string | Buffer) {
  const { workspace, fileSystem } = createWorkspace([['go.mod', 'module m\ngo 1.27\n']]);
  fileSystem.write(`${ROOT}/a.go`, contents);
  return workspace;
}

test.each([
  ['CRLF', PLAIN.replaceAll('\n', '\r\n')],
  ['a byte-order mark', `\ufeff${PLAIN}`],
  ['a byte-order mark before a build line', `\ufeff//go:build linux\r\n\r\n${PLAIN}`],
  ['no final newline', PLAIN.trimEnd()],
  ['a comment as its last characters', `${PLAIN}// the end`],
  ['semicolons at the ends of lines', PLAIN.replace(/(?<=[\w"`)}])\n/g, ';\n')],
  ['one line', ONE_LINE],
  ['emoji before the cursor', PLAIN.replace('c.Lock', '_ = "😀👩‍👩‍👧"; /* 😀 */ c.Lock')],
  ['invalid UTF-8 in a comment', INVALID],
  [
    '//line directives',
    PLAIN.replace('type Point', '//line other.y:900\ntype Point').replace('c.Lock', '/*line :7:1*/c.Lock'),
  ],
  ['no indentation', PLAIN.replaceAll('\t', '')],
  ['every line indented', PLAIN.replace(/^/gm, '    ')],
])('a file with %s is read like any other', (_, contents) => {
  const { checker, file } = ask(save(contents), 'a.go');
  const field = explainAt(checker, file, file.text.lastIndexOf('X'));
  expect(field).toMatchObject({ headline: 'field X promoted from Point at depth 1, owner Point' });
  expect(field.declarations.map(placeText)).toEqual([expect.stringMatching(/^a\.go: .*«X» int/)]);
  expect(explainAt(checker, file, file.text.indexOf('Lock'))).toMatchObject({
    headline: 'method Lock promoted from Mutex at depth 1, owner sync.Mutex',
  });
  expect(file.declarations.map((each) => file.parse(each).repaired)).toEqual([false, false, false]);
});

test('bytes that are not UTF-8 survive reading and writing', () => {
  expect(encodeSource(decodeSource(INVALID))).toEqual(INVALID);
});

test.each([
  ['little-endian, with a mark', Buffer.from(`\ufeff${PLAIN}`, 'utf16le')],
  ['little-endian, without one', Buffer.from(PLAIN, 'utf16le')],
  ['big-endian, with a mark', Buffer.from(`\ufeff${PLAIN}`, 'utf16le').swap16()],
  ['big-endian, without one', Buffer.from(PLAIN, 'utf16le').swap16()],
])('UTF-16 is refused by name: %s', (_, contents) => {
  expect(save(contents).snapshot().load(`${ROOT}/a.go`)).toEqual({
    missing: `${ROOT}/a.go is in UTF-16, which Go refuses`,
    remedy: 'save it as UTF-8',
  });
});
