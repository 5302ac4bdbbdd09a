import { expect, test } from 'vitest';
import { source } from './samples';

const NEIGHBOUR = '/* A note. */\nfunc g() {\n\tif s := `\n{text}`; s != "" {\n\t}\n}\n';

function repairsIn(text: string) {
  const file = source(`package p\n\n${text}\n\n${NEIGHBOUR}`);
  return file.declarations.map((each) => [each.names[0], file.parse(each).repaired]);
}

test.each([
  'x.',
  'x :=',
  'f(a,',
  'f(a\n\t)',
  'x := T{',
  'x := T{\n\t\ta\n\t}',
  'x := "text',
  'x := `text',
  '/* text',
  'if x {',
  'if x',
  '}',
  ')',
  'var x struct{ a b c }',
  'x := func(a int, b) {}',
  'switch x {\n\tcase 1\n\t}',
])('%j marks its function as repaired, and no other', (line) => {
  expect(repairsIn(`func f() {\n\tbefore()\n\t${line}\n\tvar after int\n}`)).toEqual([
    ['f', true],
    ['g', false],
  ]);
});

test.each([
  'func f() {\n\tx()',
  'func f(a int, {\n}',
  'func f(a int, b []) {\n}',
  'type f struct {\n\tA',
  'type f struct {\n\tA.\n}',
  'type f interface {\n\tM(\n}',
  'var f = []T{',
  'var f =',
  'const (\n\tf = 1',
])('%j is marked as repaired, and its neighbour is not', (text) => {
  expect(repairsIn(text)).toEqual([
    ['f', true],
    ['g', false],
  ]);
});
