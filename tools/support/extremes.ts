// Programs far beyond real code. In each, the question is a hover on the last `.X`.

export interface Extreme {
  readonly name: string;
  readonly source: () => string;
  readonly wanted: RegExp;
}

const REFUSAL = /^Embedsight cannot answer here: /;

function program(...parts: readonly string[]): string {
  return ['package m', 'type Leaf struct{ X int }', 'type Node struct{ Leaf }', ...parts, ''].join('\n');
}

function lines(count: number, line: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => line(index)).join('\n');
}

function diamonds(top: string): string {
  const level = (n: number): string =>
    `type L${n} struct{ D${n} }\ntype R${n} struct{ D${n} }\ntype D${n + 1} struct{ L${n}; R${n} }`;
  return program('type D0 struct{ Leaf }', lines(40, level), top, 'var _ = Top{}.X');
}

/** A neighbour in the same package, which must go on working. */
export const ORDINARY: Extreme = {
  name: 'an ordinary file',
  source: (): string => 'package m\nvar _ = Node{}.X\n',
  wanted: /^field X promoted from Leaf at depth 1, owner Leaf/,
};

export const EXTREMES: readonly Extreme[] = [
  {
    name: 'diamonds 40 deep',
    source: (): string => diamonds('type Top struct{ D40 }'),
    wanted: /^X is ambiguous at depth 82: .*, and more$/,
  },
  {
    name: 'diamonds 40 deep, all hidden',
    source: (): string => diamonds('type Near struct{ X int }\ntype Top struct{ Near; D40 }'),
    wanted: /^field X promoted from Near at depth 1.*hides .*, and more$/s,
  },
  {
    name: 'diamonds of interfaces 40 deep',
    source: (): string =>
      program(
        'type I0 interface{ X() }',
        lines(40, (n) => `type J${n} interface{ I${n} }\ntype I${n + 1} interface{ I${n}; J${n} }`),
        'var _ = I40.X',
      ),
    wanted: /^method X of I40, owner I0$/,
  },
  {
    name: 'an embedding chain of 5,000',
    source: (): string =>
      program(
        'type C0 struct{ X int }',
        lines(5000, (n) => `type C${n + 1} struct{ C${n} }`),
        'var _ = C5000{}.X',
      ),
    wanted: /^field X promoted from C4999\..*\.C0 at depth 5000, owner C0$/,
  },
  {
    name: 'cyclic types and variables',
    source: (): string =>
      program(
        'type A struct{ B }',
        'type B struct{ A; C }',
        'type C D',
        'type D C',
        'var a, b = b.Y, a.Y',
        'var _, _ = a.X, A{}.X',
      ),
    wanted: /^X cannot be traced: a type is defined by itself$/,
  },
  {
    name: 'a generic type that grows without end',
    source: (): string =>
      program(
        'type G[T any] struct{ *H[[]T]; *G[map[T]T] }',
        'type H[T any] struct{ *G[*T] }',
        'var _ = G[int]{}.X',
      ),
    wanted: REFUSAL,
  },
  {
    name: 'a type that doubles 60 times',
    source: (): string =>
      program(
        'type Pair[A, B any] struct{ Leaf }',
        'func twice[T any](a, b T) (p Pair[T, T]) { return }',
        'var v0 int',
        lines(60, (n) => `var v${n + 1} = twice(v${n}, v${n})`),
        'var _ = v60.X',
      ),
    wanted: /^field X promoted from Leaf at depth 1/,
  },
  {
    name: '50,000 nested parentheses',
    source: (): string => program(`var _ = ${'('.repeat(50_000)}Node{}${')'.repeat(50_000)}.X`),
    wanted: REFUSAL,
  },
  {
    name: '20,000 variables, each set from the last',
    source: (): string =>
      program(
        'var v0 Node',
        lines(20_000, (n) => `var v${n + 1} = v${n}`),
        'var _ = v20000.X',
      ),
    wanted: REFUSAL,
  },
  {
    name: '20,000 local variables, each set from the last',
    source: (): string =>
      program(
        'func f(v0 Node) int {',
        lines(20_000, (n) => `\tv${n + 1} := v${n}`),
        '\treturn v20000.X',
        '}',
      ),
    wanted: REFUSAL,
  },
  {
    name: 'a table of 30 MB',
    source: (): string =>
      program('var table = []Node{', '\t{Leaf{1234567}},\n'.repeat(1_700_000), '}', 'var _ = table[0].X'),
    wanted: /^field X promoted from Leaf at depth 1/,
  },
];
