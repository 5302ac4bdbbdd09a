// Where tree-sitter's grammar and Go disagree. server/test/go/syntax.test.ts holds all of
// testdata/syntax against go/parser.

import { expect, test } from 'vitest';
import { outlines, source, TRAPS } from './samples';

test.each([
  ['new(1 + a)', '(call new (binary + (basicLit int) a))'],
  ['new(a.b)', '(call new (selector a b))'],
  ['new([]T)', '(call new (sliceType T))'],
  ['new(a, b)', '(call new a b)'],
  ['make(a...)', '(call spread make a)'],
  ['make(map[K]V, n)', '(call make (mapType K V) n)'],
  ['struct{ T }.M', '(selector (structType (fieldDecl T)) M)'],
  ['f[i](x)', '(call (index f i) x)'],
  ['g[T, U](x)', '(call (index g T U) x)'],
  ['(*p.T[int])', '(paren (unary * (index (selector p T) int)))'],
  ['*T(x.y)', '(unary * (call T (selector x y)))'],
  ['[]T(x.y)', '(call (sliceType T) (selector x y))'],
  ['<-chan T(x)', '(unary <- (call (chanType both T) x))'],
  ['x.y.M[A, B]', '(index (selector (selector x y) M) A B)'],
])('%s', (expression, wanted) => {
  expect(outlines(source(`package p\nvar _ = ${expression}\n`))).toEqual([`(valueSpec 1 _ ${wanted})`]);
});

test('a generic method is read, and so is a last declaration without a newline', () => {
  expect(outlines(source('package p\nfunc (r R) M[P any]() {}\ntype T int'))).toEqual([
    '(funcDecl (param r R) M (param P any) (funcType 0) (block))',
    '(typeSpec T int)',
  ]);
});

test('a dot at the end of a line joins a chain, but not a statement', () => {
  expect(outlines(source('func f() {\n\tx.\n\t\ty.z()\n\tx.\n\ty.z()\n}'))[0]).toContain(
    '(block (exprStmt (call (selector (selector x y) z))) (exprStmt (selector x "")) (exprStmt (call (selector y z))))',
  );
});

test('a keyword is not taken for a name', () => {
  expect(outlines(source('func f() {\n\tx :=\n\treturn\n}'))[0]).toContain(
    '(assign 1:= x (badExpr)) (return)',
  );
});

test('none of the traps needs a repair', () => {
  const file = source(TRAPS);
  expect(file.declarations.filter((each) => file.parse(each).repaired).map(({ names }) => names)).toEqual([]);
});
