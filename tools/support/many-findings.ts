// Files that grow with `count`, on which the work must grow no faster.

export interface Scalable {
  readonly name: string;
  source(count: number): string;
}

const TYPES =
  'package m\n\ntype Leaf struct{ X, Y int }\n\ntype Node struct{ Leaf }\n\ntype Link struct{ *Leaf }\n\n';

function lines(count: number, line: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => `${line(index)}\n`).join('');
}

/** Each has `count` compile errors with a safe fix, and is as gofmt wants it. */
export const FAULTY_FILES: readonly Scalable[] = [
  {
    name: 'promoted keys in a table',
    source: (count): string => `${TYPES}var table = []Link{\n${lines(count, (n) => `\t{X: ${n}},`)}}\n`,
  },
  {
    name: 'embedding structs in a table',
    source: (count): string =>
      `${TYPES}var node Node\n\nvar table = []Leaf{\n${lines(count, () => '\tnode, // A row.')}}\n`,
  },
  {
    name: 'embedding structs in one function',
    source: (count): string =>
      `${TYPES}func use(Leaf) {}\n\nfunc f(node Node) {\n${lines(count, () => '\tuse(node)')}}\n`,
  },
  {
    name: 'embedding structs in many functions',
    source: (count): string =>
      TYPES + lines(count, (n) => `${n > 0 ? '\n' : ''}func f${n}(node Node) Leaf { return node }`),
  },
];

/** It compiles. Each embedded type has a field and a method, and all are used. */
export const WIDE_STRUCT: Scalable = {
  name: 'embedded fields of one struct',
  source: (count): string =>
    [
      'package m\n',
      lines(count, (n) => `type E${n} struct{ F${n} int }\n\nfunc (E${n}) M${n}() {}`),
      `type Wide struct {\n${lines(count, (n) => `\tE${n}`)}}\n`,
      `func f(w Wide) {\n${lines(count, (n) => `\tw.M${n}()\n\t_ = Wide{F${n}: w.F${n}}`)}}\n`,
    ].join('\n'),
};
