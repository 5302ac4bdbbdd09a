import { expect, test } from 'vitest';
import { parseTableHead } from '../../src/syntax/parser/parse-declaration';
import { SourceFile } from '../../src/syntax/source-file';
import { nodeAt } from '../../src/syntax/walk';

const ROWS = '\t{name: "a row of the table"},\n'.repeat(1000);
const fileWith = (value: string) => new SourceFile('a.go', `package p\n\nvar table = ${value}\n`);

test.each(['[...]row', '[]struct{ name string }', 'list[row]'])(
  'the elements of a long %s are parsed on demand, and are those of any literal',
  (type) => {
    const file = fileWith(`${type}{\n${ROWS}}`);
    const [declaration] = file.declarations;
    expect(parseTableHead(declaration).literal.elements).toEqual([]);
    const root = file.parse(declaration);
    const [literal] = root.content.values;
    expect(literal.elements).toHaveLength(1000);
    expect(nodeAt(file, file.text.lastIndexOf('name')).parent.parent.parent).toBe(literal);
    expect(root.repaired).toBe(false);
  },
);

test.each([`[]row{\n${ROWS}}[1:]`, `wrap([]row{\n${ROWS}})`, `func() {\n${'\tprintln()\n'.repeat(2000)}}`])(
  'any other long value is parsed at once (%#)',
  (value) => expect(parseTableHead(fileWith(value).declarations[0])).toBeUndefined(),
);

test('a syntax error among the elements is known', () => {
  const file = fileWith(`[]row{\n${ROWS}\t{name: +},\n}`);
  expect(file.parse(file.declarations[0]).repaired).toBe(true);
});
